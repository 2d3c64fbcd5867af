package dev.sched.runtime.lp;

import dev.sched.runtime.lp.LpSolution.State;
import dev.sched.runtime.solve.Control;
import org.jspecify.annotations.Nullable;

/**
 * An LP solved by ojAlgo, afresh each time. Its word is never taken: "optimal" needs a feasible
 * point and duals that bound it, "infeasible" a Farkas ray, and "unbounded" a point and a ray.
 */
final class OjAlgoSession extends LpSession {
  private double @Nullable [] ray;

  OjAlgoSession(LinearProgram program) {
    super(program);
  }

  @Override
  public LpSolution solve(Control control, int iterationLimit) {
    ray = null;
    if (DualBound.hasCrossedBounds(program)) {
      return LpSolution.without(State.INFEASIBLE, 0);
    }
    boolean diagnosed = false;
    for (OjAlgoSimplex method : OjAlgoSimplex.values()) {
      LpSolution solution = method.solve(program, control, iterationLimit);
      if (solution.isOptimal() || solution.state() == State.LIMIT) {
        return solution;
      }
      if (!diagnosed) {
        diagnosed = true;
        State state = diagnose(control);
        if (state != State.FAILED) {
          return LpSolution.without(state, 0);
        }
      }
    }
    return LpSolution.without(control.shouldStop() ? State.LIMIT : State.FAILED, 0);
  }

  private State diagnose(Control control) {
    LinearProgram elastic = Elastic.of(program);
    for (OjAlgoSimplex method : OjAlgoSimplex.values()) {
      LpSolution least = method.solve(elastic, control, Integer.MAX_VALUE);
      if (!least.isOptimal()) {
        continue;
      }
      if (DualBound.showsInfeasible(program, least.duals())) {
        ray = least.duals();
        return State.INFEASIBLE;
      }
      boolean escapes =
          least.objective() <= 1e-9
              && hasOpenColumn()
              && Recession.ray(new OjAlgoBackend(), program, control) != null;
      return escapes ? State.UNBOUNDED : State.FAILED;
    }
    return State.FAILED;
  }

  private boolean hasOpenColumn() {
    for (int column = 0; column < program.columns(); column++) {
      if (Double.isInfinite(program.upper(column) - program.lower(column))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public @Nullable Basis basis() {
    return null;
  }

  @Override
  public void setBasis(Basis basis) {}

  @Override
  public double @Nullable [] farkasRay(Control control) {
    return ray;
  }

  @Override
  public void close() {}
}
