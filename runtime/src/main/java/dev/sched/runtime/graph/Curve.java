package dev.sched.runtime.graph;

import java.util.Arrays;

/** A continuous piecewise-linear function through points of strictly rising x. */
public final class Curve {
  private final double[] xs;
  private final double[] ys;

  public Curve(double[] xs, double[] ys) {
    if (xs.length < 2 || xs.length != ys.length) {
      throw new IllegalArgumentException("a curve needs two or more points");
    }
    this.xs = xs.clone();
    this.ys = ys.clone();
  }

  public int points() {
    return xs.length;
  }

  public double x(int point) {
    return xs[point];
  }

  public double y(int point) {
    return ys[point];
  }

  public double lower() {
    return xs[0];
  }

  public double upper() {
    return xs[xs.length - 1];
  }

  /** The segment that holds x; the outer segments extend beyond the range. */
  public int segment(double x) {
    int found = Arrays.binarySearch(xs, x);
    return Math.max(0, Math.min(xs.length - 2, found >= 0 ? found : -found - 2));
  }

  public double slope(int segment) {
    return (ys[segment + 1] - ys[segment]) / (xs[segment + 1] - xs[segment]);
  }

  public double value(double x) {
    int segment = segment(x);
    return ys[segment] + slope(segment) * (x - xs[segment]);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Curve that && Arrays.equals(xs, that.xs) && Arrays.equals(ys, that.ys);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(xs) + Arrays.hashCode(ys);
  }
}
