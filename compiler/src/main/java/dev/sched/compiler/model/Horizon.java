package dev.sched.compiler.model;

import dev.sched.data.TimeGrid;
import dev.sched.grammar.Span;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The model's time grid, with any overrides applied.
 *
 * @param start null without a calendar, where a day has 24 hours
 * @param seconds the length, a whole number of steps
 * @param collocation Radau points per step; 0 if the model has nothing at points
 */
public record Horizon(
    @Nullable ZonedDateTime start, long seconds, long stepSeconds, int collocation, Span span) {
  public int steps() {
    return (int) (seconds / stepSeconds);
  }

  public TimeGrid grid() {
    return new TimeGrid(start, seconds);
  }

  /** The boundaries of a cadence's intervals, in seconds; for POINTS, those of the steps. */
  public long[] boundaries(Cadence cadence) {
    if (cadence instanceof Cadence.Every every) {
      long count = every.period().count();
      return switch (every.period().kind()) {
        case SECONDS -> grid().everySeconds(count);
        case DAYS -> grid().everyDays(count);
        case MONTHS -> grid().everyMonths(count);
      };
    }
    return grid().everySeconds(cadence == Cadence.Plain.ONCE ? seconds : stepSeconds);
  }

  /** The length of a cadence's first interval, had the horizon's end not cut it short. */
  public long nominalSeconds(Cadence cadence) {
    return cadence instanceof Cadence.Every every && every.period().kind() == Period.Kind.SECONDS
        ? every.period().count()
        : boundaries(cadence)[1];
  }

  /** The local hour or weekday at the start of each step. */
  public double[] calendar(Term.Calendar.Field field) {
    ZonedDateTime first = Objects.requireNonNull(start, "the model has no calendar");
    ChronoField part =
        field == Term.Calendar.Field.HOUR ? ChronoField.HOUR_OF_DAY : ChronoField.DAY_OF_WEEK;
    double[] values = new double[steps()];
    Arrays.setAll(values, step -> first.plusSeconds(step * stepSeconds).get(part));
    return values;
  }
}
