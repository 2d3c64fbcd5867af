package dev.sched.runtime.identify;

import java.util.Arrays;
import java.util.function.Function;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.CholeskyDecomposition;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;

/**
 * Least squares with many rows and few columns. The rows are first reduced to the triangular factor
 * R of [J r], which has the same sums of squares, so the optimiser's work does not grow with them.
 */
final class LeastSquares {
  /** Keeps the factor defined where columns are dependent or zero. */
  private static final double RIDGE = 1e-12;

  private static final double REJECTED = 1e100;

  /** Derivatives of the prediction, one array per parameter, and measured minus predicted. */
  record Linearised(double[][] columns, double[] errors) {}

  /** The best parameters found, and their sum of squared errors. */
  record Solution(double[] parameters, double squares) {}

  private final Function<double[], Linearised> model;
  private Solution best;

  private LeastSquares(Function<double[], Linearised> model, double[] start) {
    this.model = model;
    this.best = new Solution(start, Double.POSITIVE_INFINITY);
  }

  /** The coefficients whose sum of columns is nearest to the target, where that is not NaN. */
  static Solution linear(double[][] columns, double[] target) {
    return leading(factor(columns, target), columns.length);
  }

  /** The solution that uses only the first columns of a {@link #factor}. */
  static Solution leading(RealMatrix factor, int count) {
    int last = factor.getColumnDimension() - 1;
    RealVector solution = factor.getColumnVector(last).getSubVector(0, count);
    MatrixUtils.solveUpperTriangularSystem(
        factor.getSubMatrix(0, count - 1, 0, count - 1), solution);
    return new Solution(solution.toArray(), squaresLeft(factor, count));
  }

  /** The sum of squared errors that the first columns of a {@link #factor} leave. */
  static double squaresLeft(RealMatrix factor, int count) {
    double[] last = factor.getColumn(factor.getColumnDimension() - 1);
    return Arrays.stream(last, count, last.length).map(part -> part * part).sum();
  }

  /** The upper triangular factor of the columns and then the target. */
  static RealMatrix factor(double[][] columns, double[] target) {
    int size = columns.length + 1;
    double[][] all = Arrays.copyOf(columns, size);
    all[size - 1] = target;
    if (Arrays.stream(target).anyMatch(Double::isNaN)) {
      Arrays.setAll(all, j -> measured(all[j], target));
    }
    double[][] gram = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        gram[i][j] = dot(all[i], all[j]);
        gram[j][i] = gram[i][j];
      }
      gram[i][i] += RIDGE * (gram[i][i] + (i < size - 1 ? 1 : RIDGE));
    }
    return new CholeskyDecomposition(new Array2DRowRealMatrix(gram, false), 1, 0).getLT();
  }

  /** Levenberg-Marquardt. A model rejects parameters by giving an infinite error. */
  static Solution nonlinear(Function<double[], Linearised> model, double[] start, int evaluations) {
    LeastSquares search = new LeastSquares(model, start);
    try {
      new LevenbergMarquardtOptimizer()
          .withCostRelativeTolerance(1e-6)
          .withInitialStepBoundFactor(0.1)
          .optimize(
              new LeastSquaresBuilder()
                  .start(start)
                  .model(search::reduced)
                  .target(new double[start.length + 1])
                  .maxEvaluations(evaluations)
                  .maxIterations(evaluations)
                  .build());
      return search.best;
    } catch (MathRuntimeException e) {
      // Out of evaluations, or stalled: the best point so far stands.
      return search.best;
    }
  }

  private Pair<RealVector, RealMatrix> reduced(RealVector point) {
    int size = point.getDimension();
    Linearised at = model.apply(point.toArray());
    double squares = 0;
    for (double error : at.errors()) {
      squares += Double.isNaN(error) ? 0 : error * error;
    }
    if (!(squares < REJECTED)) {
      return Pair.create(
          new ArrayRealVector(size + 1, REJECTED), new Array2DRowRealMatrix(size + 1, size));
    }
    best = squares < best.squares() ? new Solution(point.toArray(), squares) : best;
    RealMatrix factor = factor(at.columns(), at.errors());
    return Pair.create(
        factor.getColumnVector(size).mapMultiply(-1), factor.getSubMatrix(0, size, 0, size - 1));
  }

  private static double[] measured(double[] column, double[] target) {
    double[] kept = new double[column.length];
    Arrays.setAll(kept, k -> Double.isNaN(target[k]) ? 0 : column[k]);
    return kept;
  }

  private static double dot(double[] a, double[] b) {
    // Four sums, so that each addition need not wait for the one before.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int k = 0;
    for (; k + 3 < a.length; k += 4) {
      s0 += a[k] * b[k];
      s1 += a[k + 1] * b[k + 1];
      s2 += a[k + 2] * b[k + 2];
      s3 += a[k + 3] * b[k + 3];
    }
    for (; k < a.length; k++) {
      s0 += a[k] * b[k];
    }
    return s0 + s1 + s2 + s3;
  }

  /**
   * Measured minus predicted: NaN only where nothing was measured, infinite for a NaN prediction.
   */
  static double[] errors(double[] measured, double[] predicted) {
    double[] errors = new double[measured.length];
    for (int k = 0; k < errors.length; k++) {
      errors[k] =
          Double.isNaN(predicted[k]) ? Double.POSITIVE_INFINITY : measured[k] - predicted[k];
    }
    return errors;
  }
}
