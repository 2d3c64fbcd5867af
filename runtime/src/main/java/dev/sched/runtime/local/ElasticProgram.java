package dev.sched.runtime.local;

import dev.sched.runtime.graph.Affine;

/**
 * The scaled program that the interior-point method iterates on: minimise f + penalty * (excess +
 * shortfall), where each row equals slack + excess - shortfall. It is feasible at every point.
 */
final class ElasticProgram {
  private static final double FIRST_STIFFNESS = 30;
  private static final int SLACK = 0;
  private static final int EXCESS = 1;
  private static final int SHORTFALL = 2;
  private static final int PARTS = 3;
  private static final double[] NO_WEIGHTS = {};

  /** The unknowns, then the three parts of each row. */
  final Barrier barrier;

  private final SmoothModel model;
  private final Structure structure;
  private final NewtonSystem system;
  private final int unknowns;
  private final double[] rowWeights;
  private final double[] duals;
  private final double[] dualSteps;
  private final double[] residuals;
  private final double[] compliance;
  private final double[] multipliers;
  private final double[] objectiveSlopes;
  private final double[] stiffness;
  private double objectiveWeight;
  private double penalty;
  private double infeasibility;

  ElasticProgram(SmoothModel model) {
    this.model = model;
    structure = model.structure;
    system = new NewtonSystem(model);
    unknowns = structure.unknowns.length;
    int rows = structure.rows.length;
    barrier = new Barrier(unknowns + PARTS * rows);
    rowWeights = new double[rows];
    duals = new double[rows];
    dualSteps = new double[rows];
    residuals = new double[rows];
    compliance = new double[rows];
    multipliers = new double[rows];
    objectiveSlopes = new double[unknowns];
    stiffness = new double[unknowns];
  }

  /**
   * Starts from the model's point, the margin inside the bounds, and scales the program there.
   *
   * @param domainsOnly whether to seek no more than a point at which every node is defined
   * @return whether every node is defined
   */
  boolean start(double mu, double margin, double firstPenalty, boolean domainsOnly) {
    Region region = model.region;
    penalty = firstPenalty;
    system.reset();
    model.scaleUnknowns();
    for (int at = 0; at < unknowns; at++) {
      int node = structure.unknowns[at];
      double scale = model.scales[node];
      if (scale == 0) {
        barrier.fix(at, 0);
      } else {
        barrier.set(
            at,
            model.values[node] / scale,
            region.lower[node] / scale,
            region.upper[node] / scale,
            margin);
      }
      barrier.centre(at, mu);
    }
    boolean defined = place(barrier.value);
    model.differentiate();
    objectiveWeight = domainsOnly ? 0 : 1 / objectiveScale();
    for (int row = 0; row < rowWeights.length; row++) {
      boolean domain = row >= structure.firstDomainRow && row < structure.firstPieceRow;
      startRow(
          row,
          region.isInForce(row) && (domain || !domainsOnly),
          domain && !domainsOnly,
          mu,
          margin);
    }
    barrier.stiffen(FIRST_STIFFNESS * mu);
    return defined;
  }

  /** How much the objective changes when an unknown moves by its scale, at the model's point. */
  double objectiveScale() {
    model.reverse(1, NO_WEIGHTS);
    double steepest = 1e-2 * model.steepness(structure.problem.objective());
    for (int node : structure.unknowns) {
      steepest = Math.max(steepest, Math.abs(model.adjoints[node] * model.scales[node]));
    }
    return Math.max(steepest, 1e-4);
  }

  double objectiveWeight() {
    return objectiveWeight;
  }

  /** Each row's multiplier, unscaled, for the weighted objective; positive at an upper bound. */
  double[] multipliers() {
    return multipliers;
  }

  /** Moves the model to x; returns the barrier objective, or NaN where a node is undefined. */
  double merit(double[] x, double mu) {
    if (!place(x) && objectiveWeight > 0) {
      return Double.NaN;
    }
    double elastic = 0;
    infeasibility = 0;
    for (int row = 0; row < rowWeights.length; row++) {
      if (rowWeights[row] > 0) {
        int at = part(row, SLACK);
        residuals[row] = activity(row) - x[at] - x[at + EXCESS] + x[at + SHORTFALL];
        infeasibility += Math.abs(residuals[row]);
        elastic += x[at + EXCESS] + x[at + SHORTFALL];
      }
    }
    double objective = structure.problem.objective().value(model.values);
    return objectiveWeight * objective + penalty * elastic + barrier.height(x, mu);
  }

  /** The sum of the rows' residuals at the last point of {@link #merit}. */
  double infeasibility() {
    return infeasibility;
  }

  /**
   * Differentiates at the current point, and returns the largest error of stationarity or a row.
   */
  double linearise() {
    model.differentiate();
    model.reverse(objectiveWeight, NO_WEIGHTS);
    for (int at = 0; at < unknowns; at++) {
      objectiveSlopes[at] = modelSlope(at);
    }
    double dualScale = 1;
    double primalError = 0;
    for (int row = 0; row < duals.length; row++) {
      multipliers[row] = duals[row] * rowWeights[row];
      dualScale = Math.max(dualScale, Math.abs(duals[row]) / 10);
      primalError = Math.max(primalError, Math.abs(residuals[row]));
    }
    model.reverse(objectiveWeight, multipliers);
    double dualError = 0;
    for (int at = 0; at < barrier.value.length; at++) {
      if (barrier.moves(at)) {
        double error = Math.abs(lagrangianSlope(at) + barrier.force(at));
        dualError = Math.max(dualError, error / Math.max(dualScale, Math.abs(barrier.force(at))));
      }
    }
    return Math.max(primalError, dualError);
  }

  /** Computes the Newton step; returns the merit's derivative along it, or NaN without one. */
  double direction(double mu) {
    double[] step = barrier.step;
    for (int at = 0; at < step.length; at++) {
      step[at] = barrier.moves(at) ? -(lagrangianSlope(at) + barrier.slope(at, mu)) : 0;
    }
    for (int at = 0; at < unknowns; at++) {
      stiffness[at] = barrier.moves(at) ? barrier.stiffness(at) : 1;
    }
    for (int row = 0; row < duals.length; row++) {
      compliance[row] = rowWeights[row] > 0 ? 0 : 1;
      dualSteps[row] = -residuals[row];
      for (int at = part(row, SLACK); at < part(row, PARTS); at++) {
        if (barrier.moves(at)) {
          double give = 1 / barrier.stiffness(at);
          compliance[row] += give;
          dualSteps[row] -= sign(at) * step[at] * give;
        }
      }
    }
    if (!system.factorise(stiffness, rowWeights, compliance)) {
      return Double.NaN;
    }
    system.solve(step, dualSteps);
    double slope = 0;
    for (int at = 0; at < step.length; at++) {
      if (barrier.moves(at)) {
        if (at >= unknowns) {
          step[at] = (step[at] - sign(at) * dualSteps[rowOf(at)]) / barrier.stiffness(at);
        }
        slope += step[at] * (cost(at) + barrier.slope(at, mu));
      }
    }
    return slope;
  }

  /** Moves to the barrier's trial point, which lies this share along the step. */
  void accept(double share, double mu, double fraction) {
    barrier.accept(mu, fraction);
    for (int row = 0; row < duals.length; row++) {
      duals[row] += share * dualSteps[row];
    }
  }

  /** The total by which rows are missed at the price of the penalty. */
  double overdraft(double mu) {
    double total = 0;
    for (int row = 0; row < duals.length; row++) {
      double used = Math.max(barrier.value[part(row, EXCESS)], barrier.value[part(row, SHORTFALL)]);
      total += used * penalty > 100 * mu ? used : 0;
    }
    return total;
  }

  /**
   * Clears the residuals by booking each miss as excess or shortfall, at a multiple of the penalty.
   */
  void restore(double mu, double penaltyFactor) {
    penalty *= penaltyFactor;
    place(barrier.value);
    double even = mu / penalty;
    for (int row = 0; row < duals.length; row++) {
      if (rowWeights[row] == 0) {
        continue;
      }
      int at = part(row, SLACK);
      double activity = activity(row);
      barrier.set(at, activity, barrier.lower[at], barrier.upper[at], 2 * even);
      double miss = activity - barrier.value[at];
      double larger = (even + Math.abs(miss) + Math.hypot(even, miss)) / 2;
      double smaller = (even + even * even / (2 * larger - even)) / 2;
      if (barrier.moves(at + EXCESS)) {
        barrier.value[at + EXCESS] = miss > 0 ? larger : smaller;
        barrier.value[at + SHORTFALL] = miss > 0 ? smaller : larger;
      }
      centreRow(row, mu);
      duals[row] = miss == 0 ? barrier.force(at) : Math.signum(miss) * (penalty - mu / larger);
    }
  }

  private void startRow(int row, boolean inForce, boolean rigid, double mu, double margin) {
    int at = part(row, SLACK);
    duals[row] = 0;
    residuals[row] = 0;
    rowWeights[row] = 0;
    for (int part = 0; part < PARTS; part++) {
      barrier.fix(at + part, 0);
    }
    Affine form = structure.rows[row];
    if (inForce) {
      double value = form.value(model.values);
      double least = model.region.rowLower[row];
      double most = model.region.rowUpper[row];
      double miss = Math.max(least - value, value - most);
      double weight = 1 / Math.max(Math.max(model.steepness(form), 1e-2 * miss), 1e-6);
      rowWeights[row] = weight;
      double push = rigid ? 1e-12 : Math.max(margin, Math.min(1, weight * miss));
      barrier.set(at, weight * value, weight * least, weight * most, push);
      for (int part = EXCESS; part < PARTS && !rigid; part++) {
        barrier.set(at + part, mu / penalty, 0, Double.POSITIVE_INFINITY, 0);
      }
    }
    centreRow(row, mu);
    duals[row] = barrier.force(at);
  }

  private void centreRow(int row, double mu) {
    for (int at = part(row, SLACK); at < part(row, PARTS); at++) {
      barrier.centre(at, mu);
    }
  }

  private boolean place(double[] x) {
    for (int at = 0; at < unknowns; at++) {
      int node = structure.unknowns[at];
      if (model.scales[node] > 0) {
        model.values[node] = x[at] * model.scales[node];
      }
    }
    return model.forward();
  }

  private double activity(int row) {
    return rowWeights[row] * structure.rows[row].value(model.values);
  }

  private double modelSlope(int at) {
    return model.adjoints[structure.unknowns[at]] * model.scales[structure.unknowns[at]];
  }

  private double lagrangianSlope(int at) {
    return at < unknowns ? modelSlope(at) : cost(at) + sign(at) * duals[rowOf(at)];
  }

  private double cost(int at) {
    if (at < unknowns) {
      return objectiveSlopes[at];
    }
    return (at - unknowns) % PARTS == SLACK ? 0 : penalty;
  }

  private int sign(int at) {
    return (at - unknowns) % PARTS == SHORTFALL ? 1 : -1;
  }

  private int rowOf(int at) {
    return (at - unknowns) / PARTS;
  }

  private int part(int row, int part) {
    return unknowns + PARTS * row + part;
  }
}
