package dev.sched.runtime.milp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MilpSolverTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final int PROBLEMS = Integer.getInteger("milp.problems", 120);

  private final ProblemBuilder builder = new ProblemBuilder();

  private static Outcome solve(Problem problem, Settings.Backend backend) {
    return new MilpSolver()
        .solve(
            problem,
            null,
            new Settings(1e-9, 1, backend, Settings.Method.AUTO),
            Control.within(600));
  }

  private void assertOptimum(Affine objective, Settings.Backend backend, double optimum) {
    Outcome outcome = solve(builder.minimize(objective), backend);
    assertThat(outcome.status()).isEqualTo(Status.OPTIMAL);
    assertThat(outcome.objective()).isCloseTo(optimum, within(1e-6 * Math.abs(optimum)));
  }

  private Affine binary() {
    return builder.variable(0, 1, Variable.Kind.INTEGER);
  }

  /** The point is feasible and no point of the grid beats the bound, so neither can be wrong. */
  @ParameterizedTest
  @EnumSource
  void agreesWithEnumeration(Settings.Backend backend) {
    int solved = 0;
    for (int seed = 0; seed < PROBLEMS; seed++) {
      Problem problem = RandomProblems.of(seed);
      assertThat(Linearity.firstNonlinearNode(problem)).as("seed " + seed).isEqualTo(-1);
      double best = RandomProblems.enumerate(problem);
      Outcome outcome = solve(problem, backend);
      assertThat(outcome.status()).as("seed " + seed).isIn(Status.OPTIMAL, Status.INFEASIBLE);
      assertThat(outcome.bound()).as("seed " + seed).isLessThanOrEqualTo(best + 1e-6);
      if (outcome.status() == Status.OPTIMAL) {
        solved++;
        assertThat(new Feasibility(problem).objective(outcome.point(), 1e-7))
            .isEqualTo(outcome.objective());
      }
    }
    assertThat(solved).isGreaterThan(PROBLEMS / 2);
  }

  /** HiGHS ends this one with an error at its default tolerance. */
  @Test
  void numericalTroubleGetsAStricterTry() {
    assertThat(solve(RandomProblems.of(3037), Settings.Backend.HIGHS).status())
        .isEqualTo(Status.OPTIMAL);
  }

  @Test
  void theFaithfulFormHasTheSameOptimum() {
    for (int seed = 0; seed < PROBLEMS; seed++) {
      Problem problem = RandomProblems.of(seed);
      Reformulation form = Reformulation.faithful(problem);
      if (form.guards().isEmpty()) {
        MilpSolution solution =
            Backends.of(Settings.Backend.HIGHS)
                .solve(form.program(), MilpRequest.ofGap(0), Control.within(600));
        assertThat(solution.objective())
            .as("seed " + seed)
            .isCloseTo(solve(problem, Settings.Backend.HIGHS).objective(), within(1e-4));
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void nothingLeaksThroughAHugeBound(Settings.Backend backend) {
    Affine built = binary();
    Affine flow = builder.variable(0, 1e9);
    Affine bought = builder.variable(0, 1e9);
    builder.requireWhen(Affine.ONE.minus(built), flow, 0, 0);
    builder.require(flow.plus(bought), 0.01, INF);
    assertOptimum(built.times(500).plus(bought.times(1e6)), backend, 500);
  }

  @ParameterizedTest
  @EnumSource
  void manyMissingBoundsAreFoundFromTheObjective(Settings.Backend backend) {
    Affine.Sum cost = new Affine.Sum();
    for (int step = 0; step < 12; step++) {
      Affine on = binary();
      Affine made = builder.variable(0, INF);
      Affine bought = builder.variable(0, INF);
      builder.require(made.minus(on.times(1e12)), -INF, 0);
      builder.require(made.plus(bought), step, INF);
      cost.add(5, on).add(made).add(2, bought);
    }
    assertOptimum(
        cost.build(),
        backend,
        IntStream.range(0, 12).map(step -> Math.min(5 + step, 2 * step)).sum());
  }

  @ParameterizedTest
  @EnumSource
  void namesTheVariableThatRunsAway(Settings.Backend backend) {
    Affine open = binary();
    Affine kept = builder.variable(0, 5);
    Affine sold = builder.variable(0, INF);
    builder.requireWhen(Affine.ONE.minus(open), sold, 0, 1);
    Outcome outcome = solve(builder.minimize(open.times(1e3).plus(kept).minus(sold)), backend);
    assertThat(outcome.status()).isEqualTo(Status.UNBOUNDED);
    assertThat(outcome.unboundedVariables()).containsExactly(2);
  }

  @ParameterizedTest
  @EnumSource
  void anUnboundedRelaxationIsNoProof(Settings.Backend backend) {
    Affine x = builder.variable(-INF, INF);
    Affine y = builder.variable(-INF, INF);
    Affine first = binary();
    builder.require(x.minus(y), 0, 0);
    builder.requireWhen(first, x, -3, INF);
    builder.requireWhen(Affine.ONE.minus(first), y, -7, INF);
    assertOptimum(x, backend, -7);
  }

  @ParameterizedTest
  @EnumSource
  void unitsDoNotChangeTheAnswer(Settings.Backend backend) {
    double reference = solve(plant(1, 1), backend).objective();
    for (double[] units :
        new double[][] {{1e6, 1}, {3.6e9, 1}, {1e11, 1}, {1e-6, 1}, {1, 1e-4}, {1e6, 1e9}}) {
      Outcome outcome = solve(plant(units[0], units[1]), backend);
      assertThat(outcome.status()).isEqualTo(Status.OPTIMAL);
      assertThat(outcome.objective() / units[1]).isCloseTo(reference, within(1e-5 * reference));
    }
  }

  /** A unit with a least load that fills a store, in the given multiples of its units. */
  private static Problem plant(double power, double money) {
    ProblemBuilder builder = new ProblemBuilder();
    Affine.Sum cost = new Affine.Sum();
    Affine level = Affine.constant(power);
    for (int step = 0; step < 8; step++) {
      builder.stage(step);
      Affine on = builder.variable(0, 1, Variable.Kind.INTEGER);
      Affine load = builder.variable(0, 5 * power);
      builder.requireWhen(on, load, 2 * power, INF);
      builder.requireWhen(Affine.ONE.minus(on), load, 0, 0);
      level = builder.state(level.times(0.98).plus(load).plus(-1.3 * power));
      builder.require(level, 0, 4 * power);
      cost.add(money * (50 + 0.1 * Math.sin(step)) / power, load).add(3 * money, on);
    }
    return builder.minimize(cost.build());
  }

  @Test
  void aFeasibleStartSurvivesWithoutTime() {
    Affine x = builder.variable(0, 4);
    Outcome outcome =
        new MilpSolver()
            .solve(
                builder.minimize(builder.abs(x.plus(-1)).times(-1)),
                new double[] {3},
                Settings.ofGap(0),
                Control.within(0));
    assertThat(outcome.status()).isEqualTo(Status.FEASIBLE);
    assertThat(outcome.objective()).isEqualTo(-2);
  }
}
