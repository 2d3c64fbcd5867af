package dev.sched.runtime.interior;

import dev.sched.runtime.lp.DualBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.lp.SparseMatrix;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.Optional;

/**
 * Mehrotra's predictor-corrector method, for LPs over a long horizon: their normal equations stay
 * sparse, so it takes time in proportion to the horizon, where the simplex takes its square. It
 * only estimates: what it proves is the {@link DualBound} of its duals.
 *
 * <p>The unknowns are the columns and then the rows' activities, tied by A x - s = 0.
 */
public final class InteriorPoint {
  private static final int MOST_ITERATIONS = 120;
  private static final double MOST_WORK_PER_ROW = 40_000;
  private static final double TO_BOUNDARY = 0.995;
  private static final double REGULARISATION = 1e-9;
  private static final int REFINEMENTS = 2;

  /** Duals this many times the mean cost may be a Farkas ray. */
  private static final double DIVERGING = 100;

  /** A nearly feasible point, duals, and the bound that they prove. */
  public record Estimate(double[] values, double[] duals, double bound) {}

  private record Step(double[] primal, double[] duals, double[] lowerDuals, double[] upperDuals) {}

  private final LinearProgram program;
  private final NormalEquations equations;
  private final SparseMatrix matrix;
  private final int columns;
  private final int size;
  private final double costUnit;
  private final double[] costs;
  private final double[] lowers;
  private final double[] uppers;
  private final double[] point;
  private final double[] duals;
  private final double[] lowerDuals;
  private final double[] upperDuals;

  private InteriorPoint(LinearProgram program, NormalEquations equations) {
    this.program = program;
    this.equations = equations;
    matrix = SparseMatrix.byRow(program);
    columns = program.columns();
    size = columns + program.rows();
    costUnit =
        Arrays.stream(program.costs()).filter(cost -> cost != 0).map(Math::abs).average().orElse(1);
    costs =
        Arrays.copyOf(Arrays.stream(program.costs()).map(cost -> cost / costUnit).toArray(), size);
    lowers = Arrays.copyOf(program.lowers(), size);
    uppers = Arrays.copyOf(program.uppers(), size);
    point = new double[size];
    duals = new double[program.rows()];
    lowerDuals = new double[size];
    upperDuals = new double[size];
    for (int at = 0; at < size; at++) {
      Row row = at < columns ? null : program.row(at - columns);
      lowers[at] = row == null ? lowers[at] : row.lower();
      uppers[at] = row == null ? uppers[at] : row.upper();
      start(at, row == null ? 0 : row.activity(point));
    }
  }

  /**
   * Solves until the bound is within the relative gap of a nearly feasible point, or passes the
   * cutoff; it is +infinity if the LP is shown infeasible. Empty if the factor would be too dense,
   * time runs out, or there is no convergence.
   */
  public static Optional<Estimate> solve(
      LinearProgram program, double gap, double cutoff, Control control) {
    NormalEquations equations = NormalEquations.of(program, MOST_WORK_PER_ROW * program.rows());
    return equations == null || DualBound.hasCrossedBounds(program)
        ? Optional.empty()
        : new InteriorPoint(program, equations).run(gap, cutoff, control);
  }

  private void start(int at, double wish) {
    double width = uppers[at] - lowers[at];
    if (width <= 1e-9) {
      point[at] = lowers[at];
      uppers[at] = lowers[at];
      return;
    }
    double margin = Math.min(width / 2, width < 1e4 && at < columns ? width : 1);
    point[at] = Math.max(lowers[at] + margin, Math.min(uppers[at] - margin, wish));
    lowerDuals[at] =
        Double.isFinite(lowers[at])
            ? 1 / (point[at] - lowers[at]) + (margin < 1e-3 ? 0 : Math.max(0, costs[at]))
            : 0;
    upperDuals[at] =
        Double.isFinite(uppers[at])
            ? 1 / (uppers[at] - point[at]) + (margin < 1e-3 ? 0 : Math.max(0, -costs[at]))
            : 0;
  }

  private Optional<Estimate> run(double gap, double cutoff, Control control) {
    Estimate usable = null;
    double usableGap = Math.max(1e-3, gap);
    int stuck = 0;
    for (int iteration = 0;
        iteration < MOST_ITERATIONS && stuck < 6 && !control.shouldStop();
        iteration++) {
      stuck = iterate() > 0.02 ? 0 : stuck + 1;
      double[] values = Arrays.copyOf(point, columns);
      double miss = Arrays.stream(times(point)).map(Math::abs).max().orElse(0);
      double[] prices = Arrays.stream(duals).map(dual -> dual * costUnit).toArray();
      double bound =
          miss < 1e-4 || Double.isFinite(cutoff)
              ? DualBound.tolerant(program, prices)
              : Double.NEGATIVE_INFINITY;
      if (bound > cutoff) {
        return Optional.of(new Estimate(values, prices, bound));
      }
      if (!(miss < 1e-4)) {
        double largest = Arrays.stream(duals).map(Math::abs).max().orElse(0);
        if (largest > DIVERGING
            && DualBound.showsInfeasible(
                program, Arrays.stream(duals).map(dual -> dual / largest).toArray())) {
          return Optional.of(new Estimate(values, prices, Double.POSITIVE_INFINITY));
        }
        stuck += Double.isNaN(miss) ? 6 : 0;
        continue;
      }

      double objective = program.objective(values);
      double open = Math.abs(objective - bound) / Math.max(Math.abs(objective), costUnit);
      stuck += usable != null && !(open < usableGap) ? 2 : 0;
      if (open < usableGap) {
        usable = new Estimate(values, prices, bound);
        usableGap = open;
      }
      if (open <= gap) {
        break;
      }
    }
    return Optional.ofNullable(usable);
  }

  /** Takes one step, and returns the shorter of its two lengths. */
  private double iterate() {
    double[] weights = new double[size];
    double[] reduced = transposedTimes(duals);
    for (int at = 0; at < size; at++) {
      reduced[at] = costs[at] - reduced[at];
      double curvature = REGULARISATION;
      curvature += lowerDuals[at] == 0 ? 0 : lowerDuals[at] / (point[at] - lowers[at]);
      curvature += upperDuals[at] == 0 ? 0 : upperDuals[at] / (uppers[at] - point[at]);
      weights[at] = lowers[at] == uppers[at] ? 1e-12 : 1 / curvature;
    }
    equations.factorise(weights, Arrays.copyOfRange(weights, columns, size));
    Step none = new Step(new double[size], duals, new double[size], new double[size]);
    Step predictor = direction(weights, reduced, 0, none);
    double mean = complementarity(none, 0, 0);
    double ratio =
        complementarity(predictor, primalLength(predictor), dualLength(predictor)) / mean;
    Step step =
        direction(
            weights,
            reduced,
            mean * Math.max(0.01, Math.min(0.5, ratio * ratio * ratio)),
            predictor);
    double primal = TO_BOUNDARY * primalLength(step);
    double dual = TO_BOUNDARY * dualLength(step);
    for (int at = 0; at < size; at++) {
      point[at] += primal * step.primal()[at];
      lowerDuals[at] += dual * step.lowerDuals()[at];
      upperDuals[at] += dual * step.upperDuals()[at];
    }
    for (int row = 0; row < duals.length; row++) {
      duals[row] += dual * step.duals()[row];
    }
    return Math.min(primal, dual);
  }

  /** Newton's direction towards products of the target, corrected by an earlier direction's. */
  private Step direction(double[] weights, double[] reduced, double target, Step earlier) {
    double[] lower = new double[size];
    double[] upper = new double[size];
    double[] primal = new double[size];

    for (int at = 0; at < size; at++) {
      double before = earlier.primal()[at];
      lower[at] =
          lowerDuals[at] == 0
              ? 0
              : (target - before * earlier.lowerDuals()[at]) / (point[at] - lowers[at]);
      upper[at] =
          upperDuals[at] == 0
              ? 0
              : (target + before * earlier.upperDuals()[at]) / (uppers[at] - point[at]);
      primal[at] =
          lowers[at] == uppers[at] ? 0 : weights[at] * (lower[at] - upper[at] - reduced[at]);
    }
    double[] dualStep = project(primal, weights, target == 0 ? 0 : REFINEMENTS);
    for (int at = 0; at < size; at++) {
      lower[at] -=
          lowerDuals[at] == 0 ? 0 : lowerDuals[at] * (1 + primal[at] / (point[at] - lowers[at]));
      upper[at] -=
          upperDuals[at] == 0 ? 0 : upperDuals[at] * (1 - primal[at] / (uppers[at] - point[at]));
    }
    return new Step(primal, dualStep, lower, upper);
  }

  /** Bends a step so that it ends on A x = s, and returns the change of the duals that does so. */
  private double[] project(double[] step, double[] weights, int refinements) {
    double[] total = new double[duals.length];
    double[] end = new double[size];
    for (int round = 0; round <= refinements; round++) {
      Arrays.setAll(end, at -> point[at] + step[at]);
      double[] miss = times(end);
      if (round > 0 && Arrays.stream(miss).allMatch(value -> Math.abs(value) < 1e-8)) {
        break;
      }
      double[] change = equations.solve(miss);
      double[] pull = transposedTimes(change);
      Arrays.setAll(step, at -> lowers[at] == uppers[at] ? 0 : step[at] - weights[at] * pull[at]);
      Arrays.setAll(total, row -> total[row] - change[row]);
    }
    return total;
  }

  private double primalLength(Step step) {
    double length = 1;
    for (int at = 0; at < size; at++) {
      double move = step.primal()[at];
      double room = move > 0 ? uppers[at] - point[at] : point[at] - lowers[at];
      length = length * Math.abs(move) > room ? room / Math.abs(move) : length;
    }
    return length;
  }

  private double dualLength(Step step) {
    double length = 1;
    for (int at = 0; at < size; at++) {
      length =
          lowerDuals[at] + length * step.lowerDuals()[at] < 0
              ? -lowerDuals[at] / step.lowerDuals()[at]
              : length;
      length =
          upperDuals[at] + length * step.upperDuals()[at] < 0
              ? -upperDuals[at] / step.upperDuals()[at]
              : length;
    }
    return length;
  }

  /** The mean product of a bound's distance and its dual, after a step. */
  private double complementarity(Step step, double primal, double dual) {
    double sum = 0;
    int count = 0;
    for (int at = 0; at < size; at++) {
      double value = point[at] + primal * step.primal()[at];
      if (lowerDuals[at] != 0) {
        sum += (value - lowers[at]) * (lowerDuals[at] + dual * step.lowerDuals()[at]);
        count++;
      }
      if (upperDuals[at] != 0) {
        sum += (uppers[at] - value) * (upperDuals[at] + dual * step.upperDuals()[at]);
        count++;
      }
    }
    return sum / Math.max(1, count);
  }

  /** A x - s. */
  private double[] times(double[] vector) {
    double[] result = new double[duals.length];
    for (int row = 0; row < result.length; row++) {
      double sum = -vector[columns + row];
      for (int entry = matrix.starts()[row]; entry < matrix.starts()[row + 1]; entry++) {
        sum += matrix.values()[entry] * vector[matrix.indices()[entry]];
      }
      result[row] = sum;
    }
    return result;
  }

  private double[] transposedTimes(double[] vector) {
    double[] result = new double[size];
    for (int row = 0; row < vector.length; row++) {
      result[columns + row] = -vector[row];
      for (int entry = matrix.starts()[row]; entry < matrix.starts()[row + 1]; entry++) {
        result[matrix.indices()[entry]] += matrix.values()[entry] * vector[row];
      }
    }
    return result;
  }
}
