package dev.sched.runtime.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.milp.Reformulation;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TimeDecompositionTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final int STEPS = 24;
  private static final int PLANTS = Integer.getInteger("milp.problems", 6);
  private static final LpBackend HIGHS = Backends.of(Settings.Backend.HIGHS);

  private static Control patient() {
    return Control.within(600);
  }

  /** A unit with a least load and start costs that fills a store; some have a budget or a peak. */
  private static Reformulation plant(int seed) {
    Random random = new Random(seed * 7919L);
    ProblemBuilder builder = new ProblemBuilder();
    Affine.Sum cost = new Affine.Sum().add(100);
    Affine.Sum hours = new Affine.Sum();
    List<Affine> loads = new ArrayList<>();
    Affine level = Affine.constant(2);
    Affine before = Affine.ZERO;
    for (int step = 0; step < STEPS; step++) {
      builder.stage(step);
      Affine on = builder.variable(0, 1, Variable.Kind.INTEGER);
      Affine load = builder.variable(0, 4);
      builder.requireWhen(on, load, 2.5, INF);
      builder.requireWhen(Affine.ONE.minus(on), load, 0, 0);
      level = builder.state(level.times(0.97).plus(load).plus(-1 - random.nextDouble()));
      builder.require(level, 0, 5);
      cost.add(10 + 6 * random.nextGaussian(), load).add(4, on);
      cost.add(3, builder.max(List.of(on.minus(before), Affine.ZERO)));
      hours.add(on);
      loads.add(load);
      before = on;
    }
    builder.require(hours.build(), 0, seed % 2 == 0 ? INF : 11);
    return Reformulation.of(
        builder.minimize(cost.add(seed % 3 == 0 ? 20 : 0, builder.max(loads)).build()));
  }

  private static Relaxation relax(LinearProgram program) {
    try (LpSession session = HIGHS.open(program)) {
      LpSolution root = session.solve(patient());
      return new Relaxation(root.values(), root.duals(), root.objective());
    }
  }

  @Test
  void partsBracketTheOptimumOfTheWhole() {
    int lifted = 0;
    int dived = 0;
    for (int seed = 0; seed < PLANTS; seed++) {
      Reformulation form = plant(seed);
      LinearProgram program = form.program();
      double optimum = HIGHS.solve(program, MilpRequest.ofGap(0), patient()).objective();
      Staged staged = new Staged(program, form.stages());
      assertThat(staged.budgets()).hasSize(seed % 2);
      Relaxation relaxation = relax(program);
      Subproblems subproblems = new Subproblems(HIGHS, 1e-7);
      Slots slots = new Slots(staged, relaxation, 4, subproblems);
      double bound = slots.solve(new Workers(2), null, patient());
      assertThat(bound).isBetween(relaxation.bound() - 1e-5, optimum + 1e-5);
      lifted += bound > relaxation.bound() + 1e-3 ? 1 : 0;
      for (int round = 0; round < 4; round++) {
        slots.step(5);
        slots.merge(round * 6);
        assertThat(slots.solve(new Workers(2), null, patient()))
            .isLessThanOrEqualTo(optimum + 1e-5);
      }
      double[] point = new RollingDive(staged, relaxation, 6, subproblems).run(patient());
      if (point != null) {
        dived++;
        double[] better = Sweep.improve(staged, point, 8, subproblems, patient());
        assertThat(BranchAndBound.isSolution(program, better)).isTrue();
        assertThat(program.objective(better))
            .isBetween(optimum - 1e-5, Math.min(1.1 * optimum, program.objective(point)));
      }
    }
    assertThat(lifted).isGreaterThan(PLANTS / 2);
    assertThat(dived).isGreaterThan(PLANTS / 2);
  }

  /** Items of two fill an odd size. The shortfall costs 100, which the relaxation never pays. */
  private static LinearProgram oddFill(int items) {
    LinearProgram program = new LinearProgram();
    double[] sizes = new double[items + 1];
    for (int item = 0; item < items; item++) {
      program.setInteger(program.addColumn(0, 0, 1), true);
      sizes[item] = 2;
    }
    sizes[program.addColumn(100, 0, INF)] = 1;
    program.addRow(new Row(IntStream.rangeClosed(0, items).toArray(), sizes, items + 1, items + 1));
    return program;
  }

  @Test
  void turnsToCutsOnlyWherePlainBranchingFails() {
    Subproblems easy = new Subproblems(HIGHS, 1e-3);
    assertThat(easy.search(oddFill(4), 1, null, patient()).bound()).isCloseTo(100, within(1e-3));
    assertThat(easy.turnToCutsIfNeeded()).isFalse();

    Subproblems hard = new Subproblems(HIGHS, 1e-3);
    assertThat(hard.search(oddFill(40), 1, null, patient()).bound()).isLessThan(1);
    assertThat(hard.turnToCutsIfNeeded()).isTrue();
    assertThat(hard.search(oddFill(40), 1, null, patient()).bound()).isCloseTo(100, within(1e-3));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "LAGRANGIAN"})
  void provesTheSameOptimumAsTheWhole(Settings.Method method) {
    for (int seed = 0; seed < PLANTS; seed++) {
      Reformulation form = plant(seed);
      double optimum = HIGHS.solve(form.program(), MilpRequest.ofGap(0), patient()).objective();
      Settings settings = new Settings(1e-6, 2, Settings.Backend.HIGHS, method);
      MilpSolution solution =
          new TimeDecomposition(HIGHS, form.stages(), settings)
              .solve(form.program(), MilpRequest.ofGap(1e-6), patient());
      assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
      assertThat(solution.objective()).isCloseTo(optimum, within(1e-3));
      assertThat(solution.bound()).isLessThanOrEqualTo(optimum + 1e-5);
    }
  }
}
