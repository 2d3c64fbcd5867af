package dev.sched.runtime.lp;

/**
 * Rounds the integer columns that can be rounded at no cost and with no row broken, such as the
 * switch of a battery that is only charging. Branching on those would prove nothing.
 */
public final class FreeRounding {
  private final LinearProgram program;
  private final SparseMatrix byColumn;

  public FreeRounding(LinearProgram program, SparseMatrix byColumn) {
    this.program = program;
    this.byColumn = byColumn;
  }

  /** A copy of the point with those columns rounded; rows may be missed by the tolerance. */
  public double[] apply(double[] point, double tolerance) {
    double[] rounded = point.clone();
    for (int column : program.integerColumns()) {
      double value = point[column];
      double near = Math.rint(value);
      if (Math.abs(value - near) > tolerance && !moves(rounded, column, near, tolerance)) {
        moves(rounded, column, near + Math.signum(value - near), tolerance);
      }
    }
    return rounded;
  }

  private boolean moves(double[] point, int column, double target, double tolerance) {
    double shift = target - point[column];
    if (program.cost(column) * shift > 0
        || target < program.lower(column)
        || target > program.upper(column)) {
      return false;
    }
    for (int at = byColumn.starts()[column]; at < byColumn.starts()[column + 1]; at++) {
      Row row = program.row(byColumn.indices()[at]);
      double change = shift * byColumn.values()[at];
      double room = change > 0 ? row.upper() : -row.lower();
      if (Double.isFinite(room)
          && (row.lower() == row.upper()
              || Math.signum(change) * (row.activity(point) + change) > room + tolerance)) {
        return false;
      }
    }
    point[column] = target;
    return true;
  }
}
