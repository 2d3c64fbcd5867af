package dev.sched.runtime.network;

/**
 * Two parallel planes that hold a function on a box: it lies within the radius of centre + slopes .
 * (x - the box's middle). The radius shrinks with the square of the box, except at kinks.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Slab(double centre, double[] slopes, double radius) {
  /** The middle of a box's side, as every slab takes it. */
  public static double middle(double lower, double upper) {
    return lower / 2 + upper / 2;
  }

  /** The farthest that a point of a box's side lies from its middle. */
  public static double reach(double lower, double upper) {
    double middle = middle(lower, upper);
    return Math.max(upper - middle, middle - lower);
  }
}
