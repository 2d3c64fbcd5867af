package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.DualBound;
import dev.sched.runtime.lp.LinearProgram;
import java.util.stream.IntStream;

/** A point and row prices at or near the optimum of the LP relaxation, and the bound they prove. */
record Relaxation(double[] values, double[] duals, double bound) {
  private static final double WHOLE = 0.02;

  boolean isFractional(LinearProgram program, int column) {
    return program.isInteger(column)
        && Math.abs(values[column] - Math.rint(values[column])) > WHOLE;
  }

  int fractions(LinearProgram program) {
    return (int)
        IntStream.range(0, values.length).filter(column -> isFractional(program, column)).count();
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
