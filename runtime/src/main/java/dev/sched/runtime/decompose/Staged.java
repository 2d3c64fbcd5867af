package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.lp.SparseMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A program laid out in time. Periods are the distinct stages, numbered from 0. A row belongs to
 * the period of its last column, unless it is a budget: a sum over much of the horizon.
 */
final class Staged {
  /** The period of a column that belongs to no one time, and of a budget row. */
  static final int TIMELESS = -1;

  /** A row or a column that touches this many periods is no local matter. */
  static final int WIDE = 12;

  private static final int LONGEST_HOLD = 100;
  private static final int LONGEST_LOCAL_ROW = 400;

  final LinearProgram program;
  final SparseMatrix byColumn;
  private final int periods;
  private final int[] columnPeriods;
  private final int[] rowPeriods;
  private final Index columns;
  private final Index rows;

  /** Items sorted by period, the timeless first. */
  private record Index(int[] starts, int[] items) {
    static Index of(int[] periodOf, int periods) {
      int[] starts = new int[periods + 2];
      for (int period : periodOf) {
        starts[period + 2]++;
      }
      Arrays.parallelPrefix(starts, Integer::sum);
      int[] next = starts.clone();
      int[] items = new int[periodOf.length];
      for (int item = 0; item < items.length; item++) {
        items[next[periodOf[item] + 1]++] = item;
      }
      return new Index(starts, items);
    }

    int[] between(int from, int to) {
      return Arrays.copyOfRange(items, starts[from + 1], starts[to + 1]);
    }
  }

  Staged(LinearProgram program, int[] stages) {
    this.program = program;
    byColumn = SparseMatrix.byColumn(program);
    int[] distinct =
        Arrays.stream(stages).filter(stage -> stage >= 0).sorted().distinct().toArray();
    periods = Math.max(1, distinct.length);
    columnPeriods =
        Arrays.stream(stages)
            .map(stage -> stage < 0 ? TIMELESS : Arrays.binarySearch(distinct, stage))
            .toArray();
    for (int column = 0; column < stages.length; column++) {
      columnPeriods[column] = outlastsItsPeriod(column) ? TIMELESS : columnPeriods[column];
    }
    rowPeriods =
        IntStream.range(0, program.rows()).map(row -> periodOf(program.row(row))).toArray();
    columns = Index.of(columnPeriods, periods);
    rows = Index.of(rowPeriods, periods);
  }

  int periods() {
    return periods;
  }

  /** How many periods back the rows of a typical period look. */
  int reach() {
    int[] reaches = new int[periods];
    for (int row : rows(0, periods)) {
      for (int column : program.row(row).columns()) {
        int back = columnPeriods[column] == TIMELESS ? 0 : rowPeriods[row] - columnPeriods[column];
        reaches[rowPeriods[row]] = Math.max(reaches[rowPeriods[row]], back);
      }
    }
    Arrays.sort(reaches);
    return reaches[periods / 2];
  }

  int columnPeriod(int column) {
    return columnPeriods[column];
  }

  /** A column's place among those of its period. */
  int rank(int column) {
    int from = columns.starts()[columnPeriods[column] + 1];
    return Arrays.binarySearch(
            columns.items(), from, columns.starts()[columnPeriods[column] + 2], column)
        - from;
  }

  int rowPeriod(int row) {
    return rowPeriods[row];
  }

  /** The columns of the periods from one up to another; the first may be {@link #TIMELESS}. */
  int[] columns(int from, int to) {
    return columns.between(from, to);
  }

  /** The rows of the periods from one up to another; the first may be {@link #TIMELESS}. */
  int[] rows(int from, int to) {
    return rows.between(from, to);
  }

  /** The columns of the periods from one up to another, and the timeless ones that they meet. */
  int[] freeColumns(int from, int to) {
    int[] own = columns(from, to);
    if (columns(TIMELESS, 0).length == 0) {
      return own;
    }
    IntStream met =
        Arrays.stream(rowsOf(own)).flatMap(row -> Arrays.stream(program.row(row).columns()));
    IntStream timeless =
        from == 0
            ? Arrays.stream(columns(TIMELESS, 0))
            : met.filter(column -> columnPeriods[column] == TIMELESS).distinct();
    return IntStream.concat(Arrays.stream(own), timeless).toArray();
  }

  int[] budgets() {
    return rows(TIMELESS, 0);
  }

  /** The rows in which any of the columns stands, ascending. */
  int[] rowsOf(int[] someColumns) {
    BitSet found = new BitSet();
    for (int column : someColumns) {
      for (int at = byColumn.starts()[column]; at < byColumn.starts()[column + 1]; at++) {
        found.set(byColumn.indices()[at]);
      }
    }
    return found.stream().toArray();
  }

  /** A column's cost, less the prices of those of its rows that pass the test. */
  double priced(int column, double cost, double[] duals, IntPredicate test) {
    double net = cost;
    for (int at = byColumn.starts()[column]; at < byColumn.starts()[column + 1]; at++) {
      int row = byColumn.indices()[at];
      net -= duals[row] != 0 && test.test(row) ? duals[row] * byColumn.values()[at] : 0;
    }
    return net;
  }

  /** Whether a column limits many earlier periods, as a peak does, or is held for very long. */
  private boolean outlastsItsPeriod(int column) {
    int from = byColumn.starts()[column];
    int to = byColumn.starts()[column + 1];
    if (to - from < WIDE) {
      return false;
    }
    BitSet met = new BitSet();
    int earliest = Math.max(0, columnPeriods[column] - 4 * LONGEST_LOCAL_ROW);
    for (int at = from; at < to; at++) {
      int last = earliest;
      for (int other : program.row(byColumn.indices()[at]).columns()) {
        last = other == column ? last : Math.max(last, columnPeriods[other]);
      }
      met.set(last - earliest);
    }
    return met.cardinality() >= LONGEST_HOLD
        || met.get(0, Math.max(0, columnPeriods[column] - earliest)).cardinality() >= WIDE;
  }

  private int periodOf(Row row) {
    int first = periods;
    int last = 0;
    for (int column : row.columns()) {
      int period = columnPeriods[column];
      first = period == TIMELESS ? first : Math.min(first, period);
      last = Math.max(last, period);
    }
    int span = Math.max(WIDE, Math.min(periods / 3, LONGEST_LOCAL_ROW));
    boolean budget =
        last - first >= span
            && Arrays.stream(row.columns()).map(column -> columnPeriods[column]).distinct().count()
                >= span;
    return budget ? TIMELESS : last;
  }
}
