package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Problem;

/**
 * Where a row or column of a {@link Reformulation} comes from.
 *
 * @param constraint the index of the constraint that it states, or -1 if it defines a node
 * @param node the node that it stands for or helps to define, or -1 if it states a constraint
 * @param stage its time step, or {@link Problem#NO_STAGE}
 */
public record Source(int constraint, int node, int stage) {}
