package dev.sched.api.sweep;

import dev.sched.api.load.RequestException;
import dev.sched.api.state.Periods;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Period;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** One thing that a sweep varies, and its values as they would be typed for a single solve. */
public record Axis(String name, List<String> values) {
  static final int MOST_CASES = 100_000;

  private static final String QUANTITY =
      "(-?[0-9]{0,15}\\.?[0-9]{1,15}(?:[eE][-+]?[0-9]{1,2})?+)( *[\\p{L}%][^:.]*?)?";
  private static final Pattern NUMBERS =
      Pattern.compile(QUANTITY + " *\\.\\. *" + QUANTITY + " *: *" + QUANTITY);
  private static final Pattern DATES = Pattern.compile("([0-9-]{10}) *\\.\\. *([0-9-]{10}) *:(.*)");
  private static final Pattern RANGE = Pattern.compile("-?[0-9][^/\\\\]*\\.\\.[^/\\\\]*");

  /** Reads values between commas; each may be a range, {@code 40..100:20t}, of numbers or dates. */
  public static Axis parse(String name, String text) {
    List<String> values = new ArrayList<>();
    for (String item : items(text)) {
      Matcher numbers = NUMBERS.matcher(item);
      Matcher dates = DATES.matcher(item);
      if (item.isEmpty()) {
        throw new RequestException("`" + name + "` has an empty value in `" + text + "`");
      } else if (dates.matches()) {
        addDates(dates, values);
      } else if (numbers.matches()) {
        addNumbers(numbers, values);
      } else if (RANGE.matcher(item).matches()) {
        throw badRange(item);
      } else {
        values.add(item);
      }
    }
    return new Axis(name, values);
  }

  /** Commas within brackets belong to a list or a call. */
  private static List<String> items(String text) {
    List<String> items = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int at = 0; at < text.length(); at++) {
      char sign = text.charAt(at);
      depth += sign == '[' || sign == '(' ? 1 : (sign == ']' || sign == ')') && depth > 0 ? -1 : 0;
      if (sign == ',' && depth == 0) {
        items.add(text.substring(start, at).strip());
        start = at + 1;
      }
    }
    items.add(text.substring(start).strip());
    return items;
  }

  private static void addNumbers(Matcher range, List<String> values) {
    BigDecimal first = new BigDecimal(range.group(1));
    BigDecimal last = new BigDecimal(range.group(3));
    BigDecimal step = new BigDecimal(range.group(5));
    String unit = Objects.requireNonNullElse(range.group(6), "");
    boolean oneUnit =
        Stream.of(range.group(2), range.group(4))
            .allMatch(own -> own == null || own.strip().equals(unit.strip()));
    if (step.signum() <= 0 || last.compareTo(first) < 0 || !oneUnit) {
      throw badRange(range.group());
    }
    for (BigDecimal value = first; value.compareTo(last) <= 0; value = value.add(step)) {
      add(value.stripTrailingZeros().toPlainString() + unit, values);
    }
  }

  private static void addDates(Matcher range, List<String> values) {
    Period step = Periods.parse(range.group(3)).orElse(null);
    try {
      LocalDate first = LocalDate.parse(range.group(1));
      LocalDate last = LocalDate.parse(range.group(2));
      if (step == null
          || step.count() == 0
          || last.isBefore(first)
          || (step.kind() == Period.Kind.SECONDS && step.count() % 86_400 != 0)) {
        throw badRange(range.group());
      }
      long count = step.kind() == Period.Kind.SECONDS ? step.count() / 86_400 : step.count();
      ChronoUnit unit = step.kind() == Period.Kind.MONTHS ? ChronoUnit.MONTHS : ChronoUnit.DAYS;
      for (long done = 0; !first.plus(done, unit).isAfter(last); done += count) {
        add(first.plus(done, unit).toString(), values);
      }
    } catch (DateTimeException fault) {
      throw badRange(range.group());
    }
  }

  private static void add(String value, List<String> values) {
    if (values.size() == MOST_CASES) {
      throw tooMany();
    }
    values.add(value);
  }

  static RequestException tooMany() {
    return new RequestException(
        "the values to vary may make at most " + Wording.count(MOST_CASES, "case"));
  }

  private static RequestException badRange(String text) {
    return new RequestException(
        "`"
            + text
            + "` is no range; write a rising one with its step, as in 40..100:20t or 2024-01-01..2024-12-01:1month");
  }
}
