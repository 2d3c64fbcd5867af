package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import org.jspecify.annotations.Nullable;

/**
 * Builds a schedule window by window. The past is fixed, the window's integers are decided, a
 * look-ahead stays relaxed, and beyond it the future keeps to the relaxation's point: a window that
 * asks more or less of the future pays the row's dual price, and a premium.
 */
final class RollingDive {
  private static final int RETREATS = 3;
  private static final double NARROW_PREMIUM = 0.02;
  private static final double WIDE_PREMIUM = 0.5;

  private final Staged staged;
  private final LinearProgram whole;
  private final double[] duals;
  private final double[] reference;
  private final int length;
  private final Subproblems subproblems;
  private final double[] point;
  private final double typicalCost;
  private int decided;
  private boolean stuck;

  RollingDive(Staged staged, Relaxation relaxation, int length, Subproblems subproblems) {
    this.staged = staged;
    this.whole = staged.program;
    this.duals = relaxation.duals();
    this.reference = relaxation.values();
    this.length = length;
    this.subproblems = subproblems;
    this.point = reference.clone();
    double turnover = 0;
    for (int column = 0; column < point.length; column++) {
      turnover += Math.abs(whole.cost(column) * point[column]);
    }
    typicalCost = turnover / staged.periods();
  }

  /** A feasible point, or null if the dive runs into a dead end or out of time. */
  double @Nullable [] run(Control control) {
    advance(staged.periods(), control);
    return stuck ? null : point;
  }

  /** Decides the windows that start before a period, and have not been decided yet. */
  void advance(int until, Control control) {
    for (; !stuck && decided < Math.min(until, staged.periods()); decided += length) {
      int retreat = 0;
      // After a dead end, some of the past is opened again and the look-ahead grows.
      while (!stuck
          && !decide(
              Math.max(0, decided - length * ((1 << retreat) - 1)),
              decided + length,
              length << retreat,
              control)) {
        stuck = ++retreat > RETREATS || control.shouldStop();
      }
    }
  }

  private boolean decide(int from, int to, int lookAhead, Control control) {
    int end = Math.min(staged.periods(), to + (lookAhead + 1) / 2);
    int[] free = staged.freeColumns(from, end);
    Piece window = Piece.cut(whole, staged.rowsOf(free), free, point).costing(whole::cost);
    LinearProgram program = window.program();
    for (int column = 0; column < window.columns().length; column++) {
      if (staged.columnPeriod(window.columns()[column]) >= to) {
        program.setInteger(column, false);
      }
    }
    for (int row = 0; row < window.rows().length; row++) {
      int period = staged.rowPeriod(window.rows()[row]);
      if (period == Staged.TIMELESS || period >= end) {
        soften(window, row, end);
      }
    }
    Control share =
        control.part(
            control.secondsLeft() * Math.min(1, 8.0 * (end - from) / (staged.periods() - from)));
    double[] found = subproblems.search(program, to - from, null, share).point();
    for (int column = 0; found != null && column < window.columns().length; column++) {
      int number = window.columns()[column];
      // The look-ahead is dropped: the next window's future must be the relaxation's again.
      if (staged.columnPeriod(number) < to) {
        point[number] = whole.isInteger(number) ? Math.rint(found[column]) : found[column];
      }
    }
    return found != null;
  }

  /** Lets the future's part of a row move, as far as its columns can. */
  private void soften(Piece window, int local, int end) {
    Row row = whole.row(window.rows()[local]);
    double rise = 0;
    double fall = 0;
    double size = 0;
    int first = Integer.MAX_VALUE;
    int last = 0;
    for (int term = 0; term < row.size(); term++) {
      int column = row.columns()[term];
      int period = staged.columnPeriod(column);
      double up = row.values()[term] * (whole.upper(column) - reference[column]);
      double down = row.values()[term] * (whole.lower(column) - reference[column]);
      rise += period >= end ? Math.max(0, Math.max(up, down)) : 0;
      fall -= period >= end ? Math.min(0, Math.min(up, down)) : 0;
      size +=
          Math.abs(Double.isFinite(up - down) ? up - down : row.values()[term] * reference[column]);
      first = period == Staged.TIMELESS ? first : Math.min(first, period);
      last = Math.max(last, period);
    }
    double dual = duals[window.rows()[local]];
    double premium = NARROW_PREMIUM * Math.abs(dual);
    if (last - first >= Staged.WIDE && last >= end && size > 0) {
      // The less future is left to make up for it, the dearer a deviation.
      double worth = Math.abs(dual) + 0.1 * typicalCost * (last - first) / size;
      premium += WIDE_PREMIUM * worth * Math.min(1, 4.0 / (last - end + 1));
    }
    LinearProgram program = window.program();
    Row softened =
        program.row(local).withCoefficient(program.addColumn(dual + premium, 0, rise), 1);
    program.setRow(local, softened.withCoefficient(program.addColumn(premium - dual, 0, fall), -1));
  }
}
