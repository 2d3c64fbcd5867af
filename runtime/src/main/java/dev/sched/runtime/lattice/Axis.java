package dev.sched.runtime.lattice;

import java.util.Arrays;

/**
 * The lattice points of one variable. They hold both its bounds and repeat with a period, so a
 * shift by whole periods is a shift by a fixed number of points.
 */
public final class Axis {
  private static final double EXACT = 1e-12;

  public final double[] points;
  private final double period;
  private final int perPeriod;
  private final double tolerance;

  public Axis(double lower, double upper, double period) {
    this.period = period;
    tolerance = EXACT * (Math.abs(lower) + Math.abs(upper));
    double periods = (upper - lower) / period;
    boolean aligned = isWhole(periods);
    int whole = (int) (aligned ? Math.rint(periods) : Math.floor(periods));
    double phase = upper - lower - whole * period;
    perPeriod = aligned ? 1 : 2;
    points = new double[perPeriod * (whole + 1)];
    for (int at = 0; at < points.length; at++) {
      int repeats = at / perPeriod;
      points[at] = lower + repeats * period + (at % perPeriod) * phase;
    }
    points[points.length - 1] = upper;
  }

  /**
   * A period that divides both ramp limits where it can, and gives about this many intervals. A
   * limit that is not positive and finite does not count.
   */
  public static double period(double width, double rise, double fall, int intervals) {
    if (width == 0) {
      return 1;
    }
    double small = Math.min(rise > 0 ? rise : width, fall > 0 ? fall : width);
    double large = Math.max(rise, fall);
    if (small >= width) {
      return width / intervals;
    }
    double unit = small;
    for (int parts = 4; parts >= 1 && large < width; parts--) {
      unit = isWhole(large * parts / small) ? small / parts : unit;
    }
    if (width / unit > 8.0 * intervals) {
      return unit * Math.scalb(1.0, Math.getExponent(width / unit / (4.0 * intervals)));
    }
    int least = (int) Math.ceil(unit * intervals / width);
    for (int parts = least; width * parts / unit <= 3.5 * intervals; parts++) {
      if (isWhole(width * parts / unit)) {
        return unit / parts;
      }
    }
    return unit / least;
  }

  /** The last point at or below x, or the first of all. */
  public int floor(double x) {
    int found = Arrays.binarySearch(points, x + tolerance);
    return Math.max(0, found >= 0 ? found : -found - 2);
  }

  /** The first point at or above x, or the last of all. */
  public int ceiling(double x) {
    int found = Arrays.binarySearch(points, x - tolerance);
    return Math.min(points.length - 1, found >= 0 ? found : -found - 1);
  }

  /** Whether a bound lies on a point, or beyond them all. */
  public boolean holds(double bound) {
    return floor(bound) >= ceiling(bound);
  }

  /** The number of points that covers a shift of at most this much. */
  public int steps(double shift) {
    double periods = shift / period;
    double covering = isWhole(periods) ? Math.rint(periods) : Math.ceil(periods);
    return (int) Math.max(-points.length, Math.min(points.length, covering * perPeriod));
  }

  /** Whether {@link #steps} allows no more than the shift itself. */
  public boolean fits(double shift) {
    return shift >= points[points.length - 1] - points[0] || isWhole(shift / period);
  }

  private static boolean isWhole(double x) {
    return Math.abs(x - Math.rint(x)) <= EXACT * Math.abs(x);
  }
}
