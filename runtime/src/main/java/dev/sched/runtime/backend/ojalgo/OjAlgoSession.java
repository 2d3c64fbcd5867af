package dev.sched.runtime.backend.ojalgo;

import dev.sched.runtime.interior.InteriorPoint;
import dev.sched.runtime.lp.Basis;
import dev.sched.runtime.lp.DualBound;
import dev.sched.runtime.lp.Elastic;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.LpSolution.State;
import dev.sched.runtime.lp.Recession;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An LP solved by ojAlgo, afresh each time. Its word is never taken: "optimal" needs a feasible
 * point and duals that bound it, "infeasible" a Farkas ray, and "unbounded" a point and a ray.
 */
final class OjAlgoSession extends LpSession {
  /** Past this size, ojAlgo gets only what an interior point leaves undecided. */
  private static final int DIRECT_ROWS = 250;

  private static final int FACE_ROUNDS = 4;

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
    LpSolution shortcut = program.rows() > DIRECT_ROWS ? fromInterior(control) : null;
    if (shortcut != null) {
      return shortcut;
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

  /**
   * A vertex of the face that an interior point ends on, if that point's duals prove it optimal.
   */
  private @Nullable LpSolution fromInterior(Control control) {
    InteriorPoint.Estimate estimate =
        InteriorPoint.solve(program, 1e-9, Double.POSITIVE_INFINITY, control).orElse(null);
    if (estimate == null) {
      return null;
    }
    if (estimate.bound() == Double.POSITIVE_INFINITY) {
      ray = estimate.duals();
      return LpSolution.without(State.INFEASIBLE, 0);
    }
    double[] vertex = vertexNear(estimate.values(), control);
    for (double[] point : List.of(vertex, estimate.values())) {
      double objective = program.objective(point);
      if (program.violation(point) <= 1e-7
          && objective - estimate.bound() <= 1e-7 * Math.max(1, Math.abs(objective))) {
        return new LpSolution(
            State.OPTIMAL,
            objective,
            point,
            estimate.duals(),
            program.reducedCosts(estimate.duals()),
            0);
      }
    }
    return null;
  }

  /** Fixes the columns that rest at a bound, and brings in a slack row only once it is broken. */
  private double[] vertexNear(double[] inner, Control control) {
    LinearProgram face = program.copy();
    for (int column = 0; column < program.columns(); column++) {
      double below = inner[column] - program.lower(column);
      double above = program.upper(column) - inner[column];
      if (Math.min(below, above) < 1e-6) {
        double bound = below < above ? program.lower(column) : program.upper(column);
        face.setBounds(column, bound, bound);
      }
    }
    for (int number = 0; number < program.rows(); number++) {
      Row row = program.row(number);
      if (Math.min(row.activity(inner) - row.lower(), row.upper() - row.activity(inner)) > 1e-3) {
        face.setRow(number, row.withBounds(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
      }
    }
    for (int round = 0; round < FACE_ROUNDS; round++) {
      LpSolution vertex = OjAlgoSimplex.DUAL_TABLEAU.solve(face, control, Integer.MAX_VALUE);
      if (!vertex.isOptimal()) {
        break;
      }
      if (program.violation(vertex.values()) <= 1e-7) {
        return vertex.values();
      }
      for (int number = 0; number < program.rows(); number++) {
        if (program.row(number).violation(vertex.values()) > 0) {
          face.setRow(number, program.row(number));
        }
      }
    }
    return inner;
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
