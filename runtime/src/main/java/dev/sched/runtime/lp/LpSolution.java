package dev.sched.runtime.lp;

/**
 * The end of an LP solve, within the back end's tolerances; {@link DualBound} turns it into proof.
 * An array that does not apply is empty.
 *
 * @param values one per column, if OPTIMAL
 * @param duals one per row, if OPTIMAL and perhaps at a LIMIT: the objective's change per unit of
 *     the row's active bound, so positive at a lower bound and negative at an upper one
 * @param reducedCosts one per column, where there are duals
 */
public record LpSolution(
    State state,
    double objective,
    double[] values,
    double[] duals,
    double[] reducedCosts,
    int iterations) {
  private static final double[] NONE = {};

  /** How an LP solve ended. */
  public enum State {
    OPTIMAL,
    INFEASIBLE,
    /** Feasible, with a ray of falling cost. */
    UNBOUNDED,
    /** Out of time or iterations, or cancelled. */
    LIMIT,
    /** Numerical trouble; nothing is known. */
    FAILED
  }

  public static LpSolution without(State state, int iterations) {
    double objective =
        switch (state) {
          case INFEASIBLE -> Double.POSITIVE_INFINITY;
          case UNBOUNDED -> Double.NEGATIVE_INFINITY;
          default -> Double.NaN;
        };
    return new LpSolution(state, objective, NONE, NONE, NONE, iterations);
  }

  public boolean isOptimal() {
    return state == State.OPTIMAL;
  }
}
