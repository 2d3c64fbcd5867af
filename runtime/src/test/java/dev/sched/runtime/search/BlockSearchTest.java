package dev.sched.runtime.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.runtime.bounds.RandomModels;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Random Hammerstein-Wiener plants, with prices of either sign, against a grid search. */
class BlockSearchTest {
  private static final int SAMPLES = 4;
  private static final int MODELS = Integer.getInteger("models", 8);

  private enum Plant {
    QUADRATIC,
    CUBIC,
    TANH,
    RAMPED,
    STANDBY
  }

  private static Problem plant(Plant kind, int steps, Random random) {
    ProblemBuilder builder = new ProblemBuilder();
    Affine[] feed = new Affine[steps];
    Arrays.setAll(feed, step -> builder.variable(0, 2));
    double pole = 0.8 * random.nextDouble();
    double gain = 0.15 * random.nextGaussian();
    double bend = 1 + 2 * random.nextDouble();
    Affine[] states = {Affine.ZERO, Affine.ZERO};
    Affine.Sum cost = new Affine.Sum();
    Affine.Sum made = new Affine.Sum();
    for (int step = 0; step < steps; step++) {
      Affine u = feed[step];
      Affine w = builder.state(builder.power(u, 3).minus(builder.power(u, 2).times(bend)).plus(u));
      Affine on =
          kind == Plant.STANDBY ? builder.variable(0, 1, Variable.Kind.INTEGER) : Affine.ONE;
      builder.requireWhen(on, u, kind == Plant.STANDBY ? 0.5 : 0, 2);
      builder.requireWhen(Affine.ONE.minus(on), u, 0, 0);
      if (kind == Plant.RAMPED && step > 0) {
        builder.requireWhen(Affine.ONE, u.minus(feed[step - 1]), -1, 1);
      }
      double price = 0.7 + random.nextGaussian();
      for (int sample = 0; sample < SAMPLES; sample++) {
        Affine z = builder.state(w.plus(states[0].times(gain)));
        cost.add(price, builder.select(on, wiener(kind, z, builder), Affine.constant(0.5)));
        Affine next = states[0].times(pole).minus(states[1].times(0.2)).plus(w);
        states = new Affine[] {builder.state(next), states[0]};
      }
      made.add(u);
    }
    builder.require(made.build(), 0.9 * steps, Double.POSITIVE_INFINITY);
    return builder.minimize(cost.build());
  }

  private static Affine wiener(Plant kind, Affine z, ProblemBuilder builder) {
    Affine quadratic = builder.power(z, 2).times(0.3).plus(z).plus(2);
    return switch (kind) {
      case CUBIC -> quadratic.plus(builder.power(z, 3).times(0.05));
      case TANH -> builder.apply(Function.TANH, z.times(0.5)).plus(2);
      default -> quadratic;
    };
  }

  private static double[] bestOnGrid(Problem problem) {
    double[] best = null;
    double least = Double.POSITIVE_INFINITY;
    for (int cell = 0; cell < 13 * 13 * 13; cell++) {
      double[] feed = {cell % 13 / 6.0, (double) (cell / 13 % 13) / 6, (double) (cell / 169) / 6};
      double[] point = Arrays.copyOf(feed, problem.variables().size());
      for (int step = 0; step + 3 < point.length; step++) {
        point[3 + step] = Math.signum(feed[step]);
      }
      double[] values = RandomModels.values(problem, point);
      if (RandomModels.isFeasible(problem, values, 0)
          && problem.objective().value(values) < least) {
        least = problem.objective().value(values);
        best = point;
      }
    }
    return best;
  }

  @Test
  void everyKindOfPlantAgreesWithAGridSearch() {
    for (Plant kind : Plant.values()) {
      for (int seed = 0; seed < MODELS; seed++) {
        Problem problem = plant(kind, 3, new Random(7919L * seed));
        double[] best = bestOnGrid(problem);
        double objective = problem.objective().value(RandomModels.values(problem, best));
        Outcome outcome =
            GlobalSolver.carrying(best)
                .solve(problem, null, Settings.ofGap(1e-4), Control.within(600));
        assertThat(outcome.status()).as("%s %d", kind, seed).isEqualTo(Status.OPTIMAL);
        assertThat(outcome.bound()).as("%s %d", kind, seed).isLessThanOrEqualTo(objective + 1e-9);
        assertThat(
                RandomModels.isFeasible(
                    problem, RandomModels.values(problem, outcome.point()), 1e-6))
            .isTrue();
      }
    }
  }

  @Test
  void rowsThatOnlyJustConflictAreProvenInfeasible() {
    Problem plant = plant(Plant.QUADRATIC, 12, new Random(0));
    List<Constraint> rows = new ArrayList<>(plant.constraints());
    Constraint least = rows.get(rows.size() - 1);
    rows.add(
        new Constraint(least.form(), 0, least.lower() - 1e-4, Affine.ONE, 0, Problem.NO_STAGE));
    Problem problem = new Problem(plant.graph(), plant.variables(), rows, plant.objective());
    assertThat(Formulation.of(problem, Control.within(600)).curves()).isNotNull();
    Outcome outcome =
        new GlobalSolver().solve(problem, null, Settings.ofGap(1e-4), Control.within(600));
    assertThat(outcome.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(outcome.nodes()).isEqualTo(1);
  }

  @Test
  void aMinorantIsNowhereAboveItsObjective() {
    int checked = 0;
    for (int seed = 0; seed < MODELS; seed++) {
      Random random = new Random(7919L * seed);
      Problem problem = plant(seed % 2 == 0 ? Plant.CUBIC : Plant.TANH, 6, random);
      Problem minorant = Formulation.of(problem, Control.within(600)).minorant();
      for (int trial = 0; minorant != null && trial < 200; trial++) {
        double[] point = RandomModels.point(random, problem);
        double exact = problem.objective().value(RandomModels.values(problem, point));
        assertThat(minorant.objective().value(RandomModels.values(minorant, point)))
            .isLessThanOrEqualTo(exact);
        checked++;
      }
    }
    assertThat(checked).isPositive();
  }

  /** The two methods share no bound, so that each checks the other's. */
  @Test
  void dualAscentAndLinearProgramsProveTheSameOptimum() {
    int compared = 0;
    for (int seed = 0; seed < MODELS; seed++) {
      Problem problem = plant(Plant.QUADRATIC, 12, new Random(7919L * seed));
      Formulation both = Formulation.of(problem, Control.within(600));
      if (both.curves() != null) {
        Settings settings = Settings.ofGap(1e-4);
        Outcome ascent = new GlobalSolver().solve(problem, null, settings, Control.within(600));
        Formulation plain =
            new Formulation(problem, both.smooth(), both.propagator(), both.root(), null, null);
        Context context =
            Context.of(
                plain, new Witness(plain.problem(), ascent.point()), settings, Control.within(600));
        Outcome programs =
            new Search(context, 1L << 26, Long.MAX_VALUE).run(Double.NEGATIVE_INFINITY);
        assertThat(ascent.status()).isEqualTo(Status.OPTIMAL).isEqualTo(programs.status());
        assertThat(ascent.bound()).isLessThanOrEqualTo(programs.objective() + 1e-7);
        assertThat(programs.bound()).isLessThanOrEqualTo(ascent.objective() + 1e-7);
        compared++;
      }
    }
    assertThat(compared).isGreaterThan(2);
  }
}
