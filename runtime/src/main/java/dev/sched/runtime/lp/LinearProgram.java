package dev.sched.runtime.lp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Minimise offset + cost * x over sparse rows and bounded columns, some of them integer. */
public final class LinearProgram {
  private double[] costs = new double[16];
  private double[] lowers = new double[16];
  private double[] uppers = new double[16];
  private final BitSet integers = new BitSet();
  private final List<Row> rows = new ArrayList<>();
  private int columns;
  private double offset;

  public LinearProgram copy() {
    LinearProgram copy = new LinearProgram();
    copy.costs = costs.clone();
    copy.lowers = lowers.clone();
    copy.uppers = uppers.clone();
    copy.integers.or(integers);
    copy.rows.addAll(rows);
    copy.columns = columns;
    copy.offset = offset;
    return copy;
  }

  public int columns() {
    return columns;
  }

  public int rows() {
    return rows.size();
  }

  public int nonzeros() {
    int count = 0;
    for (Row row : rows) {
      count += row.size();
    }
    return count;
  }

  public Row row(int row) {
    return rows.get(row);
  }

  public double cost(int column) {
    return costs[column];
  }

  public double lower(int column) {
    return lowers[column];
  }

  public double upper(int column) {
    return uppers[column];
  }

  public double[] costs() {
    return Arrays.copyOf(costs, columns);
  }

  public double[] lowers() {
    return Arrays.copyOf(lowers, columns);
  }

  public double[] uppers() {
    return Arrays.copyOf(uppers, columns);
  }

  public double offset() {
    return offset;
  }

  public boolean isInteger(int column) {
    return integers.get(column);
  }

  public int[] integerColumns() {
    return integers.stream().toArray();
  }

  /** Adds a continuous column and returns its number. */
  public int addColumn(double cost, double lower, double upper) {
    if (columns == costs.length) {
      costs = Arrays.copyOf(costs, 2 * columns);
      lowers = Arrays.copyOf(lowers, 2 * columns);
      uppers = Arrays.copyOf(uppers, 2 * columns);
    }
    setCost(columns, cost);
    setBounds(columns, lower, upper);
    return columns++;
  }

  /** Adds a row and returns its number. */
  public int addRow(Row row) {
    rows.add(checked(row));
    return rows.size() - 1;
  }

  public void setRow(int number, Row row) {
    rows.set(number, checked(row));
  }

  public void setCost(int column, double cost) {
    if (!Double.isFinite(cost)) {
      throw new IllegalArgumentException("a cost is " + cost);
    }
    costs[column] = cost;
  }

  public void setBounds(int column, double lower, double upper) {
    if (Double.isNaN(lower) || Double.isNaN(upper)) {
      throw new IllegalArgumentException("a column's bound is not a number");
    }
    lowers[column] = lower;
    uppers[column] = upper;
  }

  public void setInteger(int column, boolean integer) {
    integers.set(column, integer);
  }

  public void setOffset(double value) {
    offset = value;
  }

  /** Deletes rows; the others keep their order. */
  public void deleteRows(int[] numbers) {
    int[] newNumbers = numbersWithout(numbers, rows.size());
    int kept = 0;
    for (int row = 0; row < newNumbers.length; row++) {
      if (newNumbers[row] >= 0) {
        rows.set(kept++, rows.get(row));
      }
    }
    rows.subList(kept, rows.size()).clear();
  }

  /** Deletes columns; the others keep their order. */
  public void deleteColumns(int[] numbers) {
    int[] newNumbers = numbersWithout(numbers, columns);
    columns = 0;
    for (int column = 0; column < newNumbers.length; column++) {
      if (newNumbers[column] >= 0) {
        integers.set(columns, integers.get(column));
        addColumn(costs[column], lowers[column], uppers[column]);
      }
    }
    integers.clear(columns, newNumbers.length);
    rows.replaceAll(row -> row.renumbered(newNumbers));
  }

  public double objective(double[] point) {
    double sum = offset;
    for (int column = 0; column < columns; column++) {
      sum += costs[column] * point[column];
    }
    return sum;
  }

  /** The least activity of a row within the columns' bounds. */
  public double least(Row row) {
    return extreme(row, lowers, uppers);
  }

  /** The largest activity of a row within the columns' bounds. */
  public double most(Row row) {
    return extreme(row, uppers, lowers);
  }

  /** Whether a row says that exactly one of its columns is 1, and the others 0. */
  public boolean isChoice(Row row) {
    boolean choice = row.lower() == 1 && row.upper() == 1;
    for (int term = 0; choice && term < row.size(); term++) {
      int column = row.columns()[term];
      choice = row.values()[term] == 1 && isInteger(column) && lowers[column] >= 0;
    }
    return choice;
  }

  /** The point's worst miss of a row or bound, relative to terms above 1. Ignores integrality. */
  public double violation(double[] point) {
    double worst = 0;
    for (int column = 0; column < columns; column++) {
      double miss = Math.max(lowers[column] - point[column], point[column] - uppers[column]);
      worst = Math.max(worst, miss / Math.max(1, Math.abs(point[column])));
    }
    for (Row row : rows) {
      worst = Math.max(worst, row.violation(point));
    }
    return Double.isNaN(worst) ? Double.POSITIVE_INFINITY : worst;
  }

  /** Each column's cost less the duals times its coefficients. */
  public double[] reducedCosts(double[] duals) {
    double[] reduced = costs();
    for (int number = 0; number < rows.size(); number++) {
      Row row = rows.get(number);
      for (int term = 0; duals[number] != 0 && term < row.size(); term++) {
        reduced[row.columns()[term]] -= duals[number] * row.values()[term];
      }
    }
    return reduced;
  }

  private static double extreme(Row row, double[] ifPositive, double[] ifNegative) {
    double sum = 0;
    for (int term = 0; term < row.size(); term++) {
      double value = row.values()[term];
      sum += value * (value > 0 ? ifPositive : ifNegative)[row.columns()[term]];
    }
    return sum;
  }

  private Row checked(Row row) {
    if (row.size() > 0 && (row.columns()[0] < 0 || row.columns()[row.size() - 1] >= columns)) {
      throw new IllegalArgumentException("a row names a column that does not exist");
    }
    return row;
  }

  private static int[] numbersWithout(int[] deleted, int count) {
    int[] numbers = new int[count];
    for (int number : deleted) {
      numbers[number] = -1;
    }
    int next = 0;
    for (int number = 0; number < count; number++) {
      numbers[number] = numbers[number] < 0 ? -1 : next++;
    }
    return numbers;
  }
}
