package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.function.IntPredicate;

/** Improves a schedule by deciding the integers of one window after another afresh. */
final class Sweep {
  private Sweep() {}

  /** A point no worse than the given one. The windows overlap by half. */
  static double[] improve(
      Staged staged, double[] start, int length, Subproblems subproblems, Control control) {
    LinearProgram whole = staged.program;
    double[] point = start.clone();
    int stride = (length + 1) / 2;
    for (int from = 0; from + stride < staged.periods() && !control.shouldStop(); from += stride) {
      int to = from + length;
      // A margin of free continuous columns lets the states rejoin the rest of the schedule.
      int[] free =
          Arrays.stream(
                  staged.freeColumns(
                      Math.max(0, from - stride), Math.min(staged.periods(), to + stride)))
              .filter(isOpen(staged, from, to))
              .toArray();
      Piece window = Piece.cut(whole, staged.rowsOf(free), free, point).costing(whole::cost);
      double[] before = window.take(point);
      MilpSolution solution = subproblems.search(window.program(), stride, before, control);
      if (solution.point() != null && solution.objective() < window.program().objective(before)) {
        window.put(solution.point(), point);
      }
    }
    return point;
  }

  private static IntPredicate isOpen(Staged staged, int from, int to) {
    return column -> {
      int period = staged.columnPeriod(column);
      return !staged.program.isInteger(column)
          || period == Staged.TIMELESS
          || (period >= from && period < to);
    };
  }
}
