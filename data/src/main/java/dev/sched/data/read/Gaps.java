package dev.sched.data.read;

import dev.sched.data.TimeSeries;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Numbers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The times for which a file has no value: why not, and what stands there if the user asks. */
final class Gaps {
  private static final int QUARTER = 900;
  private static final int MAX_REASONS = 10_000;
  private static final int MAX_PIECES = 1000;

  private Gaps() {}

  /** Lets a value on the hour hold for it where, hour after hour, three quarters are empty. */
  static void holdHours(Points points, List<String> notes) {
    int[] hours =
        IntStream.range(0, points.size())
            .filter(
                i ->
                    isLoneHour(points, i)
                        && (isLoneHour(points, i - 4) || isLoneHour(points, i + 4)))
            .toArray();
    for (int i : hours) {
      points.ends[i] = points.ends[i + 3];
    }
    if (hours.length > 0) {
      notes.add("Where only the first quarter of each hour has a value, it holds for the hour.");
    }
  }

  private static boolean isLoneHour(Points points, int i) {
    return i >= 0
        && i + 3 < points.size()
        && points.starts[i] % (4 * QUARTER) == 0
        && points.starts[i + 3] == points.starts[i] + 3 * QUARTER
        && !Double.isNaN(points.values[i])
        && IntStream.rangeClosed(i + 1, i + 3).allMatch(k -> Double.isNaN(points.values[k]));
  }

  /** Drops the rows without a value, and says why each gap is there, by its start. */
  static Map<Long, String> dropMissing(Points points, List<String> notes) {
    Map<Long, String> reasons = new HashMap<>();
    long covered = Long.MIN_VALUE;
    int missing = 0;
    String first = "";
    for (int i = 0; i < points.size(); i++) {
      boolean absent = Double.isNaN(points.values[i]);
      boolean follows = i > 0 && !Double.isNaN(points.values[i - 1]);
      if (reasons.size() < MAX_REASONS) {
        if (follows && points.starts[i] > covered) {
          reasons.put(
              covered,
              "there is no row for it between " + points.place(i - 1) + " and " + points.place(i));
        } else if (absent && (i == 0 || points.starts[i] == covered)) {
          String cell = points.text(i);
          reasons.put(
              points.starts[i],
              points.place(i)
                  + (cell.isEmpty() ? " has an empty cell" : " says " + Names.quoted(cell)));
        }
      }
      covered = absent ? covered : points.ends[i];
      first = absent && missing == 0 ? points.place(i) : first;
      missing += absent ? 1 : 0;
    }
    if (missing > 0) {
      notes.add("Rows without a value: " + missing + ", the earliest in " + first + ".");
      points.keep(
          IntStream.range(0, points.size()).filter(i -> !Double.isNaN(points.values[i])).toArray());
    }
    return reasons;
  }

  /**
   * Fills the gaps between values.
   *
   * @param from where the file's rows begin; a number also fills up to the first value
   * @param to where they end; a number or the previous value also fills up to there
   */
  static TimeSeries filled(
      TimeSeries.Origin origin, Points points, String fill, double factor, long from, long to) {
    LongStream.Builder bounds = LongStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    double constant = factor * Numbers.parse(fill, '.');
    int last = points.size() - 1;
    if (from < points.starts[0] && !Double.isNaN(constant)) {
      bounds.add(from);
      values.add(constant);
    }
    long room = 4_000_000;
    for (int i = 0; i <= last; i++) {
      bounds.add(points.starts[i]);
      values.add(points.values[i]);
      long gap =
          (i < last ? points.starts[i + 1] : fill.equals("linear") ? points.ends[i] : to)
              - points.ends[i];
      long step = points.ends[i] - points.starts[i];
      long pieces = gap <= 0 ? 0 : Math.max(1, Math.min(Math.min(gap / step, MAX_PIECES), room));
      room -= pieces;
      for (long k = 0; k < pieces; k++) {
        long start = points.ends[i] + k * gap / pieces;
        bounds.add(start);
        if (fill.equals("linear")) {
          double share =
              (double) (start - points.starts[i]) / (points.starts[i + 1] - points.starts[i]);
          values.add(points.values[i] + share * (points.values[i + 1] - points.values[i]));
        } else {
          values.add(Double.isNaN(constant) ? points.values[i] : constant);
        }
      }
    }
    long[] starts = bounds.build().toArray();
    long end = fill.equals("linear") ? points.ends[last] : Math.max(to, points.ends[last]);
    long[] ends =
        IntStream.range(0, starts.length)
            .mapToLong(i -> i + 1 < starts.length ? starts[i + 1] : end)
            .toArray();
    return new TimeSeries(origin, starts, ends, values.build().toArray());
  }
}
