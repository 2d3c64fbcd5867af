package dev.sched.runtime.interior;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class InteriorPointTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  /** A store with a peak charge (a dense column), a budget (a dense row) and repeated rows. */
  private static LinearProgram store(int seed, double budget, int steps) {
    Random random = new Random(seed);
    LinearProgram program = new LinearProgram();
    int[] flows =
        IntStream.range(0, steps)
            .map(step -> program.addColumn(50 + 40 * random.nextGaussian(), -1, 3))
            .toArray();
    int peak = program.addColumn(900, 0, INF);
    int level = program.addColumn(0, 2, 2);
    for (int flow : flows) {
      int next = program.addColumn(0, -INF, INF);
      Row balance = new Row(new int[] {next, level, flow}, new double[] {1, -0.99, -1}, -1, -1);
      program.addRow(balance);
      program.addRow(balance);
      program.addRow(new Row(new int[] {next}, new double[] {1}, 0, 9));
      program.addRow(new Row(new int[] {peak, flow}, new double[] {1, -1}, 0, INF));
      level = next;
    }
    program.addRow(
        new Row(flows, DoubleStream.generate(() -> 1).limit(steps).toArray(), -INF, budget));
    return program;
  }

  @Test
  void agreesWithTheSimplex() {
    for (int seed = 0; seed < 4; seed++) {
      LinearProgram program = store(seed, 410, 400);
      InteriorPoint.Estimate estimate =
          InteriorPoint.solve(program, 1e-7, INF, Control.within(600)).orElseThrow();
      try (LpSession session = Backends.of(Settings.Backend.HIGHS).open(program)) {
        double optimum = session.solve(Control.within(600)).objective();
        assertThat(estimate.bound()).isBetween(optimum - 1e-5 * Math.abs(optimum), optimum + 1e-5);
        assertThat(program.violation(estimate.values())).isLessThan(1e-4);
      }
    }
  }

  @Test
  void leadsOjAlgoToAVertex() {
    LinearProgram program = store(1, 102, 100);
    try (LpSession highs = Backends.of(Settings.Backend.HIGHS).open(program);
        LpSession ojAlgo = Backends.of(Settings.Backend.OJALGO).open(program)) {
      double optimum = highs.solve(Control.within(600)).objective();
      LpSolution solution = ojAlgo.solve(Control.within(600));
      assertThat(solution.objective()).isBetween(optimum - 1e-4, optimum + 1e-4);
      assertThat(program.violation(solution.values())).isLessThan(1e-7);
    }
  }

  @Test
  void showsInfeasibility() {
    LinearProgram program = store(0, 100, 400);
    for (int column = 0; column < program.columns(); column++) {
      program.setBounds(
          column, Math.max(-20, program.lower(column)), Math.min(20, program.upper(column)));
    }
    assertThat(InteriorPoint.solve(program, 1e-7, INF, Control.within(600)).orElseThrow().bound())
        .isEqualTo(INF);
  }
}
