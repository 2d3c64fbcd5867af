package dev.sched.runtime.local;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Finds a feasible local optimum by a sparse interior-point method. The sparsity is analysed once,
 * so keep an instance for many solves, on one thread.
 */
public final class LocalSolver {
  /** The most by which a returned point misses a row, by the measure of {@link Feasibility}. */
  public static final double TOLERANCE = 1e-8;

  private static final double COLD_MU = 1e-2;
  private static final double WARM_MU = 1e-4;
  private static final double LAST_MU = 1e-10;
  private static final int ITERATIONS = 250;
  private static final int ROUNDS = 12;

  private final Problem problem;
  private final SmoothModel model;
  private final ElasticProgram program;
  private final Feasibility judge;
  private final double[] point;
  private final double[] best;
  private final double[] multipliers;
  private double bestObjective;
  private boolean converged;
  private long iterations;

  public LocalSolver(Problem problem) {
    this.problem = problem;
    model = new SmoothModel(new Structure(problem));
    program = new ElasticProgram(model);
    judge = new Feasibility(problem);
    point = new double[problem.variables().size()];
    best = new double[point.length];
    multipliers = new double[model.structure.rows.length];
  }

  /** The number of Newton steps over all solves so far, as a measure of work. */
  public long iterations() {
    return iterations;
  }

  /** Searches within the variables' declared bounds. */
  public Optional<LocalOptimum> solve(double[] start, Control control) {
    return solve(declared(true), declared(false), start, control);
  }

  /**
   * Searches within a box. Every whole variable, implied or not, stays at its rounded start. An
   * empty result proves nothing.
   *
   * @param lower one bound per variable
   * @param start may be infeasible, and NaN where nothing is known
   */
  public Optional<LocalOptimum> solve(
      double[] lower, double[] upper, double[] start, Control control) {
    return search(lower, upper, start, COLD_MU, control);
  }

  /** As {@link #solve}, but keeps close to a start that is nearly feasible and nearly optimal. */
  public Optional<LocalOptimum> polish(double[] start, Control control) {
    return search(declared(true), declared(false), start, WARM_MU, control);
  }

  private Optional<LocalOptimum> search(
      double[] lower, double[] upper, double[] start, double mu, Control control) {
    bestObjective = Double.POSITIVE_INFINITY;
    converged = false;
    model.closeUp = false;
    Arrays.fill(multipliers, 0);
    if (!place(lower, upper, start) || !model.region.enter(lower, upper, point, model)) {
      return Optional.empty();
    }
    consider();
    model.scaleUnknowns();
    converged = !jitter();
    if (!converged && findDomain(mu, control)) {
      descend(mu, control);
    }
    if (bestObjective == Double.POSITIVE_INFINITY) {
      return Optional.empty();
    }
    snapToBounds();
    double[] duals = Arrays.copyOf(multipliers, problem.constraints().size());
    return Optional.of(new LocalOptimum(best.clone(), bestObjective, duals, converged));
  }

  private void descend(double firstMu, Control control) {
    double mu = firstMu;
    if (model.kinks.exist()) {
      model.differentiate();
      model.kinks.round(model.scales);
      if (begin(mu, false)) {
        InteriorPoint rough = new InteriorPoint(program, mu, control);
        rough.run(WARM_MU / 10, ITERATIONS / 4, this::consider);
        iterations += rough.iterations();
        mu = WARM_MU;
      }
      model.store(point);
      model.load(point);
      model.kinks.choose(model.values);
    }
    double reached = Double.POSITIVE_INFINITY;
    int rescalings = 0;
    for (int round = 0; round < ROUNDS && !control.shouldStop() && begin(mu, false); round++) {
      double before = bestObjective;
      InteriorPoint method = new InteriorPoint(program, mu, control);
      boolean done = method.run(LAST_MU, ITERATIONS, this::consider);
      iterations += method.iterations();
      if (done && !consider() && !model.closeUp) {
        // Wide bounds made the rows' scales too coarse for the tolerance.
        model.closeUp = true;
        mu = WARM_MU;
        keepMultipliers();
        continue;
      }
      if (reached == Double.POSITIVE_INFINITY || bestObjective < before) {
        converged = done;
        keepMultipliers();
      }
      double objective = problem.objective().value(model.values);
      double weight = program.objectiveWeight();
      boolean gained = !done || (reached - objective) * weight > 1e-6;
      reached = done ? objective : reached;
      boolean crossed =
          gained && model.kinks.cross(program.multipliers(), model.adjoints, model.scales);
      boolean coarse = !done || weight * Math.max(Math.abs(objective), 1e-2) < 1e-2;
      if (!crossed && !(coarse && rescalings++ < 2 && isRescaled(weight))) {
        return;
      }
      mu = done ? WARM_MU : firstMu;
    }
  }

  /** Whether the scale that the start suggested has turned out to be far off. */
  private boolean isRescaled(double weight) {
    model.scaleUnknowns();
    model.differentiate();
    double ratio = weight * program.objectiveScale();
    return ratio < 1e-2 || ratio > 1e2;
  }

  private boolean begin(double mu, boolean domainsOnly) {
    model.region.confine(model.kinks);
    return program.start(mu, mu, InteriorPoint.FIRST_PENALTY, domainsOnly);
  }

  /** Moves to a point inside the bounds at which every node is defined. */
  private boolean findDomain(double mu, Control control) {
    model.kinks.choose(model.values);
    if (model.structure.firstDomainRow == model.structure.firstPieceRow || begin(mu, true)) {
      return true;
    }
    InteriorPoint method = new InteriorPoint(program, mu, control);
    method.seek(model::forward, ITERATIONS / 5);
    iterations += method.iterations();
    return model.forward();
  }

  /** Nudges the start off saddles and poles, the same way each time; false if nothing can move. */
  private boolean jitter() {
    boolean moves = false;
    for (int node : model.structure.unknowns) {
      moves |= model.scales[node] > 0;
      double nudge = 1e-5 * model.scales[node] * (0.5 + (node * 0.6180339887) % 1);
      model.values[node] += model.values[node] + nudge < model.region.upper[node] ? nudge : -nudge;
    }
    model.store(point);
    model.load(point);
    return moves;
  }

  private boolean place(double[] lower, double[] upper, double[] start) {
    List<Variable> variables = problem.variables();
    for (int at = 0; at < point.length; at++) {
      boolean whole = variables.get(at).isWhole();
      double least = whole ? Math.ceil(lower[at] - 1e-9) : lower[at];
      double most = whole ? Math.floor(upper[at] + 1e-9) : upper[at];
      double guess = most - least < 1e4 ? (least + most) / 2 : 0;
      double x = Double.isFinite(start[at]) ? start[at] : guess;
      point[at] = Math.max(least, Math.min(most, whole ? Math.rint(x) : x)) + 0.0;
      if (least > most) {
        return false;
      }
    }
    return true;
  }

  /** Keeps the model's point if it is the best so far; returns whether it is amply feasible. */
  private boolean consider() {
    model.store(point);
    double violation = judge.violation(point);
    if (violation <= TOLERANCE) {
      keepIfBetter(0);
    }
    return violation <= TOLERANCE / 10;
  }

  private void keepIfBetter(double allowance) {
    double objective = problem.objective().value(judge.values());
    if (objective <= bestObjective + allowance) {
      bestObjective = objective;
      System.arraycopy(point, 0, best, 0, point.length);
    }
  }

  private void keepMultipliers() {
    System.arraycopy(program.multipliers(), 0, multipliers, 0, multipliers.length);
    model.region.creditBounds(model.adjoints, multipliers);
    for (int row = 0; row < multipliers.length; row++) {
      multipliers[row] /= -program.objectiveWeight();
    }
  }

  /** An interior point stops just short of its bounds; users expect 0 and not 1e-11. */
  private void snapToBounds() {
    System.arraycopy(best, 0, point, 0, point.length);
    for (int node : model.structure.unknowns) {
      if (problem.graph().op(node) == Op.VARIABLE) {
        int at = problem.graph().variable(node);
        double reach = 1e-8 * model.scales[node];
        if (point[at] - model.region.lower[node] <= reach) {
          point[at] = model.region.lower[node];
        } else if (model.region.upper[node] - point[at] <= reach) {
          point[at] = model.region.upper[node];
        }
      }
    }
    if (judge.violation(point) <= TOLERANCE) {
      keepIfBetter(1e-9 * Math.max(1, Math.abs(bestObjective)));
    }
  }

  private double[] declared(boolean lower) {
    return problem.variables().stream()
        .mapToDouble(lower ? Variable::lower : Variable::upper)
        .toArray();
  }
}
