package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Binary columns of which at most one is 1, and exactly one if it is exhaustive. Option k is
 * "column k is 1"; a choice that is not exhaustive has a last option, "none is".
 */
record Choice(int[] columns, boolean exhaustive) {
  int options() {
    return columns.length + (exhaustive ? 0 : 1);
  }

  /** The option that sets the column, or a negative number if it is none of this choice's. */
  int optionOf(int column) {
    return Arrays.binarySearch(columns, column);
  }

  /** The sparsest form that takes the given value under each option; NaN is "any". */
  Affine form(double[] values) {
    double reference = exhaustive ? commonest(values) : values[columns.length];
    reference = Double.isNaN(reference) ? 0 : reference;
    Affine.Sum sum = new Affine.Sum().add(reference);
    for (int option = 0; option < columns.length; option++) {
      double step = values[option] - reference;
      if (Math.abs(step) > Range.ROUNDING * Math.abs(reference)) {
        sum.addNode(step, columns[option]);
      }
    }
    return sum.build();
  }

  /** The form that is 1 under the given options and 0 under the others. */
  Affine indicator(IntPredicate options) {
    double[] values = new double[options()];
    Arrays.setAll(values, option -> options.test(option) ? 1 : 0);
    return form(values);
  }

  /** The value under each option of a form in this choice's columns; null for any other form. */
  double @Nullable [] values(Affine form) {
    double[] values = new double[options()];
    Arrays.fill(values, form.constant());
    for (int term = 0; term < form.size(); term++) {
      int option = optionOf(form.node(term));
      if (option < 0) {
        return null;
      }
      values[option] += form.coefficient(term);
    }
    return values;
  }

  private static double commonest(double[] values) {
    double commonest = 0;
    int most = count(values, 0);
    for (double value : values) {
      int count = count(values, value);
      if (count > most + (commonest == 0 ? 1 : 0) && count > values.length / 3) {
        most = count;
        commonest = value;
      }
    }
    return commonest;
  }

  private static int count(double[] values, double wanted) {
    int count = 0;
    for (double value : values) {
      count += value == wanted ? 1 : 0;
    }
    return count;
  }
}
