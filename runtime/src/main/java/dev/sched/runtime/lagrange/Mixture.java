package dev.sched.runtime.lagrange;

import java.util.Arrays;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;

/**
 * The best mix of a few points: the shares s that sum to 1 and minimise costs . s + s' gram s, with
 * surplus s >= 0. A row may be missed at a high price. Nothing rests on its accuracy, since it only
 * suggests multipliers.
 *
 * @param multipliers one for each row, none negative
 */
@SuppressWarnings("ArrayRecordComponent")
record Mixture(double[] shares, double[] multipliers, double value) {
  private static final int MOST_STEPS = 50;

  /**
   * Solves by primal-dual Newton steps along the central path.
   *
   * @param surplus for each row and point, by how much the point exceeds the row's bound
   * @param prices what a unit costs by which each row is missed
   * @param precision the error allowed in the value
   */
  static Mixture of(
      double[] costs, double[][] gram, double[][] surplus, double[] prices, double precision) {
    int points = costs.length;
    int rows = surplus.length;
    double spread = Arrays.stream(costs).map(Math::abs).reduce(precision, Math::max);
    // Columns: the shares, then for each row its miss and its slack. The last row sums the shares.
    int size = points + 2 * rows;
    double[][] equations = new double[rows + 1][size];
    double[] linear = new double[size];
    double[] units = new double[rows];
    Arrays.fill(equations[rows], 0, points, 1);
    for (int row = 0; row < rows; row++) {
      units[row] =
          Arrays.stream(surplus[row]).map(Math::abs).max().orElse(0) + 1e-6 * spread / prices[row];
      for (int k = 0; k < points; k++) {
        equations[row][k] = surplus[row][k] / units[row];
      }
      equations[row][points + row] = 1;
      equations[row][points + rows + row] = -1;
      linear[points + row] = prices[row] * units[row] / spread;
    }
    double[][] hessian = new double[size][size];
    for (int k = 0; k < points; k++) {
      linear[k] = costs[k] / spread;
      for (int l = 0; l < points; l++) {
        hessian[k][l] = 2 * gram[k][l] / spread;
      }
    }
    double[] x = new double[size];
    double[] y = new double[rows + 1];
    follow(hessian, linear, equations, x, y, precision / spread);
    double[] multipliers = new double[rows];
    Arrays.setAll(multipliers, row -> Math.max(0, y[row]) * spread / units[row]);
    double total = Arrays.stream(x, 0, points).sum();
    double value = 0;
    for (int k = 0; k < size; k++) {
      value += x[k] * (linear[k] + dot(hessian[k], x) / 2);
    }
    return new Mixture(
        Arrays.stream(x, 0, points).map(share -> share / total).toArray(),
        multipliers,
        value * spread);
  }

  private static void follow(
      double[][] hessian,
      double[] linear,
      double[][] equations,
      double[] x,
      double[] y,
      double precision) {
    int size = x.length;
    double[] z = new double[size];
    Arrays.fill(x, 1);
    Arrays.setAll(z, k -> 1 + Math.abs(linear[k]));
    double infeasibility = 1;
    double centring = 0.2;
    for (int step = 0; step < MOST_STEPS && dot(x, z) + infeasibility > precision; step++) {
      double target = centring * dot(x, z) / size;
      double[][] system = new double[size + y.length][size + y.length];
      double[] side = new double[system.length];
      for (int k = 0; k < size; k++) {
        System.arraycopy(hessian[k], 0, system[k], 0, size);
        system[k][k] += z[k] / x[k];
        side[k] = target / x[k] - linear[k] - dot(hessian[k], x);
        for (int row = 0; row < y.length; row++) {
          system[k][size + row] = -equations[row][k];
          system[size + row][k] = equations[row][k];
          side[k] += equations[row][k] * y[row];
        }
      }
      for (int row = 0; row < y.length; row++) {
        side[size + row] = (row == y.length - 1 ? 1 : 0) - dot(equations[row], x);
      }
      DecompositionSolver solver =
          new LUDecomposition(new Array2DRowRealMatrix(system, false), 1e-300).getSolver();
      if (!solver.isNonSingular()) {
        return;
      }
      double[] move = solver.solve(new ArrayRealVector(side, false)).toArray();
      double[] dz = new double[size];
      double length = 1;
      for (int k = 0; k < size; k++) {
        dz[k] = (target - z[k] * move[k]) / x[k] - z[k];
        length = Math.min(length, move[k] < 0 ? -0.995 * x[k] / move[k] : 1);
        length = Math.min(length, dz[k] < 0 ? -0.995 * z[k] / dz[k] : 1);
      }
      if (!Double.isFinite(dot(move, move))) {
        return;
      }
      for (int k = 0; k < size; k++) {
        x[k] += length * move[k];
        z[k] += length * dz[k];
      }
      for (int row = 0; row < y.length; row++) {
        y[row] += length * move[size + row];
      }
      infeasibility *= 1 - length;
      centring = length > 0.8 ? 0.05 : 0.3;
    }
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
