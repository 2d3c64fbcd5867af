package dev.sched.runtime.relax;

/** The function constant + slopes . x. Its array is shared, and must not be changed. */
@SuppressWarnings("ArrayRecordComponent")
public record Plane(double[] slopes, double constant) {
  public double value(double[] x) {
    double sum = constant;
    for (int i = 0; i < slopes.length; i++) {
      sum += slopes[i] * x[i];
    }
    return sum;
  }
}
