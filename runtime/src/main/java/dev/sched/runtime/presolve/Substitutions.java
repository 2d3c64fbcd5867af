package dev.sched.runtime.presolve;

import dev.sched.runtime.lp.Row;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Columns that have been replaced by affine forms of others, or by constants. */
final class Substitutions {
  /** A sum this small against its parts is what rounding leaves of 0. */
  private static final double CANCELLED = 1e-12;

  /** A defined column is its row's terms plus the row's bound. */
  private final @Nullable Row[] forms;

  private final int[] order;
  private int count;

  private final double[] sums;
  private final double[] sizes;

  Substitutions(int columns) {
    forms = new Row[columns];
    order = new int[columns];
    sums = new double[columns];
    sizes = new double[columns];
  }

  int count() {
    return count;
  }

  boolean isDefined(int column) {
    return forms[column] != null;
  }

  void fix(int column, double value) {
    forms[column] = new Row(new int[0], new double[0], value, value);
    order[count++] = column;
  }

  /**
   * Solves an equation, in which nothing is left to replace, for one of its columns.
   *
   * @return the row that keeps the column within its bounds
   */
  Row define(int column, Row equation, double lower, double upper) {
    Row rest = equation.withCoefficient(column, 0).over(-equation.coefficient(column));
    double constant = -rest.lower();
    forms[column] = rest.withBounds(constant, constant);
    order[count++] = column;
    return rest.withBounds(lower - constant, upper - constant);
  }

  /** The same condition, on the columns that are left. */
  Row apply(Row row) {
    Row result = row;
    while (mentionsDefined(result)) {
      result = applyOnce(result);
    }
    return result;
  }

  /** Writes every form in the columns that are left, so that applying it takes one round. */
  void shorten() {
    for (int at = count - 1; at >= 0; at--) {
      Row form = forms[order[at]];
      if (form != null && mentionsDefined(form)) {
        Row terms = apply(form.withBounds(0, 0));
        double constant = form.lower() - terms.lower();
        forms[order[at]] = terms.withBounds(constant, constant);
      }
    }
  }

  /** Works out the defined columns of a point from the others. */
  void complete(double[] point) {
    for (int at = count - 1; at >= 0; at--) {
      Row form = forms[order[at]];
      point[order[at]] = form == null ? 0 : form.activity(point) + form.lower();
    }
  }

  private boolean mentionsDefined(Row row) {
    for (int column : row.columns()) {
      if (forms[column] != null) {
        return true;
      }
    }
    return false;
  }

  private Row applyOnce(Row row) {
    int most = 0;
    for (int column : row.columns()) {
      Row form = forms[column];
      most += form == null ? 1 : form.size();
    }
    int[] columns = new int[most];
    int size = 0;
    double constant = 0;
    for (int term = 0; term < row.size(); term++) {
      double value = row.values()[term];
      Row form = forms[row.columns()[term]];
      if (form == null) {
        size = add(row.columns()[term], value, columns, size);
        continue;
      }
      constant += value * form.lower();
      for (int part = 0; part < form.size(); part++) {
        size = add(form.columns()[part], value * form.values()[part], columns, size);
      }
    }
    columns = Arrays.copyOf(columns, size);
    Arrays.sort(columns);
    double[] values = new double[size];
    for (int term = 0; term < size; term++) {
      int column = columns[term];
      values[term] = Math.abs(sums[column]) <= CANCELLED * sizes[column] ? 0 : sums[column];
      sums[column] = 0;
      sizes[column] = 0;
    }
    return new Row(columns, values, row.lower() - constant, row.upper() - constant);
  }

  private int add(int column, double value, int[] columns, int size) {
    boolean fresh = sizes[column] == 0 && value != 0;
    sums[column] += value;
    sizes[column] += Math.abs(value);
    if (fresh) {
      columns[size] = column;
    }
    return fresh ? size + 1 : size;
  }
}
