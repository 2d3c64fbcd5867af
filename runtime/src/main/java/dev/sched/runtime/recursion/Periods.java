package dev.sched.runtime.recursion;

import dev.sched.runtime.lp.LinearProgram;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * A program laid out in time, in which no period hands on more than one continuous column: its
 * level. A column is discrete if it is whole or fixed. A row belongs to the period of its last
 * column, and is mixed if it has a continuous one.
 */
final class Periods {
  static final int NO_LEVEL = -1;

  /** Past this, rounding could outgrow {@link Polyline#REACH}. */
  private static final double LARGEST = 1e6;

  private static final int MOST_VALUES = 256;

  final LinearProgram program;
  private final int count;
  private final int[] columnPeriods;
  private final int[] rowPeriods;
  private final boolean[] discrete;
  private final boolean[] mixed;
  private final int[] levels;

  private Periods(LinearProgram program, int[] stages) {
    this.program = program;
    int latest = 0;
    for (int stage : stages) {
      latest = Math.max(latest, stage);
    }
    int[] numbers = new int[latest + 1];
    for (int stage : stages) {
      numbers[Math.max(0, stage)] = 1;
    }
    int next = 0;
    for (int stage = 0; stage <= latest; stage++) {
      next += numbers[stage];
      numbers[stage] = next - 1;
    }
    count = next;
    columnPeriods = new int[stages.length];
    for (int column = 0; column < stages.length; column++) {
      columnPeriods[column] = numbers[Math.max(0, stages[column])];
    }
    rowPeriods = new int[program.rows()];
    discrete = new boolean[stages.length];
    mixed = new boolean[program.rows()];
    levels = new int[count + 1];
    Arrays.fill(levels, NO_LEVEL);
  }

  /** The layout, or null if the program has none of this kind. */
  static @Nullable Periods of(LinearProgram program, int[] stages, IntPredicate whole) {
    Periods periods = new Periods(program, stages);
    return periods.count > 0 && periods.findDiscrete(whole) && periods.findLevels()
        ? periods
        : null;
  }

  int count() {
    return count;
  }

  int ofColumn(int column) {
    return columnPeriods[column];
  }

  int ofRow(int row) {
    return rowPeriods[row];
  }

  boolean isDiscrete(int column) {
    return discrete[column];
  }

  boolean isMixed(int row) {
    return mixed[row];
  }

  /** The continuous column that earlier periods hand to this one, or {@link #NO_LEVEL}. */
  int levelBefore(int period) {
    return levels[period];
  }

  /** For each period its discrete columns, or its continuous ones, ascending. */
  int[][] columns(boolean discreteOnes) {
    int[] keys = new int[discrete.length];
    for (int column = 0; column < keys.length; column++) {
      keys[column] = discrete[column] == discreteOnes ? columnPeriods[column] : -1;
    }
    return grouped(keys);
  }

  /** For each period its mixed rows, ascending. */
  int[][] mixedRows() {
    int[] keys = new int[mixed.length];
    for (int row = 0; row < keys.length; row++) {
      keys[row] = mixed[row] ? rowPeriods[row] : -1;
    }
    return grouped(keys);
  }

  /** For each period the items that have it as their key, ascending; a negative key has none. */
  int[][] grouped(int[] keys) {
    int[] sizes = new int[count];
    for (int key : keys) {
      if (key >= 0) {
        sizes[key]++;
      }
    }
    int[][] groups = new int[count][];
    for (int period = 0; period < count; period++) {
      groups[period] = new int[sizes[period]];
    }
    for (int item = keys.length - 1; item >= 0; item--) {
      if (keys[item] >= 0) {
        groups[keys[item]][--sizes[keys[item]]] = item;
      }
    }
    return groups;
  }

  private boolean findDiscrete(IntPredicate whole) {
    for (int column = 0; column < discrete.length; column++) {
      double lower = program.lower(column);
      double upper = program.upper(column);
      discrete[column] = lower == upper || whole.test(column);
      if (!(-LARGEST <= lower && lower <= upper && upper <= LARGEST)
          || (discrete[column] && upper - lower >= MOST_VALUES)) {
        return false;
      }
    }
    return true;
  }

  private boolean findLevels() {
    for (int row = 0; row < rowPeriods.length; row++) {
      int[] columns = program.row(row).columns();
      for (int column : columns) {
        rowPeriods[row] = Math.max(rowPeriods[row], columnPeriods[column]);
      }
      // An empty row goes with the continuous part of the first period, which checks its sides.
      mixed[row] = columns.length == 0;
      for (int column : columns) {
        if (!discrete[column]) {
          mixed[row] = true;
          if (!handOn(column, rowPeriods[row])) {
            return false;
          }
        }
      }
    }
    return true;
  }

  private boolean handOn(int column, int until) {
    for (int period = until; period > columnPeriods[column] && levels[period] != column; period--) {
      if (levels[period] != NO_LEVEL) {
        return false;
      }
      levels[period] = column;
    }
    return true;
  }
}
