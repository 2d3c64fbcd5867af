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
 * <p>It is found by primal-dual Newton steps. The unknowns are the shares, then each row's miss,
 * then each row's slack; the last two are eliminated, so that a step is linear in the rows.
 */
final class Mixture {
  private static final int MOST_STEPS = 50;

  private final int points;
  private final int rows;
  private final double[][] gram;
  private final double spread;
  private final double[] units;
  private final double[][] scaledRows;
  private final double[] linear;
  private final double[] x;
  private final double[] z;

  /** The multipliers of the rows, and last, that of the sum of the shares. */
  private final double[] y;

  /**
   * Solves for the mix.
   *
   * @param surplus for each row and point, by how much the point exceeds the row's bound
   * @param prices what a unit costs by which each row is missed
   * @param precision the error allowed in the value
   */
  Mixture(double[] costs, double[][] gram, double[][] surplus, double[] prices, double precision) {
    this.gram = gram;
    points = costs.length;
    rows = surplus.length;
    spread = Arrays.stream(costs).map(Math::abs).reduce(precision, Math::max);
    units = new double[rows];
    scaledRows = new double[rows][points];
    linear = new double[points + 2 * rows];
    for (int row = 0; row < rows; row++) {
      units[row] = 1e-6 * spread / prices[row];
      for (double value : surplus[row]) {
        units[row] = Math.max(units[row], Math.abs(value));
      }
      for (int k = 0; k < points; k++) {
        scaledRows[row][k] = surplus[row][k] / units[row];
      }
      linear[points + row] = prices[row] * units[row] / spread;
    }
    x = new double[linear.length];
    z = new double[linear.length];
    y = new double[rows + 1];
    for (int k = 0; k < linear.length; k++) {
      linear[k] = k < points ? costs[k] / spread : linear[k];
      z[k] = 1 + Math.abs(linear[k]);
      x[k] = k < points ? 1 : 1 / z[k];
    }
    follow(precision / spread);
  }

  double share(int point) {
    return x[point] / Arrays.stream(x, 0, points).sum();
  }

  /** The price of a row; never negative. */
  double multiplier(int row) {
    return Math.max(0, y[row]) * spread / units[row];
  }

  double value() {
    double value = dot(linear, x) * spread;
    for (int k = 0; k < points; k++) {
      value += x[k] * dot(gram[k], x);
    }
    return value;
  }

  private void follow(double precision) {
    double infeasibility = 1;
    double centring = 0.2;
    for (int step = 0; step < MOST_STEPS && dot(x, z) + infeasibility > precision; step++) {
      double target = centring * dot(x, z) / x.length;
      double[] dx = new double[x.length];
      double[] dy = new double[y.length];
      if (!direct(target, dx, dy)) {
        return;
      }
      double[] dz = new double[x.length];
      double length = 1;
      for (int k = 0; k < x.length; k++) {
        dz[k] = (target - z[k] * dx[k]) / x[k] - z[k];
        length = Math.min(length, dx[k] < 0 ? -0.995 * x[k] / dx[k] : 1);
        length = Math.min(length, dz[k] < 0 ? -0.995 * z[k] / dz[k] : 1);
      }
      for (int k = 0; k < x.length; k++) {
        x[k] += length * dx[k];
        z[k] += length * dz[k];
      }
      for (int row = 0; row < y.length; row++) {
        y[row] += length * dy[row];
      }
      infeasibility *= 1 - length;
      centring = length > 0.8 ? 0.05 : 0.3;
    }
  }

  /** The Newton step towards x z = target; false if there is none. */
  private boolean direct(double target, double[] dx, double[] dy) {
    double[][] system = new double[points + 1][points + 1];
    double[] side = new double[points + 1];
    side[points] = 1;
    for (int k = 0; k < points; k++) {
      for (int l = 0; l < points; l++) {
        system[k][l] = 2 * gram[k][l] / spread;
      }
      side[k] = target / x[k] - linear[k] - 2 * dot(gram[k], x) / spread + y[rows];
      system[k][k] += z[k] / x[k];
      system[k][points] = -1;
      system[points][k] = 1;
      side[points] -= x[k];
    }
    double[] give = new double[rows];
    for (int row = 0; row < rows; row++) {
      int miss = points + row;
      int slack = miss + rows;
      double[] a = scaledRows[row];
      dx[miss] = (target - x[miss] * (linear[miss] - y[row])) / z[miss];
      dx[slack] = (target - x[slack] * y[row]) / z[slack];
      give[row] = x[miss] / z[miss] + x[slack] / z[slack];
      dy[row] = (x[slack] + dx[slack] - x[miss] - dx[miss] - dot(a, x)) / give[row];
      for (int k = 0; k < points; k++) {
        side[k] += a[k] * (y[row] + dy[row]);
        double weight = a[k] / give[row];
        for (int l = 0; l < points; l++) {
          system[k][l] += weight * a[l];
        }
      }
    }
    DecompositionSolver solver =
        new LUDecomposition(new Array2DRowRealMatrix(system, false), 1e-300).getSolver();
    if (!solver.isNonSingular()) {
      return false;
    }
    double[] move = solver.solve(new ArrayRealVector(side, false)).toArray();
    System.arraycopy(move, 0, dx, 0, points);
    dy[rows] = move[points];
    for (int row = 0; row < rows; row++) {
      int miss = points + row;
      dy[row] -= dot(scaledRows[row], move) / give[row];
      dx[miss] += dy[row] * x[miss] / z[miss];
      dx[miss + rows] -= dy[row] * x[miss + rows] / z[miss + rows];
    }
    return Double.isFinite(dot(dx, dx) + dot(dy, dy));
  }

  /** The product over the length of the first. */
  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
