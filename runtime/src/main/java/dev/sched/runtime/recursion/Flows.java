package dev.sched.runtime.recursion;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The continuous part of one period, once its discrete columns have their values: a small LP over
 * the period's own columns and the level that it takes over.
 */
final class Flows {
  private static final double SAME = 1e-12;

  /** The whole program's number for each column. */
  final int[] columns;

  /** The levels before and after the period, among these columns; negative if there is none. */
  final int before;

  final int after;
  final double[] costs;
  final double[] lowers;
  final double[] uppers;

  /** The rows that are left: each has two or more free columns, and no other is parallel to it. */
  final List<Row> rows = new ArrayList<>();

  private boolean feasible = true;

  /**
   * Sets up the LP.
   *
   * @param own the period's continuous columns
   * @param mixed the period's mixed rows
   * @param effect the sum of the discrete terms in each of them
   */
  Flows(Periods periods, int period, int[] own, int[] mixed, double[] effect) {
    LinearProgram program = periods.program;
    int level = periods.levelBefore(period);
    columns = level == Periods.NO_LEVEL ? own : with(own, level);
    before = Arrays.binarySearch(columns, level);
    after = Arrays.binarySearch(columns, periods.levelBefore(period + 1));
    costs = new double[columns.length];
    lowers = new double[columns.length];
    uppers = new double[columns.length];
    for (int column = 0; column < columns.length; column++) {
      costs[column] = column == before ? 0 : program.cost(columns[column]);
      lowers[column] = program.lower(columns[column]);
      uppers[column] = program.upper(columns[column]);
    }
    for (int at = 0; at < mixed.length; at++) {
      rows.add(continuousPart(program.row(mixed[at]), effect[at]));
    }
    for (int count = -1; feasible && count != rows.size(); ) {
      count = rows.size();
      List<Row> unread = new ArrayList<>(rows);
      rows.clear();
      for (Row row : unread) {
        keep(withoutFixed(row));
      }
    }
  }

  /** False if the bounds alone show that the LP has no point. */
  boolean mayBeFeasible() {
    return feasible;
  }

  /** The least of a row's terms over the bounds, or with the sign -1 the largest. */
  double extreme(Row row, int sign) {
    double sum = 0;
    for (int term = 0; term < row.size(); term++) {
      double value = row.values()[term];
      sum += value * (sign * value > 0 ? lowers : uppers)[row.columns()[term]];
    }
    return sum;
  }

  private static int[] with(int[] columns, int another) {
    int[] all = Arrays.copyOf(columns, columns.length + 1);
    all[columns.length] = another;
    Arrays.sort(all);
    return all;
  }

  private Row continuousPart(Row row, double effect) {
    int[] locals = new int[Math.min(row.size(), columns.length)];
    double[] values = new double[locals.length];
    int size = 0;
    for (int term = 0; term < row.size(); term++) {
      int local = Arrays.binarySearch(columns, row.columns()[term]);
      if (local >= 0) {
        locals[size] = local;
        values[size++] = row.values()[term];
      }
    }
    return new Row(
        Arrays.copyOf(locals, size),
        Arrays.copyOf(values, size),
        row.lower() - effect,
        row.upper() - effect);
  }

  private Row withoutFixed(Row row) {
    Row rest = row;
    for (int term = 0; term < row.size(); term++) {
      int column = row.columns()[term];
      if (lowers[column] == uppers[column]) {
        double fixed = row.values()[term] * lowers[column];
        rest =
            rest.withCoefficient(column, 0).withBounds(rest.lower() - fixed, rest.upper() - fixed);
      }
    }
    return rest;
  }

  private void keep(Row row) {
    if (row.size() == 0) {
      feasible &= row.lower() <= Polyline.REACH && row.upper() >= -Polyline.REACH;
      return;
    }
    if (row.size() == 1) {
      int column = row.columns()[0];
      double[] range = meet(lowers[column], uppers[column], row, row.values()[0]);
      lowers[column] = range[0];
      uppers[column] = range[1];
      return;
    }
    for (int at = 0; at < rows.size(); at++) {
      Row other = rows.get(at);
      double ratio = row.ratioTo(other);
      if (!Double.isNaN(ratio)) {
        double[] range = meet(other.lower(), other.upper(), row, ratio);
        rows.set(at, other.withBounds(range[0], range[1]));
        return;
      }
    }
    if (extreme(row, 1) < row.lower() || extreme(row, -1) > row.upper()) {
      rows.add(row);
    }
  }

  /** The part of a range in which the row holds, if its terms are a multiple of the value. */
  private double[] meet(double lower, double upper, Row row, double multiple) {
    double from = Math.max(lower, (multiple > 0 ? row.lower() : row.upper()) / multiple);
    double to = Math.min(upper, (multiple > 0 ? row.upper() : row.lower()) / multiple);
    double size = Math.min(Math.abs(from), Math.abs(to));
    feasible &= from - to <= Polyline.reach(size);
    if (to - from > SAME * Math.max(1, size)) {
      return new double[] {from, to};
    }
    double only = from == lower ? from : to;
    return new double[] {only, only};
  }
}
