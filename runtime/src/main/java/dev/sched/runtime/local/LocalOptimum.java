package dev.sched.runtime.local;

/**
 * The best point of a local search, feasible to {@link LocalSolver#TOLERANCE}.
 *
 * @param point one value per variable
 * @param multipliers one per constraint: the objective's change per unit of its active bound, so
 *     positive at a lower bound and negative at an upper one. Where they are not unique, they are
 *     spread over the binding rows.
 * @param converged whether the search met the optimality conditions, and not a limit
 */
@SuppressWarnings("ArrayRecordComponent")
public record LocalOptimum(
    double[] point, double objective, double[] multipliers, boolean converged) {}
