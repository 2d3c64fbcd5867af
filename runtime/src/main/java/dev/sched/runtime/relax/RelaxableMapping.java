package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.BoundedMapping;
import dev.sched.runtime.solve.Control;

/** A mapping that the branch and bound can relax. */
public interface RelaxableMapping extends BoundedMapping {
  /**
   * The relaxation of one output, asked for once in a solve and shared by all steps and threads.
   * The box holds the inputs of every step; its bounds may be infinite.
   */
  MappingRelaxation relaxation(int output, double[] lower, double[] upper, Control control);
}
