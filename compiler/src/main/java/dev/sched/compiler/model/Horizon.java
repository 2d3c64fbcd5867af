package dev.sched.compiler.model;

import dev.sched.data.TimeGrid;
import dev.sched.grammar.Span;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The model's time grid, with any overrides applied.
 *
 * @param start null without a calendar, where a day has 24 hours
 * @param seconds the length, a whole number of steps
 * @param collocation Radau points per step; 0 if the model has nothing at points
 * @param elapsed the seconds from the anchor to the start. The grids of {@code every} and {@code
 *     each} count from the anchor, so a horizon that continues a run may begin within an interval
 */
public record Horizon(
    @Nullable ZonedDateTime start,
    long seconds,
    long stepSeconds,
    int collocation,
    Span span,
    long elapsed) {

  /** A horizon that is its own anchor. */
  public Horizon(
      @Nullable ZonedDateTime start, long seconds, long stepSeconds, int collocation, Span span) {
    this(start, seconds, stepSeconds, collocation, span, 0);
  }

  /**
   * A stretch on the same grids, in seconds from this one's start; it may reach past either end.
   */
  public Horizon part(long from, long to) {
    ZonedDateTime moved = start == null ? null : start.plusSeconds(from);
    return new Horizon(moved, to - from, stepSeconds, collocation, span, elapsed + from);
  }

  /** The whole time from the anchor to the end. */
  public Horizon fromAnchor() {
    return part(-elapsed, seconds);
  }

  public int steps() {
    return (int) (seconds / stepSeconds);
  }

  public TimeGrid grid() {
    return new TimeGrid(start, seconds);
  }

  /** The boundaries of a cadence's intervals, in seconds; for POINTS, those of the steps. */
  public long[] boundaries(Cadence cadence) {
    if (elapsed > 0 && cadence instanceof Cadence.Every) {
      LongStream later =
          Arrays.stream(fromAnchor().boundaries(cadence))
              .map(at -> at - elapsed)
              .filter(at -> at > 0);
      return LongStream.concat(LongStream.of(0), later).toArray();
    }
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
        : fromAnchor().boundaries(cadence)[1];
  }

  /** How long a cadence's interval has been under way at a moment; 0 where one begins. */
  public long underWay(Cadence cadence, long at) {
    if (!(cadence instanceof Cadence.Every every)) {
      return 0;
    }
    if (every.period().kind() == Period.Kind.SECONDS) {
      return (elapsed + at) % every.period().count();
    }
    long[] boundaries = part(-elapsed, at + 1).boundaries(cadence);
    return elapsed + at - boundaries[boundaries.length - 2];
  }

  /** The local hour or weekday at the start of each step. */
  public double[] calendar(Term.Calendar.Field field) {
    ZonedDateTime first = Objects.requireNonNull(start, "the model has no calendar");
    ZoneRules rules = first.getZone().getRules();
    double[] values = new double[steps()];
    long zero = first.toEpochSecond();
    long offset = 0;
    long nextChange = Long.MIN_VALUE;
    for (int step = 0; step < values.length; step++) {
      long now = zero + step * stepSeconds;
      if (now >= nextChange) {
        offset = rules.getOffset(Instant.ofEpochSecond(now)).getTotalSeconds();
        ZoneOffsetTransition change = rules.nextTransition(Instant.ofEpochSecond(now));
        nextChange = change == null ? Long.MAX_VALUE : change.toEpochSecond();
      }
      long hours = Math.floorDiv(now + offset, 3600);
      // The first day of 1970 was a Thursday.
      values[step] =
          field == Term.Calendar.Field.HOUR
              ? Math.floorMod(hours, 24)
              : Math.floorMod(Math.floorDiv(hours, 24) + 3, 7) + 1;
    }
    return values;
  }
}
