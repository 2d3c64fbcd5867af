package dev.sched.runtime.lp;

import dev.sched.runtime.solve.Control;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An LP that is changed and solved again, from its last basis where the back end has one.
 * Integrality is ignored. A session serves one thread at a time; sessions share nothing.
 */
public abstract class LpSession implements AutoCloseable {
  protected final LinearProgram program;

  protected LpSession(LinearProgram program) {
    this.program = program.copy();
  }

  /** The program as it stands. Change it only through this session. */
  public final LinearProgram program() {
    return program;
  }

  public void setBounds(int column, double lower, double upper) {
    program.setBounds(column, lower, upper);
  }

  /** Sets the bounds of the first {@code lowers.length} columns. */
  public void setBounds(double[] lowers, double[] uppers) {
    for (int column = 0; column < lowers.length; column++) {
      program.setBounds(column, lowers[column], uppers[column]);
    }
  }

  public void setCost(int column, double cost) {
    program.setCost(column, cost);
  }

  /** Sets the costs of the first {@code costs.length} columns. */
  public void setCosts(double[] costs) {
    for (int column = 0; column < costs.length; column++) {
      program.setCost(column, costs[column]);
    }
  }

  public final void setOffset(double offset) {
    program.setOffset(offset);
  }

  public void setRowBounds(int row, double lower, double upper) {
    program.setRow(row, program.row(row).withBounds(lower, upper));
  }

  public void setCoefficient(int row, int column, double value) {
    program.setRow(row, program.row(row).withCoefficient(column, value));
  }

  /** Adds a row and returns its number. Many rows are cheaper in one {@link #addRows}. */
  public final int addRow(Row row) {
    addRows(List.of(row));
    return program.rows() - 1;
  }

  public void addRows(List<Row> rows) {
    rows.forEach(program::addRow);
  }

  /** Adds a column with coefficients in different existing rows, and returns its number. */
  public int addColumn(double cost, double lower, double upper, int[] rows, double[] values) {
    int column = program.addColumn(cost, lower, upper);
    for (int entry = 0; entry < rows.length; entry++) {
      program.setRow(rows[entry], program.row(rows[entry]).withCoefficient(column, values[entry]));
    }
    return column;
  }

  /** Deletes rows; the others keep their order. */
  public void deleteRows(int[] rows) {
    program.deleteRows(rows);
  }

  /** Deletes columns; the others keep their order. */
  public void deleteColumns(int[] columns) {
    program.deleteColumns(columns);
  }

  public final LpSolution solve(Control control) {
    return solve(control, Integer.MAX_VALUE);
  }

  public abstract LpSolution solve(Control control, int iterationLimit);

  /** The last basis, or null if there is none or the back end keeps none. */
  public abstract @Nullable Basis basis();

  /** Starts from a basis. Rows added since are taken as basic; a misfit is repaired or ignored. */
  public abstract void setBasis(Basis basis);

  /** After INFEASIBLE, row multipliers for {@link DualBound#provesInfeasible}, if any are found. */
  public abstract double @Nullable [] farkasRay(Control control);

  /** Asks for the primal simplex, which suits a run of changes to the costs alone. */
  public void preferPrimal(boolean primal) {}

  /** Asks for cheap starts rather than few iterations, which suits many short solves. */
  public void preferShortSolves() {}

  /** Sets the primal and dual feasibility tolerance, 1e-7 at first and no less than 1e-10. */
  public void setTolerance(double tolerance) {}

  /**
   * A bound safe from round-off, for the solve that just ended: +infinity if infeasibility is
   * proven, -infinity if nothing is.
   */
  public final double safeBound(LpSolution solution, Control control) {
    if (solution.state() != LpSolution.State.INFEASIBLE) {
      return DualBound.of(program, solution.duals());
    }
    if (DualBound.hasCrossedBounds(program)) {
      return Double.POSITIVE_INFINITY;
    }
    double[] ray = farkasRay(control);
    boolean proven = ray != null && DualBound.provesInfeasible(program, ray);
    return proven ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
  }

  @Override
  public abstract void close();
}
