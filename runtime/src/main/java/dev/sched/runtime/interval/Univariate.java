package dev.sched.runtime.interval;

/**
 * A smooth function of one argument, with all that bounds and relaxations need of it. Its envelopes
 * follow from its slope and the points at which its curvature changes sign.
 */
public interface Univariate {
  /** The value; not finite where the function is undefined. */
  double value(double x);

  /** The first derivative. */
  double slope(double x);

  /** The second derivative. */
  double curvature(double x);

  /** Encloses the values at the points of x where there is one. */
  Interval range(Interval x);

  /** Encloses the first derivative, given that {@link #isSmoothOn} x. */
  Interval slopeRange(Interval x);

  /** Encloses the second derivative, given that {@link #isSmoothOn} x. */
  Interval curvatureRange(Interval x);

  /** Encloses the points of x at which the function is defined and has a value in y. */
  Interval preimage(Interval y, Interval x);

  /** The least point above x at which the curvature changes sign; +infinity if there is none. */
  default double nextInflection(double x) {
    return Double.POSITIVE_INFINITY;
  }

  /** Whether the function is defined on all of x, with derivatives in its interior. */
  default boolean isSmoothOn(Interval x) {
    return true;
  }
}
