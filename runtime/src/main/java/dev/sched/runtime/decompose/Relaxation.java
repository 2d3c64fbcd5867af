package dev.sched.runtime.decompose;

import dev.sched.runtime.interior.InteriorPoint;
import dev.sched.runtime.lp.DualBound;
import dev.sched.runtime.lp.FreeRounding;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A point and row prices at or near the optimum of the LP relaxation, and the bound they prove. */
record Relaxation(double[] values, double[] duals, double bound) {
  private static final double WHOLE = 0.02;

  /**
   * Solves a program's relaxation well enough for the MILP's gap; null if nothing comes of it. Past
   * the cutoff, only the bound has meaning.
   */
  static @Nullable Relaxation of(
      LinearProgram program, LpBackend backend, double gap, double cutoff, Control control) {
    double accuracy = Math.max(1e-7, Math.min(1e-4, gap / 50));
    Optional<InteriorPoint.Estimate> estimate =
        InteriorPoint.solve(program, accuracy, cutoff, control);
    if (estimate.isPresent()) {
      return new Relaxation(
          estimate.get().values(), estimate.get().duals(), estimate.get().bound());
    }
    try (LpSession session = backend.open(program)) {
      return of(session.solve(control));
    }
  }

  static @Nullable Relaxation of(LpSolution solution) {
    boolean known = solution.isOptimal() || solution.state() == LpSolution.State.INFEASIBLE;
    return known ? new Relaxation(solution.values(), solution.duals(), solution.objective()) : null;
  }

  /** The number of integer columns that are fractional and cannot simply be rounded. */
  int fractions(Staged staged) {
    double[] rounded = new FreeRounding(staged.program, staged.byColumn).apply(values, WHOLE / 4);
    return (int)
        Arrays.stream(staged.program.integerColumns())
            .mapToDouble(column -> rounded[column])
            .filter(value -> Math.abs(value - Math.rint(value)) > WHOLE)
            .count();
  }

  /** The program with the integer bounds that every point below the cutoff keeps to. */
  LinearProgram narrowed(LinearProgram program, double cutoff) {
    LinearProgram narrowed = program.copy();
    double room = cutoff - DualBound.tolerant(program, duals) + 1e-6 * (1 + Math.abs(cutoff));
    double[] reduced = program.reducedCosts(duals);
    for (int column : program.integerColumns()) {
      double steps = Math.floor(room / Math.abs(reduced[column]));
      double lower = program.lower(column);
      double upper = program.upper(column);
      if (steps >= 0
          && steps < upper - lower
          && Double.isFinite(reduced[column] > 0 ? lower : upper)) {
        narrowed.setBounds(
            column,
            reduced[column] > 0 ? lower : upper - steps,
            reduced[column] > 0 ? lower + steps : upper);
      }
    }
    return narrowed;
  }
}
