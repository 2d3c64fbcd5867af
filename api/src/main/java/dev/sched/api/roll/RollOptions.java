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

  public RollOptions knowing(@Nullable Period span) {
    return new RollOptions(window, advance, span, forecast, actual, foresightSeconds, folder);
  }

  public RollOptions planningOn(Feed feed) {
    return new RollOptions(window, advance, known, feed, actual, foresightSeconds, folder);
  }

  public RollOptions settlingOn(Feed feed) {
    return new RollOptions(window, advance, known, forecast, feed, foresightSeconds, folder);
  }

  public RollOptions withForesight(double seconds) {
    return new RollOptions(window, advance, known, forecast, actual, seconds, folder);
  }

  public RollOptions in(Path place) {
    return new RollOptions(window, advance, known, forecast, actual, foresightSeconds, place);
  }
}
