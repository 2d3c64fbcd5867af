package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Lazy;
import dev.sched.compiler.check.scope.Limits;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Period;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The horizon, and whether durations fit its grid. */
public final class Timeline {
  private static final long DAY = 86_400;
  private static final double LONGEST_SECONDS = 1000 * 366.0 * DAY;

  private Lazy<Optional<Horizon>> horizon =
      new Lazy<>("time", false, Optional.empty(), Optional::empty);
  private final Map<Period, Optional<String>> misfits = new HashMap<>();
  private boolean timed;
  private boolean calendar;

  private Timeline() {}

  public static Timeline in(Scope scope) {
    return scope.run().part(Timeline.class, Timeline::new);
  }

  /** Takes the {@code time} statement. Without one, an open model may be given time by its user. */
  public void declare(Decl.@Nullable Time time, boolean open, Scope scope) {
    timed = time != null || open;
    calendar = time == null ? open : time.from() != null || scope.run().settings.from() != null;
    if (time != null) {
      horizon =
          new Lazy<>(
              "time",
              false,
              Optional.empty(),
              () -> Optional.ofNullable(Horizons.check(time, scope)));
    }
  }

  /** The horizon; null if there is none, or if it has errors. */
  public @Nullable Horizon horizon(Span use, Scope scope) {
    return horizon.get(use, scope).orElse(null);
  }

  public boolean isStatic() {
    return !timed;
  }

  /** Whether the model has time, which the thing named needs; it is an error if not. */
  public boolean isTimed(String what, Span span, Scope scope) {
    if (!timed && !scope.isTrial()) {
      scope.error(
          "needs-time",
          span,
          what + " needs a horizon, but the model has no `time`",
          "add a line such as `time 1 day step 1 h`");
    }
    return timed || scope.isTrial();
  }

  boolean hasCalendar(String what, Span span, Scope scope) {
    if (!calendar && !scope.isTrial()) {
      scope.error(
          "needs-calendar",
          span,
          what + " needs a calendar",
          "give the horizon a start: `time 1 day from 2024-01-01 in \"Europe/Berlin\" step 1 h`");
    }
    return calendar || scope.isTrial();
  }

  public static boolean isCalendarUnit(Unit unit) {
    return unit.text().matches("(day|week|month)s?");
  }

  public static boolean isTime(Unit unit) {
    return unit.sameDimension(Unit.SECOND) || isCalendarUnit(unit);
  }

  /** A physical time in seconds, or NaN. */
  public static double seconds(Value value, String what, Scope scope) {
    Value known = Constants.known(value, what, scope);
    if (known.isBad()) {
      return Double.NaN;
    }
    if (!known.fitsAnyUnit() && !known.unit().sameDimension(Unit.SECOND)) {
      Diagnostic message =
          Diagnostic.error(
              "unit-mismatch",
              known.span(),
              what
                  + " must be a fixed time, but "
                  + Wording.quote(known.span())
                  + " is "
                  + Wording.unit(known.unit()));
      scope.report(
          known.isBare()
              ? message.withHelp(
                  "times are never counted in steps; give it a unit, as in `"
                      + Wording.number(known.number())
                      + " h`")
              : message);
      return Double.NaN;
    }
    double seconds = known.number() * known.unit().scale();
    if (seconds < 0 || (seconds > LONGEST_SECONDS && !known.isInfinite())) {
      scope.error(
          "out-of-range",
          known.span(),
          what + (seconds < 0 ? " cannot be negative" : " cannot be longer than 1000 years"));
      return Double.NaN;
    }
    return Math.abs(seconds - Math.rint(seconds)) < 1e-12 * seconds + 1e-6
        ? Math.rint(seconds)
        : seconds;
  }

  /** A physical time that is neither zero nor infinite, or NaN. */
  public static double positiveSeconds(Value value, String what, Scope scope) {
    double seconds = seconds(Operations.finite(value, scope), what, scope);
    if (seconds == 0) {
      if (!scope.isDead()) {
        scope.error("out-of-range", value.span(), what + " cannot be zero");
      }
      return Double.NaN;
    }
    return seconds;
  }

  /** A length of time, on the calendar if it is written in days, weeks or months. */
  public @Nullable Period period(Expr expr, String what, Scope scope) {
    Value value = Expressions.value(expr, scope);
    if (value.unit().text().matches("months?")) {
      Value months = Constants.known(value, what, scope);
      if (months.isBad() || !hasCalendar("a month", expr.span(), scope)) {
        return null;
      }
      if (months.number() < 1 || months.number() > 12_000 || months.number() % 1 != 0) {
        scope.error("out-of-range", expr.span(), what + " must be from 1 to 12000 whole months");
        return null;
      }
      return new Period((long) months.number(), Period.Kind.MONTHS);
    }
    double seconds = positiveSeconds(value, what, scope);
    if (Double.isNaN(seconds)) {
      return null;
    }
    if (seconds % 1 != 0) {
      scope.error(
          "off-the-grid",
          expr.span(),
          what + " must be a whole number of seconds, but is " + Wording.time(seconds));
      return null;
    }
    return calendar && isCalendarUnit(value.unit()) && seconds % DAY == 0
        ? new Period((long) seconds / DAY, Period.Kind.DAYS)
        : Period.seconds((long) seconds);
  }

  /** A period that is a multiple of the step or, if it may be finer, a divisor. */
  public @Nullable Period onGrid(Expr expr, String what, boolean mayBeFiner, Scope scope) {
    Period period = isTimed(what, expr.span(), scope) ? period(expr, what, scope) : null;
    Horizon grid = horizon(expr.span(), scope);
    if (period == null || grid == null || scope.isTrial()) {
      return period;
    }
    if (period.kind() == Period.Kind.SECONDS) {
      boolean finer = mayBeFiner && grid.stepSeconds() % period.count() == 0;
      if (finer && grid.seconds() / period.count() > Limits.STEPS) {
        Horizons.tooManySteps(grid.seconds() / period.count(), expr.span(), scope);
        return null;
      }
      return finer || fits((double) period.count(), grid.stepSeconds(), expr.span(), scope)
          ? period
          : null;
    }
    Optional<String> misfit = misfits.computeIfAbsent(period, key -> Horizons.misfit(key, grid));
    misfit.ifPresent(
        why ->
            scope.error(
                "off-the-grid",
                expr.span(),
                Wording.quote(expr.span())
                    + " does not fit the grid of "
                    + Wording.time((double) grid.stepSeconds())
                    + ": "
                    + why,
                "choose a step that divides every day, such as 1 h; or write `24 h` for a span of fixed length"));
    return misfit.isEmpty() ? period : null;
  }

  public Cadence cadence(Expr every, boolean mayBeFiner, Scope scope) {
    Period period = onGrid(every, "`every`", mayBeFiner, scope);
    return period == null ? Cadence.Plain.STEP : new Cadence.Every(period);
  }

  /** Whether a time is a whole number of steps; it is an error if not. */
  public static boolean fits(double seconds, long step, Span span, Scope scope) {
    if (seconds % step == 0 || scope.isTrial()) {
      return true;
    }
    double below = Math.floor(seconds / step) * step;
    scope.error(
        "off-the-grid",
        span,
        Wording.time(seconds)
            + " does not fit the grid: it is not a whole number of steps of "
            + Wording.time((double) step),
        "use "
            + (below > 0 ? Wording.time(below) + " or " : "")
            + Wording.time(below + step)
            + ", or choose a finer step");
    return false;
  }

  public static String describe(Cadence cadence) {
    if (cadence instanceof Cadence.Every every) {
      Period period = every.period();
      return "every "
          + switch (period.kind()) {
            case SECONDS -> Wording.time((double) period.count());
            case DAYS -> Wording.count(period.count(), "day");
            case MONTHS -> Wording.count(period.count(), "month");
          };
    }
    return switch ((Cadence.Plain) cadence) {
      case ONCE -> "one value";
      case STEP -> "every step";
      case POINTS -> "at the collocation points";
    };
  }
}
