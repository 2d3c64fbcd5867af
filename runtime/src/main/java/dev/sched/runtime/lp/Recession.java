package dev.sched.runtime.lp;

import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Status;
import org.jspecify.annotations.Nullable;

/** Tells an unbounded program from an infeasible one, and finds the direction of escape. */
public final class Recession {
  private Recession() {}

  /** A direction in the unit box that keeps all rows and bounds and lowers the cost, or null. */
  public static double @Nullable [] ray(LpBackend backend, LinearProgram program, Control control) {
    double largestCost = Double.MIN_NORMAL;
    for (int column = 0; column < program.columns(); column++) {
      if (Double.isInfinite(program.upper(column) - program.lower(column))) {
        largestCost = Math.max(largestCost, Math.abs(program.cost(column)));
      }
    }
    LinearProgram cone = new LinearProgram();
    for (int column = 0; column < program.columns(); column++) {
      double lower = Double.isFinite(program.lower(column)) ? 0 : -1;
      double upper = Double.isFinite(program.upper(column)) ? 0 : 1;
      cone.addColumn(lower == upper ? 0 : program.cost(column) / largestCost, lower, upper);
    }
    for (int number = 0; number < program.rows(); number++) {
      Row row = program.row(number);
      cone.addRow(row.withBounds(atOrigin(row.lower()), atOrigin(row.upper())));
    }
    try (LpSession session = backend.open(cone)) {
      session.setTolerance(1e-10);
      LpSolution solution = session.solve(control);
      return solution.isOptimal() && solution.objective() < -1e-9 ? solution.values() : null;
    }
  }

  /** The answer for a MILP whose relaxation is infeasible or unbounded. */
  public static MilpSolution decide(LpBackend backend, LinearProgram program, Control control) {
    LinearProgram costless = withoutCosts(program);
    MilpSolution any =
        backend.solve(costless, MilpRequest.ofGap(1), control.part(control.secondsLeft()));
    double[] point = any.point();
    if (point == null) {
      return any.status() == Status.INFEASIBLE
          ? any
          : MilpSolution.unknown(Double.NEGATIVE_INFINITY, any.nodes());
    }
    // With rational data, a feasible MILP is unbounded if its relaxation is (Meyer, 1974).
    Status status = ray(backend, program, control) == null ? Status.FEASIBLE : Status.UNBOUNDED;
    return new MilpSolution(
        status, point, program.objective(point), Double.NEGATIVE_INFINITY, any.nodes());
  }

  public static boolean hasCosts(LinearProgram program) {
    for (int column = 0; column < program.columns(); column++) {
      if (program.cost(column) != 0) {
        return true;
      }
    }
    return false;
  }

  static LinearProgram withoutCosts(LinearProgram program) {
    LinearProgram costless = program.copy();
    for (int column = 0; column < program.columns(); column++) {
      costless.setCost(column, 0);
    }
    return costless;
  }

  private static double atOrigin(double bound) {
    return Double.isFinite(bound) ? 0 : bound;
  }
}
