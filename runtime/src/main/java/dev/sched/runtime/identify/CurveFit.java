package dev.sched.runtime.identify;

import dev.sched.runtime.identify.StaticMap.Piecewise;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;

/** Fits a piecewise linear curve with free knots. */
public final class CurveFit {
  private static final int MOST_SEGMENTS = 12;
  private static final int EVALUATIONS = 60;

  private CurveFit() {}

  /**
   * The curve through points, over the range of x.
   *
   * @param segments how many, or {@link HwOrders#FREE} to let the criterion choose
   */
  public static Piecewise fit(
      double[] xs, double[] ys, int segments, Criterion criterion, Control control) {
    Scale xScale = Scale.of(xs);
    Scale yScale = Scale.of(ys);
    double[] x = xScale.in(xs);
    double[] y = yScale.in(ys);
    int count = new Samples(new double[][] {x}, y).measured();
    long levels = Arrays.stream(x).distinct().count();
    int most =
        segments > 0
            ? segments
            : (int) Math.max(1, Math.min(MOST_SEGMENTS, Math.min(levels - 1, count / 3)));
    Piecewise[] curves = new Piecewise[most + 1];
    double[] squares = new double[most + 1];
    Arrays.fill(squares, Double.POSITIVE_INFINITY);
    for (int size = 1;
        size <= most && (size == 1 || segments > 0 || !control.shouldStop());
        size++) {
      refine(MapParameters.through(x, y, size, true), x, y, curves, squares);
      if (size > 1) {
        refine(MapParameters.split(curves[size - 1], x, y), x, y, curves, squares);
        refine(MapParameters.merge(curves[size]), x, y, curves, squares);
      }
    }
    int best = segments > 0 ? segments : 1;
    for (int size = 2; segments <= 0 && size <= most; size++) {
      boolean better =
          criterion.score(squares[size], count, 2 * size)
              < criterion.score(squares[best], count, 2 * best);
      best = better ? size : best;
    }
    return curves[best].rescaled(xScale, yScale);
  }

  /** Improves a start, and keeps it if it is the best of its size. */
  private static void refine(
      StaticMap start, double[] x, double[] y, Piecewise[] curves, double[] squares) {
    LeastSquares.Solution solution =
        LeastSquares.nonlinear(
            parameters -> {
              StaticMap curve = MapParameters.read(start, parameters, 0);
              return new LeastSquares.Linearised(
                  MapParameters.derivatives(curve, x), LeastSquares.errors(y, curve.values(x)));
            },
            MapParameters.of(start),
            EVALUATIONS);
    int size = start.coefficients().length - 1;
    if (solution.squares() < squares[size]) {
      squares[size] = solution.squares();
      curves[size] = (Piecewise) MapParameters.read(start, solution.parameters(), 0);
    }
  }
}
