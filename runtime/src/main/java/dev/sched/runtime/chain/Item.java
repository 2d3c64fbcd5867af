package dev.sched.runtime.chain;

import java.util.Arrays;

/** A variable or a function value of a site, with its cost and its place in the linear rows. */
final class Item {
  double cost;
  int[] rows = {};
  double[] coefficients = {};

  /** A variable's bounds. */
  double lower;

  double upper;

  /** The limits that rows of their own put on a function value. */
  double leastValue = Double.NEGATIVE_INFINITY;

  double mostValue = Double.POSITIVE_INFINITY;

  /** The limits on a variable less its like at the site before. */
  double leastChange = Double.NEGATIVE_INFINITY;

  double mostChange = Double.POSITIVE_INFINITY;

  /** The rows that state these bounds and limits; -1 where there is none. */
  int boundRow = -1;

  int rampRow = -1;

  void enter(int row, double coefficient) {
    rows = Arrays.copyOf(rows, rows.length + 1);
    coefficients = Arrays.copyOf(coefficients, rows.length);
    rows[rows.length - 1] = row;
    coefficients[rows.length - 1] = coefficient;
  }

  /** The cost less the duals times the coefficients. */
  double price(double[] duals) {
    double price = cost;
    for (int entry = 0; entry < rows.length; entry++) {
      price -= duals[rows[entry]] * coefficients[entry];
    }
    return price;
  }
}
