package dev.sched.api.roll;

import dev.sched.api.load.Feed;
import dev.sched.compiler.model.Period;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * How to roll.
 *
 * @param known how far each window sees the actual data; null for not at all
 * @param forecast series that the windows see in place of the model's
 * @param actual series on which the schedule is settled in place of the model's
 * @param foresightSeconds the time for solving the whole period at once; NaN for the default
 * @param folder where each window is kept, so that a run can be resumed
 */
public record RollOptions(
    Period window,
    Period advance,
    @Nullable Period known,
    Feed forecast,
    Feed actual,
    double foresightSeconds,
    @Nullable Path folder) {

  public static RollOptions of(Period window, Period advance) {
    return new RollOptions(window, advance, null, Feed.NONE, Feed.NONE, Double.NaN, null);
  }

  public RollOptions in(Path place) {
    return new RollOptions(window, advance, known, forecast, actual, foresightSeconds, place);
  }
}
