package dev.sched.runtime.recursion;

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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RecursionTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  /** A random unit that fills a store; round figures make levels meet their limits exactly. */
  private static final class Plant {
    final LinearProgram program = new LinearProgram();
    final List<Integer> stages = new ArrayList<>();
    final Random random;
    final boolean round;
    int period;

    Plant(long seed, int periods) {
      this(seed, periods, 3);
    }

    Plant(long seed, int periods, double leastSize) {
      random = new Random(seed * 7919);
      round = random.nextBoolean();
      int stay = 1 + random.nextInt(3);
      double least = random.nextInt(4) == 0 ? 2 : figure(0.4, 1.8);
      double kept = random.nextInt(3) == 0 ? 0.97 : 1;
      double size = figure(leastSize, 3 * leastSize);
      boolean curved = random.nextBoolean();
      boolean sells = random.nextBoolean();
      int[] starts = new int[periods];
      int on = column(0, 0, 0, true);
      int level = column(0, 2, 2, false);
      for (period = 0; period < periods; period++) {
        double price = figure(-2, 10);
        int was = on;
        on = column(figure(0, 3), 0, 1, true);
        starts[period] = column(figure(0, 2), 0, 1, true);
        row(0, INF, starts[period], 1, on, -1, was, 1);
        int[] recent = Arrays.copyOfRange(starts, Math.max(0, period - stay + 1), period + 1);
        program.addRow(sum(recent, 0).withCoefficient(on, -1));
        int made = column(curved ? 0 : price, 0, 2, false);
        row(0, INF, made, 1, on, -least);
        row(-INF, 0, made, 1, on, -2);
        if (curved) {
          addConcaveCost(made, price);
        }
        int sold = column(-figure(0, 8), 0, sells ? 0.7 : 0, false);
        int next = column(0, period == periods - 1 ? 2 : 0, size, false);
        double demand = figure(0.2, 1.3);
        row(demand, demand, level, kept, made, 1, sold, -1.25, next, -1);
        level = next;
      }
      if (random.nextBoolean()) {
        program.addRow(sum(starts, 1 + Math.min(3, periods / 4)));
      }
    }

    private void addConcaveCost(int made, double price) {
      int first = column(0, 0, 1, false);
      int past = column(0, 0, 1, true);
      int second = column(0, 0, 1, false);
      int power = column(price, 0, 2, false);
      row(0, INF, first, 1, past, -1);
      row(0, INF, past, 1, second, -1);
      row(0, 0, first, 1.2, second, 0.8, made, -1);
      row(0, 0, first, 1.6, second, 0.4, power, -1);
    }

    double figure(double from, double to) {
      double value = from + (to - from) * random.nextDouble();
      return round ? Math.rint(5 * value) / 5 : value;
    }

    int column(double cost, double lower, double upper, boolean integer) {
      stages.add(period);
      int column = program.addColumn(cost, lower, upper);
      program.setInteger(column, integer);
      return column;
    }

    void row(double lower, double upper, double... terms) {
      Row row = new Row(new int[0], new double[0], lower, upper);
      for (int at = 0; at < terms.length; at += 2) {
        row = row.withCoefficient((int) terms[at], terms[at + 1]);
      }
      program.addRow(row);
    }

    static Row sum(int[] columns, double upper) {
      double[] ones = new double[columns.length];
      Arrays.fill(ones, 1);
      return new Row(columns.clone(), ones, -INF, upper);
    }

    MilpSolution solve(double gap) {
      int[] steps = stages.stream().mapToInt(Integer::intValue).toArray();
      return Recursion.solve(
          program, steps, program::isInteger, MilpRequest.ofGap(gap), Control.within(600));
    }

    MilpSolution reference() {
      LpBackend highs = Backends.of(Settings.Backend.HIGHS);
      return highs.solve(program, MilpRequest.ofGap(0), Control.within(600));
    }
  }

  @Test
  void findsTheOptimumThatBranchingFinds() {
    int feasible = 0;
    for (int seed = 0; seed < 80; seed++) {
      Plant plant = new Plant(seed, 4 + seed % 9);
      MilpSolution reference = plant.reference();
      MilpSolution found = plant.solve(0);
      if (reference.point() == null) {
        assertThat(found.point()).as("seed " + seed).isNull();
        continue;
      }
      feasible++;
      assertThat(found.status()).as("seed " + seed).isEqualTo(Status.OPTIMAL);
      assertThat(found.bound()).as("seed " + seed).isCloseTo(reference.objective(), within(1e-4));
      assertThat(plant.program.violation(found.point())).isLessThan(1e-10);
    }
    assertThat(feasible).isGreaterThan(50);
  }

  @Test
  void simplifiedFunctionsStillBracketTheOptimum() {
    int inexact = 0;
    for (int seed = 0; seed < 6; seed++) {
      Plant plant = new Plant(seed, 200, 40);
      MilpSolution exact = plant.solve(0);
      MilpSolution rough = plant.solve(0.02);
      assertThat(rough.status()).as("seed " + seed).isEqualTo(exact.status());
      assertThat(rough.bound()).isLessThanOrEqualTo(exact.objective() + 1e-8);
      assertThat(rough.objective()).isGreaterThanOrEqualTo(exact.bound() - 1e-8);
      inexact += rough.bound() < exact.bound() - 1e-6 ? 1 : 0;
    }
    assertThat(inexact).isPositive();
  }

  @Test
  void aRowThatIsLeftOutLeavesAValidBoundAndNoWrongPoint() {
    int relaxed = 0;
    for (int seed = 0; seed < 30; seed++) {
      Plant plant = new Plant(seed, 8);
      for (int number = plant.program.rows() - 1; number >= 0; number--) {
        Row row = plant.program.row(number);
        if (row.size() == 4 && row.lower() == row.upper()) {
          plant.row(-INF, 3.1, row.columns()[0], 1, row.columns()[1], 0.5);
        }
      }
      MilpSolution found = plant.solve(0);
      double optimum = plant.reference().objective();
      assertThat(found.bound()).isLessThanOrEqualTo(optimum + 1e-4);
      assertThat(found.objective()).isGreaterThanOrEqualTo(optimum - 1e-4);
      relaxed += found.point() == null && Double.isFinite(found.bound()) ? 1 : 0;
    }
    assertThat(relaxed).isPositive();
  }

  @Test
  void provesNothingOfASecondStore() {
    Plant plant = new Plant(1, 6);
    plant.period = 0;
    int early = plant.column(1, 0, 1, false);
    plant.period = 5;
    plant.row(1, INF, early, 1, plant.column(1, 0, 1, false), 1);
    assertThat(plant.solve(0).bound()).isEqualTo(-INF);
  }
}
