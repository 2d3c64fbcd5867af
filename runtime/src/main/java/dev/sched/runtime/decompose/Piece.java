package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;

/**
 * Some rows and columns of a program, as a program of their own.
 *
 * @param columns the whole program's number for each column, ascending
 * @param rows the whole program's number for each row
 */
record Piece(int[] columns, int[] rows, LinearProgram program) {
  /** The rows, with every column that stands in them and the given ones; all costs are 0. */
  static Piece around(LinearProgram whole, int[] rows, int[] ownColumns) {
    BitSet used = new BitSet();
    Arrays.stream(ownColumns).forEach(used::set);
    for (int row : rows) {
      for (int column : whole.row(row).columns()) {
        used.set(column);
      }
    }
    return cut(whole, rows, used.stream().toArray(), new double[0]);
  }

  /** The rows over the given columns alone, with the others fixed at the point; all costs are 0. */
  static Piece cut(LinearProgram whole, int[] rows, int[] freeColumns, double[] point) {
    int[] columns = freeColumns.clone();
    Arrays.sort(columns);
    LinearProgram program = new LinearProgram();
    for (int column : columns) {
      program.setInteger(
          program.addColumn(0, whole.lower(column), whole.upper(column)), whole.isInteger(column));
    }
    for (int number : rows) {
      Row row = whole.row(number);
      int[] local = new int[row.size()];
      double[] values = new double[row.size()];
      double fixed = 0;
      int size = 0;
      for (int term = 0; term < row.size(); term++) {
        int at = Arrays.binarySearch(columns, row.columns()[term]);
        if (at < 0) {
          fixed += row.values()[term] * point[row.columns()[term]];
        } else {
          local[size] = at;
          values[size++] = row.values()[term];
        }
      }
      program.addRow(
          new Row(
              Arrays.copyOf(local, size),
              Arrays.copyOf(values, size),
              row.lower() - fixed,
              row.upper() - fixed));
    }
    return new Piece(columns, rows, program);
  }

  /** Sets each column's cost, given its number in the whole program. */
  Piece costing(IntToDoubleFunction cost) {
    for (int column = 0; column < columns.length; column++) {
      program.setCost(column, cost.applyAsDouble(columns[column]));
    }
    return this;
  }

  /** This piece's part of a point of the whole program. */
  double[] take(double[] whole) {
    return Arrays.stream(columns).mapToDouble(column -> whole[column]).toArray();
  }

  /** Writes a point of this piece into a point of the whole program. */
  void put(double[] local, double[] whole) {
    for (int column = 0; column < columns.length; column++) {
      whole[columns[column]] = local[column];
    }
  }
}
