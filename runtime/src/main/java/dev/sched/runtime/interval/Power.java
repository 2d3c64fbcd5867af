package dev.sched.runtime.interval;

/** x to a constant power. A fractional power needs x >= 0, and a negative one x other than 0. */
public record Power(double exponent) implements Univariate {
  /** Covers the rounding of an exponent, which the logarithm of the base magnifies. */
  private static final Interval EXPONENT_ERROR = new Interval(1 - 1e-12, 1 + 1e-12);

  private boolean isWhole() {
    return exponent == Math.rint(exponent);
  }

  private boolean isOdd() {
    return Math.abs(exponent % 2) == 1;
  }

  @Override
  public double value(double x) {
    return exponent == 2 ? x * x : Math.pow(x, exponent);
  }

  @Override
  public double slope(double x) {
    return exponent == 2 ? 2 * x : exponent * Math.pow(x, exponent - 1);
  }

  @Override
  public double curvature(double x) {
    return exponent == 2 ? 2 : exponent * (exponent - 1) * Math.pow(x, exponent - 2);
  }

  @Override
  public Interval range(Interval x) {
    if (exponent == 0 || exponent == 1 || exponent == 2) {
      return exponent == 0 ? Interval.ONE : exponent == 1 ? x : x.square();
    }
    Interval right = onNonNegatives(x, exponent);
    if (!isWhole() || x.lower() >= 0) {
      return right;
    }
    Interval left = onNonNegatives(x.negate(), exponent);
    return right.hull(isOdd() ? left.negate() : left);
  }

  @Override
  public Interval slopeRange(Interval x) {
    return lowered(1, x).times(exponent);
  }

  @Override
  public Interval curvatureRange(Interval x) {
    return lowered(2, x).times(exponent).times(Interval.of(exponent).plus(-1));
  }

  @Override
  public Interval preimage(Interval y, Interval x) {
    Interval right = x.intersect(root(y));
    return isWhole() ? right.hull(x.intersect(root(isOdd() ? y.negate() : y).negate())) : right;
  }

  @Override
  public double nextInflection(double x) {
    return isOdd() && x < 0 ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean isSmoothOn(Interval x) {
    return (isWhole() || x.lower() >= 0) && (exponent > 0 || !x.contains(0));
  }

  private Interval lowered(int by, Interval x) {
    Interval range = new Power(exponent - by).range(x);
    return range.isEmpty() ? Interval.ENTIRE : isWhole() ? range : range.times(EXPONENT_ERROR);
  }

  private Interval root(Interval y) {
    return onNonNegatives(y, 1 / exponent).times(EXPONENT_ERROR);
  }

  private static Interval onNonNegatives(Interval x, double exponent) {
    double from = Math.max(0, x.lower());
    if (x.isEmpty() || x.upper() < 0 || x.upper() == 0) {
      return x.contains(0) && exponent > 0 ? Interval.ZERO : Interval.EMPTY;
    }
    return Interval.around(Math.pow(from, exponent), Math.pow(x.upper(), exponent))
        .intersect(Interval.NON_NEGATIVE);
  }
}
