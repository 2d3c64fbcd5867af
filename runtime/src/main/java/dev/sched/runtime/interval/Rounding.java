package dev.sched.runtime.interval;

/**
 * Directed rounding. Sums that are exact stay exact, and so do signs, so that a bound of 0 keeps a
 * root defined. Zero times infinity is zero, as it is for the ends of intervals.
 */
public final class Rounding {
  /** The distance from 1 to the next double. */
  public static final double EPSILON = Math.ulp(1.0);

  /** Covers the library's functions, which are specified to within 2.5 units in the last place. */
  private static final double LIBRARY_ERROR = 8 * EPSILON;

  private Rounding() {}

  public static double addDown(double a, double b) {
    double sum = a + b;
    if (!Double.isFinite(sum)) {
      boolean overflow = sum > 0 && Double.isFinite(a) && Double.isFinite(b);
      return overflow ? Double.MAX_VALUE : Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum;
    }
    double part = sum - a; // Knuth's two-sum gives the error exactly
    return (a - (sum - part)) + (b - part) >= 0 ? sum : Math.nextDown(sum);
  }

  public static double addUp(double a, double b) {
    return 0.0 - addDown(-a, -b);
  }

  public static double timesDown(double a, double b) {
    if (a == 0 || b == 0) {
      return 0;
    }
    double product = a * b;
    if (Math.abs(a) == 1 || Math.abs(b) == 1) {
      return product;
    }
    return product == 0 && (a > 0) == (b > 0) ? 0 : Math.nextDown(product);
  }

  public static double timesUp(double a, double b) {
    return 0.0 - timesDown(-a, b);
  }

  /** The quotient rounded down; the divisor is not zero. */
  public static double overDown(double a, double b) {
    if (a == 0 || Double.isInfinite(b)) {
      return 0;
    }
    double quotient = a / b;
    if (Math.abs(b) == 1) {
      return quotient;
    }
    return quotient == 0 && (a > 0) == (b > 0) ? 0 : Math.nextDown(quotient);
  }

  public static double overUp(double a, double b) {
    return 0.0 - overDown(-a, b);
  }

  /** A number below the true value of which a library function gave this one. */
  public static double below(double value) {
    if (value == Double.POSITIVE_INFINITY) {
      return Double.MAX_VALUE / 2;
    }
    return value - (Math.abs(value) * LIBRARY_ERROR + Double.MIN_NORMAL);
  }

  public static double above(double value) {
    return -below(-value);
  }
}
