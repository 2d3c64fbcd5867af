package dev.sched.runtime.interior;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.SparseMatrix;
import dev.sched.runtime.ordering.MinimumDegree;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves (A D A' + E) y = b for changing diagonals D and E, by a sparse L D L' factorisation. Dense
 * rows come last. A dense column would fill the matrix, so it stays an unknown of its own, after
 * them, with the pivot -1 / D.
 */
final class NormalEquations {
  private static final int DENSE = 300;

  private final int rows;
  private final int size;
  private final int[] position;
  private final int[] rowAt;
  private final int[] denseColumns;

  /** A by column, with positions for row numbers, ascending. */
  private final SparseMatrix columns;

  private final SparseMatrix byRow;
  private final int[] denseAt;
  private final int[][] pattern;
  private final double[][] factor;
  private final double[] pivots;
  private final double[] work;

  private NormalEquations(LinearProgram program, SparseMatrix byColumn, int[] order, int[] dense) {
    rows = program.rows();
    size = rows + dense.length;
    rowAt = order;
    denseColumns = dense;
    position = new int[rows];
    IntStream.range(0, rows).forEach(at -> position[order[at]] = at);
    denseAt = new int[program.columns()];
    IntStream.range(0, dense.length).forEach(at -> denseAt[dense[at]] = rows + at);
    byRow = SparseMatrix.of(rows, at -> program.row(order[at]));
    columns =
        new SparseMatrix(
            byColumn.starts(), new int[byRow.values().length], new double[byRow.values().length]);
    int[] fill = byColumn.starts().clone();
    for (int at = 0; at < rows; at++) {
      for (int entry = byRow.starts()[at]; entry < byRow.starts()[at + 1]; entry++) {
        int slot = fill[byRow.indices()[entry]]++;
        columns.indices()[slot] = at;
        columns.values()[slot] = byRow.values()[entry];
      }
    }
    pattern = new int[size][];
    factor = new double[size][];
    pivots = new double[size];
    work = new double[size];
    analyse();
  }

  /** The system of a program's matrix, or null if one factorisation takes more multiplications. */
  static @Nullable NormalEquations of(LinearProgram program, double mostWork) {
    SparseMatrix matrix = SparseMatrix.byColumn(program);
    int[] starts = matrix.starts();
    int[] dense =
        IntStream.range(0, program.columns())
            .filter(column -> starts[column + 1] - starts[column] > DENSE)
            .toArray();
    int[][] cliques =
        IntStream.range(0, program.columns())
            .filter(column -> starts[column + 1] - starts[column] <= DENSE)
            .mapToObj(
                column ->
                    Arrays.stream(matrix.indices(), starts[column], starts[column + 1])
                        .filter(row -> program.row(row).size() <= DENSE)
                        .toArray())
            .toArray(int[][]::new);
    int[] order = MinimumDegree.ofCliques(program.rows(), cliques, mostWork);
    int[] longRows = Arrays.stream(order).filter(row -> program.row(row).size() > DENSE).toArray();
    if (order.length == 0 || dense.length + longRows.length > 4 * DENSE) {
      return null;
    }
    IntStream shortRows = Arrays.stream(order).filter(row -> program.row(row).size() <= DENSE);
    return new NormalEquations(
        program, matrix, IntStream.concat(shortRows, Arrays.stream(longRows)).toArray(), dense);
  }

  /** Finds each column's pattern: its own entries, and those of its children in the tree. */
  private void analyse() {
    int[] firstChild = new int[size];
    int[] sibling = new int[size];
    int[] markedBy = new int[size];
    int[] found = new int[size];
    Arrays.fill(firstChild, -1);
    Arrays.fill(markedBy, -1);
    for (int at = 0; at < size; at++) {
      int count = 0;
      markedBy[at] = at;
      for (int entry = rowStart(at); entry < rowStart(at + 1); entry++) {
        int column = byRow.indices()[entry];
        if (denseAt[column] > 0) {
          count = collect(denseAt, column, column + 1, at, markedBy, found, count);
        } else if (columns.indices()[columns.starts()[column]] == at) {
          count =
              collect(
                  columns.indices(),
                  columns.starts()[column],
                  columns.starts()[column + 1],
                  at,
                  markedBy,
                  found,
                  count);
        }
      }
      for (int child = firstChild[at]; child >= 0; child = sibling[child]) {
        count = collect(pattern[child], 0, pattern[child].length, at, markedBy, found, count);
      }
      pattern[at] = Arrays.copyOf(found, count);
      factor[at] = new double[count];
      Arrays.sort(pattern[at]);
      if (count > 0) {
        sibling[at] = firstChild[pattern[at][0]];
        firstChild[pattern[at][0]] = at;
      }
    }
  }

  private int rowStart(int at) {
    return byRow.starts()[Math.min(at, rows)];
  }

  private static int collect(
      int[] source, int from, int to, int stamp, int[] markedBy, int[] found, int count) {
    int total = count;
    for (int at = from; at < to; at++) {
      if (markedBy[source[at]] != stamp) {
        markedBy[source[at]] = stamp;
        found[total++] = source[at];
      }
    }
    return total;
  }

  /** Factorises, left-looking, for D per column and E per row. */
  void factorise(double[] columnWeights, double[] rowWeights) {
    int[] waiting = new int[size];
    int[] next = new int[size];
    int[] cursor = new int[size];
    Arrays.fill(waiting, -1);
    for (int at = 0; at < size; at++) {
      assemble(at, columnWeights, rowWeights);
      double diagonal = work[at];
      for (int earlier = waiting[at]; earlier >= 0; ) {
        int[] indices = pattern[earlier];
        double[] values = factor[earlier];
        int from = cursor[earlier]++;
        double multiplier = values[from] * pivots[earlier];
        for (int entry = from; entry < indices.length; entry++) {
          work[indices[entry]] -= multiplier * values[entry];
        }
        int following = next[earlier];
        if (from + 1 < indices.length) {
          next[earlier] = waiting[indices[from + 1]];
          waiting[indices[from + 1]] = earlier;
        }
        earlier = following;
      }
      // A pivot lost in rounding belongs to a row that others imply; a huge one leaves the row out.
      pivots[at] = at >= rows || work[at] > 1e-14 * diagonal ? work[at] : 1e100;
      work[at] = 0;
      int[] indices = pattern[at];
      for (int entry = 0; entry < indices.length; entry++) {
        factor[at][entry] = work[indices[entry]] / pivots[at];
        work[indices[entry]] = 0;
      }
      if (indices.length > 0) {
        next[at] = waiting[indices[0]];
        waiting[indices[0]] = at;
      }
    }
  }

  private void assemble(int at, double[] columnWeights, double[] rowWeights) {
    work[at] = at < rows ? rowWeights[rowAt[at]] : -1 / columnWeights[denseColumns[at - rows]];
    int[] indices = columns.indices();
    double[] values = columns.values();
    for (int entry = rowStart(at); entry < rowStart(at + 1); entry++) {
      int column = byRow.indices()[entry];
      if (denseAt[column] > 0) {
        work[denseAt[column]] = byRow.values()[entry];
        continue;
      }
      double weight = columnWeights[column] * byRow.values()[entry];
      int first = columns.starts()[column];
      for (int other = columns.starts()[column + 1] - 1;
          other >= first && indices[other] >= at;
          other--) {
        work[indices[other]] += weight * values[other];
      }
    }
  }

  /** The solution for a right-hand side, one value per row. */
  double[] solve(double[] side) {
    double[] x = new double[size];
    for (int at = 0; at < rows; at++) {
      x[at] = side[rowAt[at]];
    }
    for (int at = 0; at < size; at++) {
      int[] indices = pattern[at];
      double[] values = factor[at];
      double value = x[at];
      for (int entry = 0; entry < indices.length; entry++) {
        x[indices[entry]] -= values[entry] * value;
      }
    }
    for (int at = size - 1; at >= 0; at--) {
      int[] indices = pattern[at];
      double[] values = factor[at];
      double value = x[at] / pivots[at];
      for (int entry = 0; entry < indices.length; entry++) {
        value -= values[entry] * x[indices[entry]];
      }
      x[at] = value;
    }
    double[] solution = new double[rows];
    Arrays.setAll(solution, row -> x[position[row]]);
    return solution;
  }
}
