package dev.sched.runtime.presolve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PresolveTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final int COLUMNS = 14;

  @Test
  void keepsTheOptimumAndRestoresAPointThatHasIt() {
    int solved = 0;
    int removed = 0;
    for (int seed = 0; seed < 600; seed++) {
      LinearProgram program = randomProgram(new Random(7919L * seed));
      int[] stages = new int[COLUMNS];
      Arrays.setAll(stages, column -> column / 5);
      MilpSolution expected = solve(program);
      Reduction reduction = Presolve.of(program, stages, program::isInteger);
      double[] point =
          reduction == null ? null : reduction.restore(solve(reduction.program())).point();
      assertThat(point == null).as("seed %d", seed).isEqualTo(expected.point() == null);
      if (point != null) {
        assertThat(BranchAndBound.isSolution(program, point)).as("seed %d", seed).isTrue();
        assertThat(program.objective(point)).isCloseTo(expected.objective(), within(1e-5));
        assertThat(solve(reduction.program()).bound()).isCloseTo(expected.bound(), within(1e-5));
        solved++;
        removed += COLUMNS - reduction.program().columns();
      }
    }
    assertThat(solved).isBetween(300, 599);
    assertThat(removed).isGreaterThan(2 * solved);
  }

  private static MilpSolution solve(LinearProgram program) {
    Control control = Control.within(600);
    return new BranchAndBound(
            Backends.of(Settings.Backend.HIGHS), program, MilpRequest.ofGap(0), control)
        .solve();
  }

  /** Short rows, most of which hold at one point; some repeat as multiples. */
  private static LinearProgram randomProgram(Random random) {
    LinearProgram program = new LinearProgram();
    double[] point = new double[COLUMNS];
    for (int column = 0; column < COLUMNS; column++) {
      boolean integer = random.nextInt(5) < 2;
      int upper = integer && random.nextBoolean() ? 1 : random.nextInt(5);
      program.setInteger(program.addColumn(random.nextGaussian(), 0, upper), integer);
      point[column] = integer ? random.nextInt(upper + 1) : random.nextInt(2 * upper + 1) / 2.0;
    }
    for (int count = 4 + random.nextInt(9); count > 0; count--) {
      Row row = new Row(new int[0], new double[0], 0, 0);
      int first = random.nextInt(COLUMNS - 4);
      for (int terms = 2 + random.nextInt(3); terms > 0; terms--) {
        double size = random.nextBoolean() ? 1 : (1 + random.nextInt(6)) / 2.0;
        row = row.withCoefficient(first + random.nextInt(5), random.nextBoolean() ? size : -size);
      }
      double side = row.activity(point) + (random.nextInt(25) == 0 ? 1.25 : 0);
      program.addRow(
          switch (random.nextInt(3)) {
            case 0 -> row.withBounds(side, side);
            case 1 -> row.withBounds(side - random.nextInt(2), INF);
            default -> row.withBounds(-INF, side + random.nextInt(2));
          });
      if (random.nextInt(5) == 0) {
        program.addRow(row.withBounds(side - random.nextInt(2), side + 0.5).over(-4));
      }
    }
    return program;
  }
}
