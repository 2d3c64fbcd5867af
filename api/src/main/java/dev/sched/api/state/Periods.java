package dev.sched.api.state;

import dev.sched.api.load.RequestException;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Period;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Lengths of time and moments, as they are typed on the command line. */
public final class Periods {
  private static final Pattern SPAN =
      Pattern.compile("([0-9]{1,9}(?:\\.[0-9]{1,9})?) *(s|min|h|d|day|week|month)s?");
  private static final Map<String, Long> SECONDS =
      Map.of("s", 1L, "min", 60L, "h", 3600L, "d", 86_400L);
  private static final long LONGEST_COUNT = 1_000_000;

  private Periods() {}

  /** Reads {@code 48h} or {@code 14days}; the subject names the option in a message. */
  public static Period period(String text, String subject) {
    return parse(text)
        .orElseThrow(
            () ->
                new RequestException(
                    subject + " takes a span such as 48h, 90min or 14days, not `" + text + "`"));
  }

  public static Optional<Period> parse(String text) {
    Matcher parts = SPAN.matcher(text.strip());
    if (!parts.matches()) {
      return Optional.empty();
    }
    String unit = parts.group(2);
    boolean calendar = !SECONDS.containsKey(unit);
    long factor = calendar ? unit.equals("week") ? 7 : 1 : SECONDS.getOrDefault(unit, 1L);
    BigDecimal count = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(factor));
    if (count.stripTrailingZeros().scale() > 0 || (calendar && count.longValue() > LONGEST_COUNT)) {
      return Optional.empty();
    }
    return Optional.of(
        new Period(
            count.longValue(),
            !calendar
                ? Period.Kind.SECONDS
                : unit.equals("month") ? Period.Kind.MONTHS : Period.Kind.DAYS));
  }

  /** The seconds from a horizon's start to the end of so many periods after a moment of it. */
  public static long after(Horizon horizon, long from, Period period, long times) {
    long count = period.count() * times;
    ZonedDateTime start = horizon.start();
    if (period.kind() == Period.Kind.SECONDS) {
      return from + count;
    }
    boolean months = period.kind() == Period.Kind.MONTHS;
    if (start == null) {
      return from + count * 86_400 * (months ? 30 : 1);
    }
    return ChronoUnit.SECONDS.between(
        start, start.plusSeconds(from).plus(count, months ? ChronoUnit.MONTHS : ChronoUnit.DAYS));
  }

  /** The seconds from a horizon's start to a date or a time, or to the end of a span. */
  static long moment(Horizon horizon, String given, String subject) {
    Optional<Period> span = parse(given);
    if (span.isPresent()) {
      return after(horizon, 0, span.get(), 1);
    }
    ZonedDateTime start = horizon.start();
    if (start == null) {
      throw new RequestException(
          subject + " takes a span such as 24h, as the model has no calendar, not `" + given + "`");
    }
    String text = given.strip().replace(' ', 'T');
    try {
      if (text.matches(".*T.*[-+Z].*")) {
        return OffsetDateTime.parse(text).toEpochSecond() - start.toEpochSecond();
      }
      LocalDateTime local =
          text.contains("T") ? LocalDateTime.parse(text) : LocalDate.parse(text).atStartOfDay();
      if (start.getZone().getRules().getValidOffsets(local).size() != 1) {
        throw new RequestException(
            "the clocks change at "
                + given
                + "; give "
                + subject
                + " with an offset, as in 2024-10-27T02:00+01:00");
      }
      return local.atZone(start.getZone()).toEpochSecond() - start.toEpochSecond();
    } catch (DateTimeException fault) {
      throw new RequestException(
          subject
              + " takes a span such as 24h or a time such as 2024-05-12T06:00, not `"
              + given
              + "`");
    }
  }
}
