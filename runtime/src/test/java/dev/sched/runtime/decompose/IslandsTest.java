package dev.sched.runtime.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class IslandsTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final LpBackend HIGHS = Backends.of(Settings.Backend.HIGHS);

  /** Adds units that must cover a demand between them, and returns their columns. */
  private static int[] addCover(
      LinearProgram program, double[] sizes, double[] costs, double demand) {
    int[] columns = new int[sizes.length];
    for (int unit = 0; unit < sizes.length; unit++) {
      columns[unit] = program.addColumn(costs[unit], 0, 1);
      program.setInteger(columns[unit], true);
    }
    program.addRow(new Row(columns, sizes, demand, INF));
    return columns;
  }

  private static double cheapestCover(double[] sizes, double[] costs, double demand) {
    double best = INF;
    for (int chosen = 0; chosen < 1 << sizes.length; chosen++) {
      double size = 0;
      double cost = 0;
      for (int unit = 0; unit < sizes.length; unit++) {
        size += (chosen >> unit & 1) * sizes[unit];
        cost += (chosen >> unit & 1) * costs[unit];
      }
      best = size >= demand ? Math.min(best, cost) : best;
    }
    return best;
  }

  private static double[] filled(int count, double value) {
    double[] values = new double[count];
    Arrays.fill(values, value);
    return values;
  }

  private static LinearProgram settle(LinearProgram program, LpBackend backend) {
    return Islands.settle(program, 1e-7, backend, 2, Control.within(600));
  }

  @ParameterizedTest
  @EnumSource(Settings.Backend.class)
  void findsTheOptimumOfEveryIsland(Settings.Backend backend) {
    Random random = new Random(5);
    LinearProgram program = new LinearProgram();
    program.setOffset(7);
    double optimum = 7;
    for (int step = 0; step < 15; step++) {
      double[] sizes = random.doubles(6, 1, 5).toArray();
      double[] costs = random.doubles(6, -1, 9).toArray();
      double demand = 0.6 * Arrays.stream(sizes).sum();
      addCover(program, sizes, costs, demand);
      optimum += cheapestCover(sizes, costs, demand);
    }

    LinearProgram settled = settle(program, Backends.of(backend));

    double[] point = settled.lowers();
    assertThat(settled.rows()).isZero();
    assertThat(settled.uppers()).isEqualTo(point);
    assertThat(program.violation(point)).isLessThan(1e-9);
    assertThat(program.objective(point)).isCloseTo(optimum, within(1e-6));
    assertThat(settled.objective(point)).isBetween(optimum - 1e-6, optimum + 1e-9);
  }

  @Test
  void leavesALargeIslandToTheSearch() {
    LinearProgram program = new LinearProgram();
    addCover(program, new double[] {2, 3}, new double[] {5, 4}, 2);
    int[] large = addCover(program, filled(100, 2), filled(100, 1), 41);

    LinearProgram settled = settle(program, HIGHS);

    assertThat(settled.rows()).isEqualTo(1);
    assertThat(settled.row(0).columns()).isEqualTo(large);
    MilpSolution rest = HIGHS.solve(settled, MilpRequest.ofGap(0), Control.within(600));
    assertThat(rest.objective()).isCloseTo(4 + 21, within(1e-6));
  }

  @Test
  void keepsAnIslandThatHasNoPoint() {
    LinearProgram program = new LinearProgram();
    addCover(program, new double[] {2, 3}, new double[] {5, 4}, 2);
    addCover(program, new double[] {2, 3}, new double[] {5, 4}, 6);

    MilpSolution rest =
        HIGHS.solve(settle(program, HIGHS), MilpRequest.ofGap(0), Control.within(600));

    assertThat(rest.status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void findsNothingInAProgramOfOnePiece() {
    LinearProgram program = new LinearProgram();
    addCover(program, new double[] {2, 3}, new double[] {5, 4}, 2);

    assertThat(settle(program, HIGHS)).isNull();
  }
}
