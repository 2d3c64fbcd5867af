package dev.sched.runtime.lp;

import dev.sched.runtime.solve.Status;
import org.jspecify.annotations.Nullable;

/**
 * The end of a MILP solve. Integer columns are whole only within the back end's tolerance.
 *
 * @param objective +infinity without a point
 * @param bound -infinity if nothing is proven
 */
public record MilpSolution(
    Status status, double @Nullable [] point, double objective, double bound, long nodes) {
  public static MilpSolution infeasible(long nodes) {
    double none = Double.POSITIVE_INFINITY;
    return new MilpSolution(Status.INFEASIBLE, null, none, none, nodes);
  }

  /** The same solution, with its point in the columns of another program. */
  public MilpSolution withPoint(double @Nullable [] other) {
    return new MilpSolution(status, other, objective, bound, nodes);
  }

  public static MilpSolution unknown(double bound, long nodes) {
    return new MilpSolution(Status.UNKNOWN, null, Double.POSITIVE_INFINITY, bound, nodes);
  }
}
