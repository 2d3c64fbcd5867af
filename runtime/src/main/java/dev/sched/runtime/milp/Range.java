package dev.sched.runtime.milp;

/** A closed range in plain floating point, so that a bound the user wrote stays as written. */
record Range(double lower, double upper) {
  static final Range ALL = new Range(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  static final Range EMPTY = new Range(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

  /** Ends this close, relative to their size, differ only by rounding. */
  static final double ROUNDING = 1e-12;

  static Range at(double value) {
    return new Range(value, value);
  }

  static Range atMost(double upper) {
    return new Range(Double.NEGATIVE_INFINITY, upper);
  }

  static Range atLeast(double lower) {
    return new Range(lower, Double.POSITIVE_INFINITY);
  }

  boolean isEmpty() {
    return lower > upper || lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY;
  }

  boolean isFinite() {
    return Double.isFinite(upper - lower);
  }

  boolean isPoint() {
    return isFinite() && upper - lower <= ROUNDING * magnitude();
  }

  double magnitude() {
    return Math.max(Math.abs(lower), Math.abs(upper));
  }

  Range plus(double shift) {
    return new Range(lower + shift, upper + shift);
  }

  Range plus(Range other) {
    return isEmpty() || other.isEmpty()
        ? EMPTY
        : new Range(lower + other.lower, upper + other.upper);
  }

  Range times(double factor) {
    return factor > 0
        ? new Range(factor * lower, factor * upper)
        : new Range(factor * upper, factor * lower);
  }

  Range over(double divisor) {
    return divisor > 0
        ? new Range(lower / divisor, upper / divisor)
        : new Range(upper / divisor, lower / divisor);
  }

  Range hull(Range other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    return new Range(Math.min(lower, other.lower), Math.max(upper, other.upper));
  }

  /** The common part. Ranges that miss each other only by rounding meet at this one's end. */
  Range meet(Range other) {
    double from = Math.max(lower, other.lower);
    double to = Math.min(upper, other.upper);
    if (from <= to) {
      return new Range(from + 0.0, to + 0.0);
    }
    double size = Math.max(Math.abs(from), Math.abs(to));
    boolean touch = Double.isFinite(size) && from - to <= 1e-13 + 1e-10 * size;
    return touch ? at(from == lower ? from : to) : EMPTY;
  }
}
