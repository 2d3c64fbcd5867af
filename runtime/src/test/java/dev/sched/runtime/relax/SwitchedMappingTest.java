package dev.sched.runtime.relax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.network.Activation;
import dev.sched.runtime.network.Network;
import dev.sched.runtime.network.RandomNetworks;
import dev.sched.runtime.search.GlobalSolver;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SwitchedMappingTest {
  @Test
  void aPlantThatMayBeOffAgreesWithADenseGrid() {
    for (int seed = 0; seed < 12; seed++) {
      Problem problem = twoSteps(new Random(seed), seed % 3);
      Feasibility judge = new Feasibility(problem);
      double[] best = {};
      double least = Double.POSITIVE_INFINITY;
      for (int code = 0; code <= 2500; code++) {
        double first = code / 1000.0;
        double[] point = {first, Math.signum(first), 2.5 - first, Math.signum(2.5 - first)};
        double objective = judge.objective(point, 1e-12);
        best = objective < least ? point : best;
        least = Math.min(least, objective);
      }
      Outcome outcome =
          GlobalSolver.carrying(best)
              .solve(problem, null, Settings.ofGap(1e-5), Control.within(600));
      assertThat(outcome.status()).isEqualTo(Status.OPTIMAL);
      assertThat(outcome.bound()).isLessThanOrEqualTo(least + 1e-9);
      assertThat(outcome.objective()).isCloseTo(least, within(1e-3));
    }
  }

  private static Problem twoSteps(Random random, int spelling) {
    Network network = RandomNetworks.of(random, Activation.TANH, 2, 1, 5, 1);
    ProblemBuilder builder = new ProblemBuilder();
    Affine made = Affine.ZERO;
    Affine cost = Affine.constant(10);
    for (int step = 0; step < 2; step++) {
      Affine rate = builder.variable(0, 3);
      Affine on = builder.variable(0, 1, Variable.Kind.INTEGER);
      Affine off = Affine.ONE.minus(on);
      builder.requireWhen(on, rate, 1, 3);
      builder.requireWhen(off, rate, 0, 0);
      Affine power =
          network.apply(builder, List.of(rate)).get(0).times(random.nextGaussian()).plus(0.2);
      Affine drawn =
          switch (spelling) {
            case 0 -> builder.product(on, power);
            case 1 -> builder.select(on, power, Affine.constant(0.1));
            default -> builder.select(off, Affine.constant(0.1), power);
          };
      made = made.plus(rate);
      cost = cost.plus(drawn.times(random.nextGaussian()));
    }
    builder.require(made, 2.5, 2.5);
    return builder.minimize(cost);
  }
}
