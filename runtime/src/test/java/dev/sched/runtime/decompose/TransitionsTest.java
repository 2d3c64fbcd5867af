package dev.sched.runtime.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.milp.Reformulation;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TransitionsTest {
  private static final int STEPS = 16;
  private static final int PLANTS = Integer.getInteger("milp.problems", 3);
  private static final LpBackend HIGHS = Backends.of(Settings.Backend.HIGHS);

  private static Control patient() {
    return Control.within(600);
  }

  /** A state that starts at 2 and moves by at most 1 a step, with products near 0, 2 and 5. */
  private static Staged plant(int seed) {
    Random random = new Random(seed * 7919L);
    ProblemBuilder builder = new ProblemBuilder();
    double[] bands = {0, 2, 5};
    Affine[] made = {Affine.ZERO, Affine.ZERO, Affine.ZERO};
    Affine.Sum cost = new Affine.Sum();
    Affine state = Affine.constant(2);
    for (int step = 0; step < STEPS; step++) {
      builder.stage(step);
      Affine next = builder.variable(-1, 6);
      builder.require(next.minus(state), -1, 1);
      state = next;
      Affine modes = builder.variable(0, 1, Variable.Kind.INTEGER);
      for (int product = 0; product < bands.length; product++) {
        Affine making = builder.variable(0, 1, Variable.Kind.INTEGER);
        builder.requireWhen(making, state, bands[product] - 0.1, bands[product] + 0.1);
        made[product] = made[product].plus(making);
        modes = modes.plus(making);
        cost.add(-5 - 3 * random.nextDouble(), making);
      }
      builder.require(modes, 1, 1);
      cost.add(random.nextGaussian(), state);
    }
    builder.require(made[0], 2, 5);
    builder.require(made[1], 0, 5);
    builder.require(made[2], 2, 5);
    Reformulation form = Reformulation.of(builder.minimize(cost.build()));
    return new Staged(form.program(), form.stages());
  }

  @Test
  void probingFindsTheLeastTimes() {
    Staged staged = plant(0);
    Delays delays = new Delays(staged, Modes.find(staged).orElseThrow(), HIGHS, patient());
    assertThat(delays.after(7))
        .isDeepEqualTo(new int[][] {{0, 0, 0, 0}, {0, 0, 1, 4}, {0, 1, 0, 2}, {0, 4, 2, 0}});
    assertThat(delays.atStart()).containsExactly(0, 1, 0, 2);
  }

  @Test
  void theFlowAndTheSearchKeepTheOptimum() {
    for (int seed = 0; seed < PLANTS; seed++) {
      Staged staged = plant(seed);
      MilpRequest request = MilpRequest.ofGap(1e-5);
      double optimum = HIGHS.solve(staged.program, request, patient()).objective();
      Transitions transitions = Transitions.of(staged, HIGHS, patient()).orElseThrow();
      assertThat(HIGHS.solve(transitions.program, request, patient()).objective())
          .isCloseTo(optimum, within(1e-2));
      Standing standing = new Standing(transitions.program, request, patient());
      new ModeSearch(
              transitions, HIGHS, request, new Subproblems(HIGHS, 1e-6), new Workers(2), standing)
          .run();
      assertThat(standing.bound()).isBetween(optimum - 0.02 * Math.abs(optimum), optimum + 1e-5);
      assertThat(standing.objective()).isCloseTo(optimum, within(0.02 * Math.abs(optimum)));
      Settings settings = Settings.ofGap(1e-5);
      int[] stages =
          IntStream.range(0, staged.program.columns()).map(staged::columnPeriod).toArray();
      MilpSolution solution =
          new TimeDecomposition(HIGHS, stages, settings).solve(staged.program, request, patient());
      assertThat(BranchAndBound.isSolution(staged.program, solution.point())).isTrue();
      assertThat(solution.objective()).isCloseTo(optimum, within(1e-2));
    }
  }
}
