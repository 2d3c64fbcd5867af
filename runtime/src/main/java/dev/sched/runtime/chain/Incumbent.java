package dev.sched.runtime.chain;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.local.LocalOptimum;
import dev.sched.runtime.local.LocalSolver;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The best schedule so far, and the local searches that improve it. */
final class Incumbent {
  private final Plant plant;
  private final Feasibility judge;
  private final boolean jagged;
  private final Settings settings;
  private final Control control;
  private @Nullable LocalSolver solver;
  private double[] point;
  private double objective = Double.POSITIVE_INFINITY;

  /** Where the problem is jagged, a local search only mends points that are infeasible. */
  Incumbent(Plant plant, Settings settings, Control control) {
    Problem problem = plant.original();
    this.plant = plant;
    jagged = plant.sites().areJagged();
    this.settings = settings;
    this.control = control;
    judge = new Feasibility(problem);
    point = new double[problem.variables().size()];
    Arrays.fill(point, Double.NaN);
  }

  boolean exists() {
    return objective < Double.POSITIVE_INFINITY;
  }

  /** NaN throughout while there is none. */
  double[] point() {
    return point;
  }

  double objective() {
    return objective;
  }

  /** The gap that may stay open. */
  double tolerance() {
    return Math.max(Settings.ABSOLUTE_GAP, exists() ? settings.gap() * Math.abs(objective) : 0);
  }

  /** Whatever is proven to cost this much need not be searched. */
  double cutoff() {
    return objective - 0.999 * tolerance();
  }

  /** Keeps the point if it is the best so far; returns whether it is feasible. */
  boolean offer(double[] candidate) {
    double value = judge.objective(candidate, LocalSolver.TOLERANCE);
    if (value < objective) {
      objective = value;
      point = candidate.clone();
    }
    return value < Double.POSITIVE_INFINITY;
  }

  /** Searches from anywhere, unless the problem is jagged. */
  Optional<LocalOptimum> search(double[] start) {
    return jagged ? Optional.empty() : keep(solver().solve(start, control));
  }

  /** Searches near a point that is nearly feasible. */
  void polish(double[] start) {
    if (!offer(start) || !jagged) {
      keep(solver().polish(start, control));
    }
  }

  private Optional<LocalOptimum> keep(Optional<LocalOptimum> found) {
    found.ifPresent(optimum -> offer(optimum.point()));
    return found;
  }

  private LocalSolver solver() {
    if (solver == null) {
      solver = new LocalSolver(plant.smooth());
    }
    return solver;
  }
}
