package dev.sched.runtime.identify;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/** Maps a range onto [-1, 1], where least squares is well conditioned. */
public record Scale(double centre, double radius) {
  static final Scale UNIT = new Scale(0, 1);

  /** The scale of the values that are not NaN. */
  public static Scale of(double[] values) {
    DoubleSummaryStatistics range =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).summaryStatistics();
    double radius = (range.getMax() - range.getMin()) / 2;
    return new Scale(range.getMin() + radius, radius > 0 ? radius : 1);
  }

  public double in(double value) {
    return (value - centre) / radius;
  }

  public double out(double scaled) {
    return centre + radius * scaled;
  }

  double[] in(double[] values) {
    return Arrays.stream(values).map(this::in).toArray();
  }
}
