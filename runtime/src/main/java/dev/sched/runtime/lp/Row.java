package dev.sched.runtime.lp;

import java.util.Arrays;

/**
 * {@code lower <= sum of value * column <= upper}. The terms are sorted by column, repeated columns
 * are merged and zeros dropped. The row keeps the arrays: do not change them afterwards.
 */
public record Row(int[] columns, double[] values, double lower, double upper) {
  public Row {
    boolean clean = true;
    for (int term = 0; term < columns.length; term++) {
      if (!Double.isFinite(values[term])) {
        throw new IllegalArgumentException("a coefficient is " + values[term]);
      }
      clean &= values[term] != 0 && (term == 0 || columns[term - 1] < columns[term]);
    }
    if (Double.isNaN(lower) || Double.isNaN(upper)) {
      throw new IllegalArgumentException("a row's bound is not a number");
    }
    if (!clean) {
      long[] keys = new long[columns.length];
      for (int term = 0; term < keys.length; term++) {
        keys[term] = (long) columns[term] << 32 | term;
      }
      Arrays.sort(keys);
      int[] merged = new int[keys.length];
      double[] sums = new double[keys.length];
      int kept = 0;
      int at = 0;
      while (at < keys.length) {
        merged[kept] = (int) (keys[at] >>> 32);
        for (; at < keys.length && (int) (keys[at] >>> 32) == merged[kept]; at++) {
          sums[kept] += values[(int) keys[at]];
        }
        kept += sums[kept] == 0 ? 0 : 1;
      }
      columns = Arrays.copyOf(merged, kept);
      values = Arrays.copyOf(sums, kept);
    }
  }

  public int size() {
    return columns.length;
  }

  public boolean isEquation() {
    return lower == upper;
  }

  public double activity(double[] point) {
    double sum = 0;
    for (int term = 0; term < columns.length; term++) {
      sum += values[term] * point[columns[term]];
    }
    return sum;
  }

  /** How far the point misses this row, relative to its largest term where that exceeds 1. */
  public double violation(double[] point) {
    double sum = 0;
    double largest = 1;
    for (int term = 0; term < columns.length; term++) {
      double product = values[term] * point[columns[term]];
      sum += product;
      largest = Math.max(largest, Math.abs(product));
    }
    return Math.max(0, Math.max(lower - sum, sum - upper)) / largest;
  }

  public double coefficient(int column) {
    int term = Arrays.binarySearch(columns, column);
    return term < 0 ? 0 : values[term];
  }

  /** The factor that turns the other row's terms into this one's, up to rounding; else NaN. */
  public double ratioTo(Row other) {
    if (size() == 0 || !Arrays.equals(columns, other.columns)) {
      return Double.NaN;
    }
    double ratio = values[0] / other.values[0];
    for (int term = 1; term < values.length; term++) {
      if (Math.abs(values[term] - ratio * other.values[term]) > 1e-14 * Math.abs(values[term])) {
        return Double.NaN;
      }
    }
    return ratio;
  }

  /** The same condition, with all of its numbers divided. */
  public Row over(double divisor) {
    double[] divided = new double[size()];
    for (int term = 0; term < divided.length; term++) {
      divided[term] = values[term] / divisor;
    }
    return divisor > 0
        ? new Row(columns, divided, lower / divisor, upper / divisor)
        : new Row(columns, divided, upper / divisor, lower / divisor);
  }

  public Row withBounds(double newLower, double newUpper) {
    return new Row(columns, values, newLower, newUpper);
  }

  public Row withCoefficient(int column, double value) {
    int term = Arrays.binarySearch(columns, column);
    int size = term < 0 ? size() + 1 : size();
    int[] newColumns = Arrays.copyOf(columns, size);
    double[] newValues = Arrays.copyOf(values, size);
    newColumns[term < 0 ? size - 1 : term] = column;
    newValues[term < 0 ? size - 1 : term] = value;
    return new Row(newColumns, newValues, lower, upper);
  }

  /** This row over other columns; a term whose new number is negative is dropped. */
  public Row renumbered(int[] newNumbers) {
    int[] newColumns = new int[size()];
    double[] newValues = new double[size()];
    for (int term = 0; term < newColumns.length; term++) {
      int column = newNumbers[columns[term]];
      newColumns[term] = Math.max(0, column);
      newValues[term] = column < 0 ? 0 : values[term];
    }
    return new Row(newColumns, newValues, lower, upper);
  }
}
