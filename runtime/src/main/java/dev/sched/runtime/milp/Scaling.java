package dev.sched.runtime.milp;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Rescales columns, rows and costs by powers of two, so that a solver's absolute tolerances mean
 * the same in watts as in megawatts. A large bound alone does not make a column large: it is scaled
 * down only as far as the smallest term that it shares a row with.
 */
final class Scaling {
  private static final double SMALL = 1.0 / 64;
  private static final double LARGE = 1024;
  private static final double LARGEST_COST = 1e9;
  private static final int PASSES = 3;

  private final double[] units;
  private final double costUnit;
  private final LinearProgram scaled;

  Scaling(Reformulation form) {
    LinearProgram program = form.program();
    units = units(form);
    costUnit = costUnit(program);
    scaled = program.copy();
    scaled.setOffset(program.offset() / costUnit);
    for (int column = 0; column < units.length; column++) {
      scaled.setCost(column, program.cost(column) * units[column] / costUnit);
      scaled.setBounds(
          column, program.lower(column) / units[column], program.upper(column) / units[column]);
    }
    for (int row = 0; row < program.rows(); row++) {
      scaled.setRow(row, scale(program.row(row)));
    }
  }

  LinearProgram program() {
    return scaled;
  }

  /** What one unit of the scaled objective is worth. */
  double costUnit() {
    return costUnit;
  }

  /** What one unit of the scaled column is worth. */
  double unit(int column) {
    return units[column];
  }

  Guard scale(Guard guard) {
    return new Guard(guard.condition(), scale(guard.then()), guard.bigM());
  }

  private Row scale(Row row) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    boolean plain = true;
    for (int term = 0; term < row.size(); term++) {
      double size = Math.abs(row.values()[term]) * units[row.columns()[term]];
      least = Math.min(least, size);
      most = Math.max(most, size);
      plain &= units[row.columns()[term]] == 1;
    }
    double unit =
        row.size() == 0 ? 1 : most < 0.25 ? powerOfTwo(most) : least > 16 ? powerOfTwo(least) : 1;
    if (plain && unit == 1) {
      return row;
    }
    double[] values = new double[row.size()];
    Arrays.setAll(values, term -> row.values()[term] * units[row.columns()[term]] / unit);
    return new Row(row.columns(), values, row.lower() / unit, row.upper() / unit);
  }

  private static double[] units(Reformulation form) {
    LinearProgram program = form.program();
    double[] reach = new double[program.columns()];
    Arrays.setAll(
        reach,
        column -> Math.max(Math.abs(program.lower(column)), Math.abs(program.upper(column))));
    double[] sizes = reach.clone();
    boolean anyLarge = false;
    for (int column = 0; column < sizes.length; column++) {
      double nearer = Math.min(Math.abs(program.lower(column)), Math.abs(program.upper(column)));
      if (reach[column] > LARGE) {
        anyLarge = true;
        sizes[column] = nearer > 0 ? nearer : reach[column];
      }
    }
    for (int pass = 0; anyLarge && pass < PASSES; pass++) {
      for (int row = 0; row < program.rows(); row++) {
        shrink(program.row(pass % 2 == 0 ? row : program.rows() - 1 - row), reach, sizes);
      }
      form.guards().forEach(guard -> shrink(guard.then(), reach, sizes));
    }
    double[] units = new double[sizes.length];
    for (int column = 0; column < units.length; column++) {
      double size = sizes[column];
      boolean small = reach[column] < SMALL && size > 1e-12;
      boolean large = size > LARGE && Double.isFinite(size);
      units[column] =
          form.isWhole(column) ? 1 : small ? powerOfTwo(size) : large ? powerOfTwo(size / 64) : 1;
    }
    return units;
  }

  /** No large column of the row is taken to be larger than the row's smallest term. */
  private static void shrink(Row row, double[] reach, double[] sizes) {
    double smallest = Double.POSITIVE_INFINITY;
    for (double side : new double[] {row.lower(), row.upper()}) {
      smallest = side == 0 ? smallest : Math.min(smallest, Math.abs(side));
    }
    for (int term = 0; term < row.size(); term++) {
      double size = Math.abs(row.values()[term]) * sizes[row.columns()[term]];
      smallest = size == 0 ? smallest : Math.min(smallest, size);
    }
    for (int term = 0; term < row.size(); term++) {
      int column = row.columns()[term];
      if (reach[column] > LARGE) {
        sizes[column] =
            Math.min(sizes[column], Math.max(1, smallest / Math.abs(row.values()[term])));
      }
    }
  }

  /** Lifts the small costs clear of the dual tolerance, as far as the largest allows. */
  private double costUnit(LinearProgram program) {
    double[] costs =
        IntStream.range(0, units.length)
            .filter(
                column ->
                    program.cost(column) != 0 && program.lower(column) < program.upper(column))
            .mapToDouble(column -> Math.abs(program.cost(column)) * units[column])
            .sorted()
            .toArray();
    if (costs.length == 0) {
      return 1;
    }
    double low = costs[costs.length / 8];
    double unit = low < 1 ? low : low > LARGE ? low / LARGE : 1;
    return powerOfTwo(Math.max(unit, costs[costs.length - 1] / LARGEST_COST));
  }

  private static double powerOfTwo(double value) {
    return Math.scalb(1.0, Math.getExponent(value));
  }
}
