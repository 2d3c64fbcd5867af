package dev.sched.runtime.local;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import java.util.Arrays;
import java.util.List;

/**
 * The bounds of one solve. A row with one moving variable becomes a bound, so that a unit that is
 * off is exactly off, and no row is left without an interior for that reason.
 */
final class Region {
  private static final int PASSES = 4;
  private static final double NO_WIDTH = 1e-11;

  /** The bounds of each unknown, by node. */
  final double[] lower;

  final double[] upper;

  /** The bounds of each row; none on a row that is not in force. */
  final double[] rowLower;

  final double[] rowUpper;

  /** Whether a node can move. */
  final boolean[] moving;

  private final Structure structure;
  private final Graph graph;
  private final int[] lowerRow;
  private final int[] upperRow;

  Region(Structure structure) {
    this.structure = structure;
    graph = structure.graph;
    lower = new double[graph.size()];
    upper = new double[graph.size()];
    moving = new boolean[graph.size()];
    lowerRow = new int[graph.size()];
    upperRow = new int[graph.size()];
    rowLower = new double[structure.rows.length];
    rowUpper = new double[structure.rows.length];
  }

  /** Sets up the box, moves the point into it, and returns false if it is plainly infeasible. */
  boolean enter(double[] least, double[] most, double[] point, SmoothModel model) {
    Arrays.fill(lowerRow, -1);
    Arrays.fill(upperRow, -1);
    for (int node : structure.unknowns) {
      boolean variable = graph.op(node) == Op.VARIABLE;
      lower[node] = variable ? least[graph.variable(node)] : Double.NEGATIVE_INFINITY;
      upper[node] = variable ? most[graph.variable(node)] : Double.POSITIVE_INFINITY;
    }
    settle(point, model);
    openRows(model.values);
    boolean fixedMore = true;
    for (int pass = 0; pass < PASSES && fixedMore; pass++) {
      fixedMore = false;
      for (int row = 0; row < structure.firstPieceRow; row++) {
        if (isInForce(row) && !absorb(row, model.values)) {
          return false;
        }
      }
      for (int node : structure.unknowns) {
        fixedMore |= moving[node] && isFixed(node);
      }
      settle(point, model);
    }
    return true;
  }

  boolean isInForce(int row) {
    return rowLower[row] > Double.NEGATIVE_INFINITY || rowUpper[row] < Double.POSITIVE_INFINITY;
  }

  /** Puts the rows of the kinks' present pieces in force. */
  void confine(Kinks kinks) {
    Arrays.fill(rowLower, structure.firstPieceRow, rowLower.length, Double.NEGATIVE_INFINITY);
    Arrays.fill(rowUpper, structure.firstPieceRow, rowUpper.length, Double.POSITIVE_INFINITY);
    kinks.confine(rowLower, rowUpper);
    for (int node : structure.unknowns) {
      int row = structure.pieceRow[node];
      Arrays.fill(rowUpper, row, row + graph.arity(node), 0);
    }
    for (int row = structure.firstPieceRow; row < rowLower.length; row++) {
      Affine form = structure.rows[row];
      if (!moving[form.node(form.size() - 1)]) {
        release(row);
      }
    }
  }

  /** Hands the force on each bound to the row that the bound came from. */
  void creditBounds(double[] adjoints, double[] multipliers) {
    for (int node : structure.unknowns) {
      int row = adjoints[node] > 0 ? lowerRow[node] : upperRow[node];
      for (int term = 0; row >= 0 && term < structure.rows[row].size(); term++) {
        if (structure.rows[row].node(term) == node) {
          multipliers[row] -= adjoints[node] / structure.rows[row].coefficient(term);
        }
      }
    }
  }

  private void openRows(double[] values) {
    List<Constraint> constraints = structure.problem.constraints();
    for (int row = 0; row < structure.firstPieceRow; row++) {
      release(row);
      if (row >= structure.firstDomainRow) {
        rowLower[row] = 0;
      } else if (constraints.get(row).guard().value(values) >= 0.5) {
        rowLower[row] = constraints.get(row).lower();
        rowUpper[row] = constraints.get(row).upper();
      }
    }
  }

  private boolean absorb(int row, double[] values) {
    Affine form = structure.rows[row];
    int single = -1;
    double rest = 0;
    double size = 1;
    for (int term = 0; term < form.size(); term++) {
      int node = form.node(term);
      if (!moving[node]) {
        rest += form.coefficient(term) * values[node];
        size = Math.max(size, Math.abs(form.coefficient(term) * values[node]));
      } else if (single >= 0 || graph.op(node) != Op.VARIABLE) {
        return true;
      } else {
        single = term;
      }
    }
    double least = rowLower[row] - rest;
    double most = rowUpper[row] - rest;
    release(row);
    if (single < 0 || !Double.isFinite(rest)) {
      return Double.isFinite(rest) && Math.max(least, -most) <= LocalSolver.TOLERANCE * size;
    }
    double weight = form.coefficient(single);
    return tighten(
        form.node(single),
        (weight > 0 ? least : most) / weight,
        (weight > 0 ? most : least) / weight,
        row);
  }

  private boolean tighten(int node, double least, double most, int row) {
    double miss = Math.max(least - upper[node], lower[node] - most);
    if (least > lower[node]) {
      lower[node] = Math.min(least, upper[node]);
      lowerRow[node] = row;
    }
    if (most < upper[node]) {
      upper[node] = Math.max(most, lower[node]);
      upperRow[node] = row;
    }
    return miss <= LocalSolver.TOLERANCE * Math.max(1, Math.abs(lower[node]));
  }

  private void settle(double[] point, SmoothModel model) {
    for (int node = 0; node < graph.size(); node++) {
      moving[node] = false;
      if (graph.op(node) == Op.VARIABLE && structure.free[node]) {
        int variable = graph.variable(node);
        point[variable] = Math.max(lower[node], Math.min(upper[node], point[variable]));
        moving[node] = !isFixed(node);
      }
      for (int position = 0; position < graph.arity(node); position++) {
        moving[node] |= moving[graph.operand(node, position)];
      }
    }
    model.load(point);
  }

  private boolean isFixed(int node) {
    double width = upper[node] - lower[node];
    return Double.isFinite(width) && width <= NO_WIDTH * Math.max(1, Math.abs(lower[node]));
  }

  private void release(int row) {
    rowLower[row] = Double.NEGATIVE_INFINITY;
    rowUpper[row] = Double.POSITIVE_INFINITY;
  }
}
