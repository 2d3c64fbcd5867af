package dev.sched.runtime.collocation;

import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.analysis.polynomials.PolynomialsUtils;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.linear.MatrixUtils;

/** The Radau IIA scheme of n points on a step of length 1; the last point is the step's end. */
public final class Radau {
  private static final int SCAN = 2000;

  private final double[] nodes;
  private final double[][] integrals;
  private final double[][] derivatives;

  public Radau(int points) {
    nodes = nodes(points);
    integrals = new double[points][points];
    for (int basis = 0; basis < points; basis++) {
      PolynomialFunction primitive = lagrange(basis).antiDerivative();
      for (int point = 0; point < points; point++) {
        integrals[point][basis] = primitive.value(nodes[point]);
      }
    }
    derivatives = MatrixUtils.inverse(MatrixUtils.createRealMatrix(integrals)).getData();
  }

  public int points() {
    return nodes.length;
  }

  /** Where a point lies, in (0, 1]. */
  public double node(int point) {
    return nodes[point];
  }

  /** A point's share of the quadrature. */
  public double weight(int point) {
    return integrals[nodes.length - 1][point];
  }

  /** The Butcher matrix: x[i] = x0 + sum over j of integral(i, j) * slope[j]. */
  public double integral(int i, int j) {
    return integrals[i][j];
  }

  /** Its inverse: slope[i] = sum over j of derivative(i, j) * (x[j] - x0). */
  public double derivative(int i, int j) {
    return derivatives[i][j];
  }

  /** The roots of P(n) - P(n - 1), for Legendre's P, moved from [-1, 1] to [0, 1]. */
  private static double[] nodes(int points) {
    PolynomialFunction radau =
        PolynomialsUtils.createLegendrePolynomial(points)
            .subtract(PolynomialsUtils.createLegendrePolynomial(points - 1));
    double[] roots = new double[points];
    int found = 0;
    for (int cell = 0; found < points - 1; cell++) {
      double left = -1 + 2.0 * cell / SCAN;
      double right = -1 + 2.0 * (cell + 1) / SCAN;
      if (radau.value(left) > 0 != radau.value(right) > 0) {
        roots[found++] = (1 + new BrentSolver(1e-16, 1e-16, 0).solve(200, radau, left, right)) / 2;
      }
    }
    roots[points - 1] = 1;
    return roots;
  }

  private PolynomialFunction lagrange(int basis) {
    PolynomialFunction product = new PolynomialFunction(1);
    for (int other = 0; other < nodes.length; other++) {
      if (other != basis) {
        double distance = nodes[basis] - nodes[other];
        product = product.multiply(new PolynomialFunction(-nodes[other] / distance, 1 / distance));
      }
    }
    return product;
  }
}
