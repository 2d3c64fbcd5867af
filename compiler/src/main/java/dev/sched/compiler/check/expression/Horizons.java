package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Limits;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Settings;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Period;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.Suggestions;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Moment;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The {@code time} statement, and arithmetic on the calendar. */
public final class Horizons {
  static final int DEFAULT_COLLOCATION = 3;

  private Horizons() {}

  static @Nullable Horizon check(Decl.Time time, Scope scope) {
    Settings settings = scope.run().settings;
    Timeline timeline = Timeline.in(scope);
    Expr lengthExpr = Objects.requireNonNullElse(settings.length(), time.length());
    Period length = timeline.period(lengthExpr, "the horizon's length", scope);
    if (settings.length() != null) {
      Expressions.meaning(time.length(), scope);
    }
    double step =
        Timeline.positiveSeconds(Expressions.value(time.step(), scope), "the step", scope);
    if (step % 1 > 0) {
      step =
          scope
              .error(
                  "off-the-grid", time.step().span(), "the step must be a whole number of seconds")
              .number();
    }
    Integer points =
        time.collocation() == null
            ? Integer.valueOf(DEFAULT_COLLOCATION)
            : Constants.whole(
                time.collocation(),
                1,
                Limits.COLLOCATION,
                "the number of collocation points",
                scope);
    Moment from = settings.from() == null ? time.from() : settings.from();
    ZoneId zone =
        time.zone() == null
            ? ZoneId.of("UTC")
            : zone(time.zone().value(), time.zone().span(), scope);
    if (from == null && time.zone() != null) {
      timeline.hasCalendar("a time zone", time.zone().span(), scope);
    }
    ZonedDateTime start = from == null || zone == null ? null : start(from, zone, scope);
    if (length == null || Double.isNaN(step) || points == null || (from != null && start == null)) {
      return null;
    }
    long seconds = offset(length, 1, start);
    if (seconds % (long) step != 0) {
      scope.error(
          "off-the-grid",
          lengthExpr.span(),
          "the horizon is "
              + Wording.time((double) seconds)
              + " long, which is not a whole number of steps of "
              + Wording.time(step),
          length.kind() == Period.Kind.SECONDS || seconds % 86_400 == 0
              ? "change the length or the step"
              : "the clocks change within it; choose a step such as 1 h, or give the length in `h` or `d`");
      return null;
    }
    if (seconds / (long) step > Limits.STEPS) {
      tooManySteps(seconds / (long) step, lengthExpr.span(), scope);
      return null;
    }
    return new Horizon(start, seconds, (long) step, points, time.span());
  }

  static void tooManySteps(long steps, Span span, Scope scope) {
    scope.error(
        "too-many-steps",
        span,
        String.format(
            Locale.ROOT, "this makes %,d steps, but the limit is %,d", steps, Limits.STEPS),
        "choose a longer step or a shorter horizon");
  }

  public static @Nullable ZoneId zone(String name, Span span, Scope scope) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException e) {
      Diagnostic message =
          Diagnostic.error("unknown-zone", span, "there is no time zone \"" + name + "\"")
              .withHelp(
                  "name a region, such as \"Europe/Berlin\" or \"America/Chicago\", or \"UTC\"");
      Set<String> zones = new TreeSet<>(ZoneId.getAvailableZoneIds());
      String city =
          "/"
              + name.substring(name.lastIndexOf('/') + 1)
                  .replace(' ', '_')
                  .toLowerCase(Locale.ROOT);
      Optional<String> meant =
          zones.stream()
              .filter(zone -> ("/" + zone).toLowerCase(Locale.ROOT).endsWith(city))
              .findFirst()
              .or(() -> Suggestions.closest(name, zones));
      scope.report(meant.map(zone -> Wording.meant(message, "\"" + zone + "\"")).orElse(message));
      return null;
    }
  }

  private static @Nullable ZonedDateTime start(Moment from, ZoneId zone, Scope scope) {
    ZoneOffset offset = scope.run().settings.fromOffset();
    if (from.value().getYear() < 1
        || from.value().getYear() > 9999
        || !from.value().withNano(0).equals(from.value())) {
      scope.error(
          "out-of-range", from.span(), "the start must be a whole second of the years 1 to 9999");
      return null;
    }
    if (offset != null) {
      return from.value().atOffset(offset).atZoneSameInstant(zone);
    }
    ZonedDateTime start = from.value().atZone(zone);
    // A date alone means the day's first moment, even where the clocks skip midnight.
    if (!start.toLocalDateTime().equals(from.value()) && from.span().text().contains(":")) {
      scope.report(
          Diagnostic.error(
                  "skipped-time", from.span(), "the clocks skip " + from.value() + " in " + zone)
              .withHelp("start at " + start.toLocalDateTime() + " or before the change")
              .withReplacement(start.toLocalDateTime().toString()));
      return null;
    }
    return start;
  }

  /** The seconds from the start to the end of so many periods. */
  public static long offset(Period period, long times, @Nullable ZonedDateTime start) {
    long count = period.count() * times;
    if (period.kind() == Period.Kind.SECONDS || start == null) {
      return count;
    }
    return (period.kind() == Period.Kind.DAYS ? start.plusDays(count) : start.plusMonths(count))
            .toEpochSecond()
        - start.toEpochSecond();
  }

  /** Why a span of the calendar does not fit the grid, if it does not. */
  static Optional<String> misfit(Period period, Horizon horizon) {
    long before = 0;
    for (long times = 1; ; times++) {
      long end = offset(period, times, horizon.start());
      if (end >= horizon.seconds()) {
        return Optional.empty();
      }
      if (end % horizon.stepSeconds() != 0) {
        return Optional.of(
            "the one from "
                + moment(before, horizon)
                + " is "
                + Wording.time((double) (end - before))
                + " long");
      }
      before = end;
    }
  }

  /** A time in the horizon, in ISO form if there is a calendar. */
  public static String moment(long seconds, Horizon horizon) {
    ZonedDateTime start = horizon.start();
    return start == null
        ? Wording.time((double) seconds)
        : start.plusSeconds(seconds).toOffsetDateTime().toString();
  }
}
