package dev.sched.runtime.presolve;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the sides of rows that bounds and other rows imply. A row that goes becomes null. */
final class Redundancy {
  /** A side that can be missed by no more than this is dropped, which only relaxes the program. */
  private static final double SLACK = 1e-11;

  private static final int SHORT_ROW = 12;
  private static final double NONE = Double.POSITIVE_INFINITY;

  private Redundancy() {}

  /** The row without the sides that the columns' bounds imply. */
  static @Nullable Row byBounds(Row row, LinearProgram bounds) {
    return trimmed(row, bounds.least(row), bounds.most(row));
  }

  /** Merges the rows whose terms are multiples of each other. */
  static void mergeParallel(@Nullable Row[] rows) {
    Map<Long, Integer> byShape = new HashMap<>();
    for (int number = 0; number < rows.length; number++) {
      Row row = rows[number];
      if (row == null || row.size() == 0) {
        continue;
      }
      long shape = 0;
      for (int term = 0; term < row.size(); term++) {
        float share = (float) (row.values()[term] / row.values()[0]);
        shape = (shape * 1_000_003 + row.columns()[term]) * 1_000_003 + Float.floatToIntBits(share);
      }
      Integer earlier = byShape.putIfAbsent(shape, number);
      Row first = earlier == null ? null : rows[earlier];
      double ratio = first == null ? Double.NaN : row.ratioTo(first);
      if (earlier != null && first != null && !Double.isNaN(ratio)) {
        Row same = row.over(ratio);
        double lower = Math.max(first.lower(), same.lower());
        double upper = Math.min(first.upper(), same.upper());
        if (lower <= upper + SLACK) {
          rows[earlier] = first.withBounds(upper - lower <= SLACK ? upper : lower, upper);
          rows[number] = null;
        }
      }
    }
  }

  /**
   * Drops the sides that hold at both values of a binary, given the rows that tie one column to
   * that binary. Those rows have two terms, and stay.
   */
  static void bySwitches(@Nullable Row[] rows, LinearProgram bounds) {
    Map<Long, double[]> ranges = new HashMap<>();
    for (Row row : rows) {
      for (int term = 0; row != null && row.size() == 2 && term < 2; term++) {
        if (isBinary(bounds, row.columns()[term])) {
          learn(row, term, bounds, ranges);
        }
      }
    }
    for (int number = 0; number < rows.length && !ranges.isEmpty(); number++) {
      Row row = rows[number];
      if (row == null || row.size() <= 2 || row.size() > SHORT_ROW || row.isEquation()) {
        continue;
      }
      for (int term = 0; row != null && term < row.size(); term++) {
        int binary = row.columns()[term];
        if (isBinary(bounds, binary)) {
          double[] off = activity(row, binary, 0, bounds, ranges);
          double[] on = activity(row, binary, 1, bounds, ranges);
          row = trimmed(row, Math.min(off[0], on[0]), Math.max(off[1], on[1]));
        }
      }
      rows[number] = row;
    }
  }

  /** Notes the other column's lower and upper bound where the binary is 0, and where it is 1. */
  private static void learn(Row row, int term, LinearProgram bounds, Map<Long, double[]> ranges) {
    int other = row.columns()[1 - term];
    Row unit = row.over(row.values()[1 - term]);
    double lower = bounds.lower(other);
    double upper = bounds.upper(other);
    double[] range = {lower, upper, lower, upper};
    double[] known = ranges.putIfAbsent(key(row.columns()[term], other, bounds), range);
    range = known == null ? range : known;
    for (int value = 0; value < 2; value++) {
      double taken = value * unit.values()[term];
      range[2 * value] = Math.max(range[2 * value], unit.lower() - taken);
      range[2 * value + 1] = Math.min(range[2 * value + 1], unit.upper() - taken);
    }
  }

  private static double[] activity(
      Row row, int binary, int value, LinearProgram bounds, Map<Long, double[]> ranges) {
    double[] sums = new double[2];
    for (int term = 0; term < row.size(); term++) {
      int column = row.columns()[term];
      double[] range = ranges.get(key(binary, column, bounds));
      double lower = range == null ? bounds.lower(column) : range[2 * value];
      double upper = range == null ? bounds.upper(column) : range[2 * value + 1];
      double coefficient = row.values()[term];
      sums[0] += coefficient * (column == binary ? value : coefficient > 0 ? lower : upper);
      sums[1] += coefficient * (column == binary ? value : coefficient > 0 ? upper : lower);
    }
    return sums;
  }

  private static @Nullable Row trimmed(Row row, double least, double most) {
    boolean below = !(least >= row.lower() - SLACK);
    boolean above = !(most <= row.upper() + SLACK);
    if (!below && !above) {
      return null;
    }
    return (below && above) || row.isEquation()
        ? row
        : row.withBounds(below ? row.lower() : -NONE, above ? row.upper() : NONE);
  }

  private static boolean isBinary(LinearProgram bounds, int column) {
    return bounds.isInteger(column) && bounds.lower(column) == 0 && bounds.upper(column) == 1;
  }

  private static long key(int binary, int other, LinearProgram bounds) {
    return (long) binary * bounds.columns() + other;
  }
}
