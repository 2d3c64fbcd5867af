package dev.sched.runtime.local;

import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * One run of a primal-dual barrier method with a filter line search, after Wächter and Biegler
 * (2006). The rows are elastic, so a blocked search restores feasibility in closed form.
 */
final class InteriorPoint {
  /** Progress below this share of the barrier's own offset is not worth waiting for. */
  private static final double IDLE = 3e-4;

  static final double FIRST_PENALTY = 1e3;
  private static final double PENALTY_GROWTH = 1e3;
  private static final int PENALTY_RAISES = 2;
  private static final int BACKTRACKS = 24;
  private static final int CREEPS = 8;
  private static final int EXTRA_STEPS = 4;

  private final ElasticProgram program;
  private final Barrier barrier;
  private final Control control;
  private final List<Trial> filter = new ArrayList<>();
  private double mu;
  private Trial current;
  private final double infeasibilityScale;
  private double lastOverdraft = Double.POSITIVE_INFINITY;
  private int raises;
  private int creeps;
  private int idleSteps;
  private int iterations;

  /** Sees every iterate, and tells whether it is feasible enough to stop at. */
  interface Judge {
    boolean consider();
  }

  private record Trial(double merit, double infeasibility) {}

  InteriorPoint(ElasticProgram program, double firstMu, Control control) {
    this.program = program;
    this.barrier = program.barrier;
    this.control = control;
    mu = firstMu;
    current = new Trial(program.merit(barrier.value, mu), program.infeasibility());
    infeasibilityScale = Math.max(1, current.infeasibility());
  }

  int iterations() {
    return iterations;
  }

  /** Steps until the goal holds, with no regard to optimality. */
  void seek(BooleanSupplier goal, int limit) {
    for (; iterations < limit && !goal.getAsBoolean() && !control.shouldStop(); iterations++) {
      program.linearise();
      if (!advance()) {
        return;
      }
    }
  }

  /**
   * Follows the central path down to the last barrier weight.
   *
   * @return whether it converged
   */
  boolean run(double lastMu, int limit, Judge judge) {
    int extraSteps = 0;
    for (; iterations < limit && Double.isFinite(current.merit()); iterations++) {
      boolean feasible = judge.consider();
      double error = Math.max(program.linearise(), barrier.complementarity() / 2);
      if (control.shouldStop()) {
        return false;
      }
      while (error <= Math.max(10 * mu, 1e-9) || idleSteps >= 3) {
        double overdraft = program.overdraft(mu);
        if (overdraft > 0 && raises < PENALTY_RAISES && overdraft < 0.9 * lastOverdraft) {
          raises++;
          lastOverdraft = overdraft;
          restore(PENALTY_GROWTH);
          program.linearise();
          break;
        }
        if (mu <= lastMu || overdraft > 1e-3) {
          if (feasible || overdraft > 0 || ++extraSteps > EXTRA_STEPS) {
            return overdraft == 0;
          }
          break;
        }
        mu = Math.max(lastMu, Math.min(0.2 * mu, mu * Math.sqrt(mu)));
        refresh();
      }
      if (!advance()) {
        return false;
      }
    }
    judge.consider();
    return false;
  }

  private boolean advance() {
    double slope = program.direction(mu);
    if (!Double.isFinite(slope)) {
      return false;
    }
    Trial before = current;
    double share = search(slope);
    boolean consistent = before.infeasibility() < Math.max(mu, 1e-9);
    boolean idle =
        consistent
            && Math.abs(before.merit() - current.merit())
                <= noise(before) + IDLE * mu * barrier.value.length;
    idleSteps = idle ? idleSteps + 1 : 0;
    creeps = share < 1e-2 && !consistent ? creeps + 1 : 0;
    if (!consistent && (share == 0 || creeps >= CREEPS)) {
      restore(1);
    }
    for (double value : barrier.value) {
      if (Math.abs(value) > 1e18) {
        return false;
      }
    }
    return true;
  }

  /** Takes the longest share of the step that the filter accepts, and returns it; 0 if none. */
  private double search(double slope) {
    double fraction = Math.max(0.99, 1 - Math.max(mu, 1e-6));
    double share = barrier.longestStep(fraction);
    double missed = current.infeasibility();
    for (int backtrack = 0; backtrack < BACKTRACKS; backtrack++, share /= 2) {
      barrier.tryStep(share);
      Trial trial = new Trial(program.merit(barrier.trial, mu), program.infeasibility());
      boolean descending =
          slope < 0
              && missed <= 1e-4 * infeasibilityScale
              && share * Math.pow(-slope, 2.3) > Math.pow(missed, 1.1);
      boolean progress =
          descending
              ? trial.merit() <= current.merit() + 1e-6 * share * slope + noise(current)
              : improves(trial, current);
      if (progress && passesFilter(trial)) {
        if (!descending) {
          filter.add(current);
        }
        program.accept(share, mu, fraction);
        current = trial;
        return share;
      }
    }
    barrier.tryStep(0);
    program.accept(1, mu, fraction);
    refreshMerit();
    return 0;
  }

  private boolean passesFilter(Trial trial) {
    boolean passes =
        Double.isFinite(trial.merit()) && trial.infeasibility() < 1e3 * infeasibilityScale;
    for (int at = 0; passes && at < filter.size(); at++) {
      passes = improves(trial, filter.get(at));
    }
    return passes;
  }

  private static boolean improves(Trial trial, Trial known) {
    return trial.infeasibility() < (1 - 1e-5) * known.infeasibility()
        || trial.merit() <= known.merit() - 1e-8 * known.infeasibility() + noise(known);
  }

  private static double noise(Trial trial) {
    return 1e-14 * Math.max(1, Math.abs(trial.merit()));
  }

  private void restore(double penaltyFactor) {
    program.restore(mu, penaltyFactor);
    creeps = 0;
    refresh();
  }

  private void refresh() {
    filter.clear();
    idleSteps = 0;
    refreshMerit();
  }

  private void refreshMerit() {
    current = new Trial(program.merit(barrier.value, mu), program.infeasibility());
  }
}
