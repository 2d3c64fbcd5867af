package dev.sched.runtime.explain;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.milp.Linearity;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Status;
import java.util.List;

/** The ways to tell whether some limits can hold together, from the cheapest to the complete. */
public enum Prover {
  /** A linear program of the plain rows alone. */
  LINEAR,
  PROPAGATION,
  /** The linear relaxation of a mixed-integer linear program. */
  RELAXATION,
  /** The only one that can show that they do hold. */
  COMPLETE;

  private static final double SHARE = 0.25;
  private static final double FAR = 10;

  /** What was shown. */
  public enum Verdict {
    INFEASIBLE,
    FEASIBLE,
    OPEN
  }

  public Verdict judge(Limits limits, List<Limit> kept, Solving solving) {
    if (solving.control().shouldStop()) {
      return Verdict.OPEN;
    }
    if (this == LINEAR) {
      List<Limit> linear = kept.stream().filter(limits::isLinear).toList();
      Problem problem = close(new Excerpt(limits, linear).continuous());
      return solve(problem, solving) == Verdict.INFEASIBLE ? Verdict.INFEASIBLE : Verdict.OPEN;
    }
    Problem problem = close(new Excerpt(limits, kept));
    if (isRefuted(problem, solving)) {
      return Verdict.INFEASIBLE;
    }
    if (this == PROPAGATION) {
      return Verdict.OPEN;
    }
    if (this == RELAXATION) {
      return Solving.isMixedIntegerLinear(problem)
          ? verdict(Dive.run(problem, false, solving.settings(), solving.part(SHARE)))
          : Verdict.OPEN;
    }
    if (Linearity.firstNonlinearNode(problem) < 0) {
      return solve(problem, solving);
    }
    // Nonlinear solvers find points more easily in a box; but only without it is "none" a proof.
    Excerpt boxed = new Excerpt(limits, kept);
    Verdict inBox = boxed.boxIn(FAR) ? solve(close(boxed), solving) : Verdict.INFEASIBLE;
    return inBox == Verdict.INFEASIBLE ? solve(problem, solving) : inBox;
  }

  private static Problem close(Excerpt excerpt) {
    return excerpt.copy().builder().minimize(Affine.ZERO);
  }

  private static boolean isRefuted(Problem problem, Solving solving) {
    return !new Propagator(problem, solving.part(SHARE))
        .tighten(Box.declared(problem), Double.POSITIVE_INFINITY);
  }

  private static Verdict solve(Problem problem, Solving solving) {
    return verdict(solving.solve(problem, null, 1, SHARE));
  }

  private static Verdict verdict(Outcome outcome) {
    if (outcome.status() == Status.INFEASIBLE) {
      return Verdict.INFEASIBLE;
    }
    return outcome.point() == null ? Verdict.OPEN : Verdict.FEASIBLE;
  }
}
