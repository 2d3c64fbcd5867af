package dev.sched.runtime.solve;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a solver found for a minimisation.
 *
 * @param point one value per variable, if a feasible point is known
 * @param objective the point's objective, or +infinity without one
 * @param bound no feasible point lies below it; -infinity if nothing is proven
 * @param unboundedVariables the variables that run away, or whose missing bounds prevent a proof
 * @param solver the LP or MILP back end that did the work, in lower case
 */
public record Outcome(
    Status status,
    double @Nullable [] point,
    double objective,
    double bound,
    List<Integer> unboundedVariables,
    String solver,
    long nodes) {}
