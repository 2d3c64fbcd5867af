package dev.sched.runtime.relax;

import org.jspecify.annotations.Nullable;

/** Planes that bound one output of a mapping, and advice on branching. Safe across threads. */
public interface MappingRelaxation {
  /**
   * A plane that is proven to lie below {@code sign * output} on the whole box, and is as high as
   * can be had at the point; null if there is none. It must close in on the function as the box
   * shrinks.
   *
   * @param sign +1 to bound the output from below, -1 from above
   * @param point lies in the box
   * @param tolerance by how much the plane may fall short of the envelope at the point
   */
  @Nullable Plane below(int sign, double[] lower, double[] upper, double[] point, double tolerance);

  /**
   * For each input, how much of the gap at the point is owed to its width: any scale, not negative.
   */
  double[] blame(int sign, double[] lower, double[] upper, double[] point);
}
