package dev.sched.runtime.memory;

/** Products of the small matrices of one step. A row may be longer than the columns that count. */
final class Matrices {
  private Matrices() {}

  /** The product over the length of the first. */
  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int at = 0; at < a.length; at++) {
      sum += a[at] * b[at];
    }
    return sum;
  }

  static double[] times(double[][] rows, double[] x) {
    double[] product = new double[rows.length];
    for (int row = 0; row < rows.length; row++) {
      product[row] = dot(x, rows[row]);
    }
    return product;
  }

  /** Adds weight * a b'. */
  static void addOuter(double[][] square, double weight, double[] a, double[] b) {
    for (int i = 0; i < square.length; i++) {
      for (int j = 0; j < square.length; j++) {
        square[i][j] += weight * a[i] * b[j];
      }
    }
  }

  /** The form A' later A, on the first columns of A. */
  static double[][] pullBack(double[][] later, double[][] a, int columns) {
    double[][] form = new double[columns][columns];
    for (int i = 0; i < a.length; i++) {
      double[] mixed = new double[columns];
      for (int k = 0; k < a.length; k++) {
        for (int j = 0; j < columns; j++) {
          mixed[j] += later[i][k] * a[k][j];
        }
      }
      addOuter(form, 1, a[i], mixed);
    }
    return form;
  }

  /** At least the square root of x' form x, whatever the round-off. */
  static double norm(double[][] form, double[] x) {
    double square = 0;
    double size = 0;
    for (int i = 0; i < x.length; i++) {
      square += x[i] * dot(x, form[i]);
      size += Math.abs(x[i]) * Math.sqrt(Math.abs(form[i][i]));
    }
    return Math.sqrt(Math.max(0, square) + 1e-13 * size * size);
  }
}
