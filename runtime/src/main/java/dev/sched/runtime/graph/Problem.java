package dev.sched.runtime.graph;

import java.util.List;

/**
 * Minimise the objective subject to the constraints. A point holds one value per variable, and is
 * feasible only if every node is defined there, in both branches of a SELECT.
 */
public record Problem(
    Graph graph, List<Variable> variables, List<Constraint> constraints, Affine objective) {
  /** The stage of what belongs to no one time step. */
  public static final int NO_STAGE = -1;
}
