package dev.sched.runtime.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.local.LocalOptimum;
import dev.sched.runtime.local.LocalSolver;
import dev.sched.runtime.search.GlobalSolver;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Solver;
import dev.sched.runtime.solve.Status;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ChainSolverTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Solver NO_ONE =
      (problem, start, settings, control) ->
          new Outcome(Status.UNKNOWN, null, INFINITY, -INFINITY, List.of(), "none", 0);

  @Test
  void fourStepsAgreeWithADenseGrid() {
    int proven = 0;
    for (int seed = 0; seed < 70; seed++) {
      Problem problem = seed < 30 ? RandomChains.of(seed, 4, 1) : RandomDynamics.of(seed, 4);
      Feasibility judge = new Feasibility(problem);
      double best = INFINITY;
      for (int code = 0; code < 31 * 31 * 31; code++) {
        double[] x = {
          code % 31 / 12.0, Math.floorDiv(code, 31) % 31 / 12.0, Math.floorDiv(code, 961) / 12.0, 0
        };
        x[3] = 4 - x[0] - x[1] - x[2];
        best = Math.min(best, x[3] < 0 ? INFINITY : judge.objective(x, 1e-12));
      }
      proven += check(problem, best, 1e-4, seed);
    }
    assertThat(proven).isGreaterThanOrEqualTo(63);
  }

  @Test
  void noLocalOptimumLiesBelowTheBound() {
    int proven = 0;
    for (int seed = 0; seed < 24; seed++) {
      Problem problem = RandomChains.of(seed, 20, seed % 3 == 0 ? 2 : 1);
      LocalSolver local = new LocalSolver(problem);
      Random random = new Random(seed);
      double best = INFINITY;
      for (int trial = 0; trial < 3; trial++) {
        double[] start = random.doubles(problem.variables().size(), 0, 2).toArray();
        best =
            Math.min(
                best,
                local
                    .solve(start, Control.within(600))
                    .map(LocalOptimum::objective)
                    .orElse(INFINITY));
      }
      proven += check(problem, best, 1e-2, seed);
    }
    assertThat(proven).isGreaterThanOrEqualTo(12);
  }

  @Test
  void dynamicsAgreeWithTheBranchAndBound() {
    for (int seed = 0; seed < 12; seed++) {
      Problem problem = RandomDynamics.of(seed, 4);
      Outcome other =
          new GlobalSolver().solve(problem, null, Settings.ofGap(1e-2), Control.within(600));
      Outcome own = solve(problem, NO_ONE, 1e-3, 300);
      assertThat(own.bound()).as("seed %d", seed).isLessThanOrEqualTo(other.objective() + 1e-6);
      assertThat(own.objective())
          .as("seed %d", seed)
          .isBetween(other.bound() - 1e-6, other.objective() * 1.001);
    }
  }

  @Test
  void aBriefSearchAndTheSweepsAddUpToTheSameOptimum() {
    AtomicInteger consulted = new AtomicInteger();
    Solver brief =
        (problem, start, settings, control) -> {
          consulted.incrementAndGet();
          return GlobalSolver.brief().solve(problem, start, settings, control);
        };
    for (int seed = 0; seed < 12; seed++) {
      Problem problem = RandomDynamics.of(seed, 4);
      Settings settings = Settings.ofGap(1e-4);
      Outcome alone = new GlobalSolver().solve(problem, null, settings, Control.within(600));
      Outcome both =
          ChainSolver.before(new GlobalSolver(), brief)
              .solve(problem, null, settings, Control.within(600));
      assertThat(both.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
      assertThat(both.bound()).as("seed %d", seed).isLessThanOrEqualTo(alone.objective() + 1e-6);
      assertThat(both.objective()).isGreaterThanOrEqualTo(alone.bound() - 1e-6);
    }
    assertThat(consulted).hasPositiveValue();
  }

  @Test
  void anInfeasibleChainIsLeftToTheNextSolver() {
    ProblemBuilder builder = new ProblemBuilder();
    Affine total = Affine.ZERO;
    Affine cost = Affine.ZERO;
    for (int step = 0; step < 6; step++) {
      builder.stage(step);
      Affine rate = builder.variable(0, 1);
      total = total.plus(rate);
      cost = cost.plus(builder.power(rate, 2));
    }
    builder.require(total, 3, 3);
    builder.require(cost, 0, 1);
    Problem problem = builder.minimize(cost);
    assertThat(solve(problem, NO_ONE, 1e-3, 100).status()).isEqualTo(Status.UNKNOWN);
    assertThat(solve(problem, new GlobalSolver(), 1e-3, 100).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void theNextSolverFinishesWithinTheNarrowedBounds() {
    for (int seed = 0; seed < 8; seed++) {
      Problem problem = RandomChains.of(seed, 5, 1);
      Settings settings = Settings.ofGap(1e-5);
      Outcome alone = new GlobalSolver().solve(problem, null, settings, Control.within(600));
      Outcome both =
          new ChainSolver(new GlobalSolver(), NO_ONE, false, sites -> 1)
              .solve(problem, null, settings, Control.within(600));
      assertThat(both.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
      assertThat(both.bound()).isLessThanOrEqualTo(alone.objective() + 1e-6);
      assertThat(both.objective()).isGreaterThanOrEqualTo(alone.bound() - 1e-6);
    }
  }

  /** Returns 1 if the optimum is proven. */
  private static int check(Problem problem, double known, double gap, int seed) {
    Outcome outcome = solve(problem, NO_ONE, gap, problem.variables().size() > 4 ? 6 : 300);
    assertThat(outcome.bound()).as("seed %d", seed).isLessThanOrEqualTo(known + 1e-6);
    if (outcome.status() != Status.OPTIMAL) {
      return 0;
    }
    assertThat(new Feasibility(problem).objective(outcome.point(), 1e-8))
        .isEqualTo(outcome.objective());
    assertThat(outcome.objective())
        .as("seed %d", seed)
        .isLessThanOrEqualTo(known + gap * Math.abs(outcome.objective()));
    return 1;
  }

  /** The search is cut off by its count of reports, so that the result does not depend on speed. */
  private static Outcome solve(Problem problem, Solver next, double gap, int reportLimit) {
    AtomicInteger reports = new AtomicInteger();
    Control control =
        new Control(
            600,
            () -> next == NO_ONE && reports.get() > reportLimit,
            progress -> reports.incrementAndGet());
    return new ChainSolver(next, NO_ONE, false, sites -> Long.MAX_VALUE)
        .solve(problem, null, Settings.ofGap(gap), control);
  }
}
