package dev.sched.runtime.interval;

/**
 * A closed set of reals. Every operation rounds outward, and encloses its result over the points at
 * which it is defined.
 */
public record Interval(double lower, double upper) {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  public static final Interval ZERO = new Interval(0, 0);
  public static final Interval ONE = new Interval(1, 1);
  public static final Interval UNIT = new Interval(0, 1);
  public static final Interval ENTIRE = new Interval(-INFINITY, INFINITY);
  public static final Interval NON_NEGATIVE = new Interval(0, INFINITY);
  public static final Interval EMPTY = new Interval(INFINITY, -INFINITY);

  public static Interval of(double point) {
    return new Interval(point, point);
  }

  /** Encloses the true values of which library functions gave these two, in either order. */
  public static Interval around(double a, double b) {
    return new Interval(Rounding.below(Math.min(a, b)), Rounding.above(Math.max(a, b)));
  }

  public boolean isEmpty() {
    return lower > upper || lower == INFINITY || upper == -INFINITY;
  }

  public boolean isBounded() {
    return Double.isFinite(lower) && Double.isFinite(upper);
  }

  public boolean contains(double x) {
    return lower <= x && x <= upper;
  }

  public double width() {
    return upper - lower;
  }

  /** The largest absolute value. */
  public double magnitude() {
    return Math.max(Math.abs(lower), Math.abs(upper));
  }

  /** The centre, or where there is none, the point nearest to zero. */
  public double middle() {
    return clamp(isBounded() ? 0.5 * lower + 0.5 * upper : 0);
  }

  public double clamp(double x) {
    return Math.max(lower, Math.min(upper, x));
  }

  public Interval intersect(Interval other) {
    return new Interval(Math.max(lower, other.lower), Math.min(upper, other.upper));
  }

  public Interval hull(Interval other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return new Interval(Math.min(lower, other.lower), Math.max(upper, other.upper));
  }

  public Interval negate() {
    return new Interval(0.0 - upper, 0.0 - lower);
  }

  public Interval abs() {
    if (lower >= 0 || isEmpty()) {
      return this;
    }
    return upper <= 0 ? negate() : new Interval(0, magnitude());
  }

  public Interval max(Interval other) {
    return new Interval(Math.max(lower, other.lower), Math.max(upper, other.upper));
  }

  public Interval plus(double value) {
    return plus(of(value));
  }

  public Interval plus(Interval other) {
    if (isEmpty() || other.isEmpty()) {
      return EMPTY;
    }
    return new Interval(Rounding.addDown(lower, other.lower), Rounding.addUp(upper, other.upper));
  }

  public Interval minus(Interval other) {
    return plus(other.negate());
  }

  public Interval times(double factor) {
    if (isEmpty()) {
      return EMPTY;
    }
    return factor >= 0
        ? new Interval(Rounding.timesDown(lower, factor), Rounding.timesUp(upper, factor))
        : new Interval(Rounding.timesDown(upper, factor), Rounding.timesUp(lower, factor));
  }

  public Interval times(Interval other) {
    if (isEmpty() || other.isEmpty()) {
      return EMPTY;
    }
    double least = Math.min(lowest(other.lower), lowest(other.upper));
    return new Interval(least, 0.0 - Math.min(lowest(-other.lower), lowest(-other.upper)));
  }

  private double lowest(double factor) {
    return Rounding.timesDown(factor >= 0 ? lower : upper, factor);
  }

  public Interval square() {
    Interval size = abs();
    return size.times(size);
  }

  /** The quotients by the divisor's points other than zero. */
  public Interval over(Interval divisor) {
    if (isEmpty() || divisor.isEmpty() || (divisor.lower == 0 && divisor.upper == 0)) {
      return EMPTY;
    }
    if (divisor.upper <= 0) {
      return negate().over(divisor.negate());
    }
    if (divisor.lower < 0) {
      return lower == 0 && upper == 0 ? ZERO : ENTIRE;
    }
    boolean pole = divisor.lower == 0;
    double least =
        lower >= 0
            ? Rounding.overDown(lower, divisor.upper)
            : pole ? -INFINITY : Rounding.overDown(lower, divisor.lower);
    double most =
        upper <= 0
            ? Rounding.overUp(upper, divisor.upper)
            : pole ? INFINITY : Rounding.overUp(upper, divisor.lower);
    return new Interval(least, most);
  }

  /** The points of this interval that some point of the other factor takes into the product. */
  public Interval factorOf(Interval product, Interval other) {
    if (!other.contains(0)) {
      return intersect(product.over(other));
    }
    if (product.contains(0)) {
      return this;
    }
    return intersect(product.over(new Interval(other.lower, 0)))
        .hull(intersect(product.over(new Interval(0, other.upper))));
  }
}
