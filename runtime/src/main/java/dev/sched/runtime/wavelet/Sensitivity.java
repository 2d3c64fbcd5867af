package dev.sched.runtime.wavelet;

import dev.sched.runtime.eval.Evaluator;
import dev.sched.runtime.eval.TieredEvaluator;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.local.LocalSolver;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * What the inactive coefficients are worth. Where many rows bind, their multipliers are far from
 * unique, and those of a simplex basis mislead. So the coefficients are not pinned but put on stiff
 * springs: each spring's force at the optimum is its multiplier, and the forces are the shortest
 * vector of all valid ones.
 */
public final class Sensitivity {
  private final Coefficients coefficients;

  public Sensitivity(Coefficients coefficients) {
    this.coefficients = coefficients;
  }

  /**
   * The objective's change per unit of each inactive coefficient, at a truncated optimum.
   *
   * @param reach the share of its width by which a typical gradient moves an entry against its
   *     spring
   */
  public Optional<double[]> multipliers(
      BitSet active, double[] point, double reach, Control control) {
    double[] weights = weights(active, point, reach);
    return settle(weights, point, control)
        .map(coefficients::of)
        .map(
            moved -> {
              Arrays.setAll(moved, index -> -2 * weights[index] * moved[index]);
              return moved;
            });
  }

  /** The springs' weights under which a typical gradient moves an entry by this share. */
  double[] weights(BitSet active, double[] point, double reach) {
    double[] slopes = coefficients.of(gradient(point));
    double squares = 0;
    for (int index = 0; index < slopes.length; index++) {
      squares += Math.pow(slopes[index] * coefficients.span(index), 2) / slopes.length;
    }
    // An objective may depend on the signals through constraints alone.
    double typical =
        squares > 0 && Double.isFinite(squares) ? Math.sqrt(squares) : scale(point) / slopes.length;
    double[] weights = new double[slopes.length];
    Arrays.setAll(
        weights,
        index ->
            active.get(index) ? 0 : typical / (2 * reach * Math.pow(coefficients.span(index), 2)));
    return weights;
  }

  /** The local optimum on the full grid, with the coefficients on springs of these weights. */
  Optional<double[]> settle(double[] weights, double[] start, Control control) {
    Truncation free = new Truncation(coefficients, coefficients.all(), Truncation.Space.CONTROLS);
    return new LocalSolver(free.penalised(weights))
        .polish(free.restrict(start), control)
        .map(optimum -> free.lift(optimum.point()));
  }

  /** The objective's gradient, which stands in for a price where none is named. */
  double[] gradient(double[] point) {
    Problem problem = coefficients.problem();
    double[] gradient = new double[point.length];
    double[] values = values(point);
    new TieredEvaluator(problem.graph())
        .gradient(problem.objective(), values, new double[values.length], gradient);
    return Arrays.stream(gradient).map(slope -> Double.isFinite(slope) ? slope : 0).toArray();
  }

  private double scale(double[] point) {
    return Math.max(1e-6, Math.abs(coefficients.problem().objective().value(values(point))));
  }

  private double[] values(double[] point) {
    Evaluator evaluator = new TieredEvaluator(coefficients.problem().graph());
    double[] values = new double[coefficients.problem().graph().size()];
    evaluator.forward(point, values);
    return values;
  }
}
