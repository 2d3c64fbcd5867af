package dev.sched.runtime.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.bounds.RandomModels;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RandomSearchTest {
  private static final int GRID = 24;

  @Test
  void randomModelsAgreeWithAGridSearch() {
    int solved = 0;
    for (int seed = 0; seed < Integer.getInteger("models", 150); seed++) {
      Problem problem = RandomModels.problem(new Random(seed));
      double[] best = bestOnGrid(problem);
      GlobalSolver solver = best == null ? new GlobalSolver() : GlobalSolver.carrying(best);
      Outcome outcome = solver.solve(problem, null, Settings.ofGap(1e-5), Control.within(600));
      if (best == null) {
        assertThat(outcome.status()).as("seed %d", seed).isIn(Status.INFEASIBLE, Status.OPTIMAL);
      } else {
        double objective = objective(problem, best);
        assertThat(outcome.status()).as("seed %d", seed).isEqualTo(Status.OPTIMAL);
        assertThat(outcome.bound()).as("seed %d", seed).isLessThanOrEqualTo(objective + 1e-9);
        solved++;
      }
      if (outcome.point() != null) {
        double[] values = RandomModels.values(problem, outcome.point());
        assertThat(RandomModels.isFeasible(problem, values, 1e-6)).as("seed %d", seed).isTrue();
        assertThat(problem.objective().value(values)).isCloseTo(outcome.objective(), within(1e-9));
      }
    }
    assertThat(solved).isGreaterThan(100);
  }

  private static double[] bestOnGrid(Problem problem) {
    Variable x = problem.variables().get(0);
    Variable y = problem.variables().get(1);
    double[] best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int cell = 0; cell < (GRID + 1) * (GRID + 1) * 8; cell++) {
      int i = cell / 8 % (GRID + 1);
      int j = cell / 8 / (GRID + 1);
      double[] point = {
        x.lower() + i * (x.upper() - x.lower()) / GRID,
        y.lower() + j * (y.upper() - y.lower()) / GRID,
        cell % 4 - 1,
        (cell >> 2) & 1
      };
      double value = objective(problem, point);
      if (value < least) {
        least = value;
        best = point;
      }
    }
    return best;
  }

  private static double objective(Problem problem, double[] point) {
    double[] values = RandomModels.values(problem, point);
    return RandomModels.isFeasible(problem, values, 0)
        ? problem.objective().value(values)
        : Double.POSITIVE_INFINITY;
  }
}
