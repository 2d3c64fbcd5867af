package dev.sched.api.verify;

import dev.sched.api.text.Moments;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.replay.Clock;
import dev.sched.data.DataException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a file says of one signal. Each value holds until the next.
 *
 * @param seconds from the horizon's start, in the file's order; null if it has no times
 * @param values in the definition's unit; NaN for an empty cell
 * @param place where a row stands, for messages
 */
record Entries(
    String file,
    Definition definition,
    long @Nullable [] seconds,
    double[] values,
    IntFunction<String> place) {
  private static final double ROUNDING = 1e-9;

  /** A calendar day may be this much longer than the days before it. */
  private static final long CLOCK_CHANGE = 3600;

  /** One value per entry of the signal's own clock. */
  double[] on(Model model, Clock clock) {
    if (model.horizon() == null && values.length != 1) {
      throw error("the model has no time, so it needs one row, not " + values.length);
    }
    long[] times = seconds == null || model.horizon() == null ? inOrder(model, clock) : seconds;
    int[] rows =
        IntStream.range(0, times.length)
            .boxed()
            .sorted(Comparator.comparingLong(row -> times[row]))
            .mapToInt(Integer::intValue)
            .toArray();
    if (model.horizon() != null && seconds != null) {
      checkCover(model, clock, Arrays.stream(rows).mapToLong(row -> times[row]).toArray());
    }
    double[] held = new double[clock.size()];
    int at = 0;
    for (int entry = 0; entry < held.length; entry++) {
      long start = (long) Math.ceil(clock.start(entry));
      while (at + 1 < rows.length
          && times[rows[at + 1]] <= start
          && times[rows[at + 1]] > times[rows[at]]) {
        at++;
      }
      held[entry] = values[rows[at]];
      if (Double.isNaN(held[entry])) {
        throw error(rows[at], "has no value; write one in each row where it may change");
      }
      while (at + 1 < rows.length && times[rows[at + 1]] < Math.ceil(clock.end(entry))) {
        at++;
        if (Math.abs(values[rows[at]] - held[entry]) > ROUNDING * Math.abs(held[entry])) {
          throw error(rows[at], conflict(model, clock, entry, times, rows, at));
        }
      }
    }
    return held;
  }

  /** The last value before the horizon's end; NaN if there is none. */
  double last(long end) {
    int last = seconds == null ? values.length - 1 : -1;
    for (int row = 0; seconds != null && row < values.length; row++) {
      if (seconds[row] < end && (last < 0 || seconds[row] > seconds[last])) {
        last = row;
      }
    }
    return last < 0 ? Double.NaN : values[last];
  }

  private String conflict(Model model, Clock clock, int entry, long[] times, int[] rows, int at) {
    if (times[rows[at]] == times[rows[at - 1]]) {
      return "has another value for the same time in " + place.apply(rows[at - 1]);
    }
    return clock.single()
        ? "changes, but the model decides it once for the whole horizon"
        : "changes, but the model holds it "
            + Moments.between(model, Math.round(clock.start(entry)), Math.round(clock.end(entry)));
  }

  private long[] inOrder(Model model, Clock clock) {
    if (values.length == 1 || values.length == clock.size()) {
      return IntStream.range(0, values.length)
          .mapToLong(entry -> (long) Math.ceil(clock.start(entry)))
          .toArray();
    }
    int steps = model.time().steps();
    if (values.length != steps) {
      throw error(
          "there are "
              + values.length
              + " rows without times, but the horizon has "
              + steps
              + " steps; add a column `time`, or `time [h]` for the hours since the start");
    }
    return IntStream.range(0, steps).mapToLong(step -> step * model.time().stepSeconds()).toArray();
  }

  /** The last row may hold as long as any other does; more would hide a file that is cut short. */
  private void checkCover(Model model, Clock clock, long[] sorted) {
    long end = model.time().seconds();
    long last = sorted[sorted.length - 1];
    if (sorted[0] > 0 || (sorted.length == 1 && last < 0)) {
      throw missing(model, 0, "the rows begin " + Moments.at(model, sorted[0]));
    }
    long longest = sorted.length == 1 ? end : 0;
    for (int row = 1; row < sorted.length; row++) {
      longest = Math.max(longest, sorted[row] - sorted[row - 1]);
    }
    long reach = last + longest + (longest >= 23 * 3600 ? CLOCK_CHANGE : 0);
    if (reach < end && reach <= clock.start(clock.size() - 1)) {
      throw missing(
          model,
          Math.max(0, reach),
          "the last row is "
              + Moments.at(model, last)
              + "; to hold its values, repeat it at the horizon's last step");
    }
  }

  private DataException missing(Model model, long time, String why) {
    return error("no value for " + Moments.iso(model, time) + ": " + why);
  }

  private DataException error(String message) {
    return new DataException(file + ": " + message);
  }

  private DataException error(int row, String message) {
    return new DataException(
        file + ", " + place.apply(row) + ": `" + definition.name() + "` " + message);
  }
}
