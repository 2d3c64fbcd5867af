package dev.sched.runtime.identify;

import java.util.Arrays;

/**
 * The limits at which an output is cut off, as by a sensor's range or an overflow; else infinite.
 */
public record Saturation(double low, double high) {
  static final Saturation NONE = new Saturation(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

  private static final int LEAST_SAMPLES = 5;

  /**
   * An extreme is a limit if the output stays at it, far more than at the next level, while an
   * input moves.
   */
  static Saturation of(Samples samples) {
    double[] levels =
        Arrays.stream(samples.output()).filter(y -> !Double.isNaN(y)).distinct().sorted().toArray();
    int top = levels.length - 1;
    return top < 2
        ? NONE
        : new Saturation(
            isLimit(samples, levels[0], levels[1]) ? levels[0] : NONE.low,
            isLimit(samples, levels[top], levels[top - 1]) ? levels[top] : NONE.high);
  }

  private static boolean isLimit(Samples samples, double level, double next) {
    double[] y = samples.output();
    int moving = 0;
    int atNext = 0;
    for (int k = 1; k < y.length; k++) {
      int now = k;
      boolean moves = Arrays.stream(samples.inputs()).anyMatch(u -> u[now] != u[now - 1]);
      moving += y[k] == level && y[k - 1] == level && moves ? 1 : 0;
      atNext += y[k] == next && moves ? 1 : 0;
    }
    return moving >= LEAST_SAMPLES && moving > 3 * atNext;
  }

  double cut(double value) {
    return Math.max(low, Math.min(high, value));
  }

  /** Whether a prediction agrees with a measurement at a limit, by lying beyond it. */
  boolean hides(double measured, double predicted) {
    return (measured >= high && predicted >= high) || (measured <= low && predicted <= low);
  }
}
