package dev.sched.runtime.lp;

import java.util.function.IntFunction;

/** Compressed lines: line i holds the entries from {@code starts[i]} to {@code starts[i + 1]}. */
public record SparseMatrix(int[] starts, int[] indices, double[] values) {
  /** The program's coefficients, one line a row. */
  public static SparseMatrix byRow(LinearProgram program) {
    return of(program.rows(), program::row);
  }

  /** The program's coefficients, one line a column. */
  public static SparseMatrix byColumn(LinearProgram program) {
    int[] starts = new int[program.columns() + 1];
    for (int row = 0; row < program.rows(); row++) {
      for (int column : program.row(row).columns()) {
        starts[column + 1]++;
      }
    }
    for (int column = 0; column < program.columns(); column++) {
      starts[column + 1] += starts[column];
    }
    int[] next = starts.clone();
    int[] indices = new int[starts[program.columns()]];
    double[] values = new double[indices.length];
    for (int number = 0; number < program.rows(); number++) {
      Row row = program.row(number);
      for (int term = 0; term < row.size(); term++) {
        int at = next[row.columns()[term]]++;
        indices[at] = number;
        values[at] = row.values()[term];
      }
    }
    return new SparseMatrix(starts, indices, values);
  }

  /** The rows, one a line. */
  public static SparseMatrix of(int count, IntFunction<Row> rows) {
    int[] starts = new int[count + 1];
    for (int row = 0; row < count; row++) {
      starts[row + 1] = starts[row] + rows.apply(row).size();
    }
    int[] indices = new int[starts[count]];
    double[] values = new double[indices.length];
    for (int number = 0; number < count; number++) {
      Row row = rows.apply(number);
      System.arraycopy(row.columns(), 0, indices, starts[number], row.size());
      System.arraycopy(row.values(), 0, values, starts[number], row.size());
    }
    return new SparseMatrix(starts, indices, values);
  }
}
