package dev.sched.runtime.milp;

import dev.sched.runtime.lp.Row;

/**
 * A row that must hold wherever its condition does, and whose big-M is infinite or very large.
 *
 * @param condition a row over whole columns that either holds or misses its lower bound by 1
 * @param then has only an upper bound
 * @param bigM the row of the program that states this with a finite big-M, or -1 if none does
 */
public record Guard(Row condition, Row then, int bigM) {
  public boolean isActive(double[] point) {
    return condition.activity(point) > condition.lower() - 0.5;
  }

  /** The row that says that the condition fails. */
  public Row negation() {
    return condition.withBounds(Double.NEGATIVE_INFINITY, condition.lower() - 1);
  }

  /** The big-M row, given the largest activity of {@code then} where the condition fails. */
  public Row withLargest(double largest) {
    double excess = Math.max(0, largest - then.upper());
    Row row = then;
    for (int term = 0; term < condition.size(); term++) {
      int column = condition.columns()[term];
      row =
          row.withCoefficient(column, row.coefficient(column) + excess * condition.values()[term]);
    }
    return row.withBounds(Double.NEGATIVE_INFINITY, then.upper() + excess * condition.lower());
  }
}
