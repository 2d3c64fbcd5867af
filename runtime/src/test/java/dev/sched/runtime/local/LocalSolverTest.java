package dev.sched.runtime.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LocalSolverTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final ProblemBuilder builder = new ProblemBuilder();
  private long iterations;

  @Test
  void rosenbrockWithoutBounds() {
    Affine x = builder.variable(-INFINITY, INFINITY);
    Affine y = builder.variable(-INFINITY, INFINITY);
    LocalOptimum found =
        solve(square(y.minus(square(x))).times(100).plus(square(x.plus(-1))), -1.2, 1);
    assertThat(found.point()).containsExactly(new double[] {1, 1}, within(1e-6));
  }

  @Test
  void hockSchittkowski71() {
    Affine a = builder.variable(1, 5);
    Affine b = builder.variable(1, 5);
    Affine c = builder.variable(1, 5);
    Affine d = builder.variable(1, 5);
    builder.require(builder.product(builder.product(a, b), builder.product(c, d)), 25, INFINITY);
    builder.require(square(a).plus(square(b)).plus(square(c)).plus(square(d)), 40, 40);
    LocalOptimum found =
        solve(builder.product(builder.product(a, d), a.plus(b).plus(c)).plus(c), 1, 5, 5, 1);
    assertThat(found.objective()).isCloseTo(17.0140173, within(1e-6));
    assertThat(found.multipliers())
        .containsExactly(new double[] {0.5522937, -0.1614686}, within(1e-5));
  }

  @Test
  void leavesTheCentreOfACircleItMustLieOn() {
    Affine x = builder.variable(-2, 2);
    Affine y = builder.variable(-2, 2);
    builder.require(square(x).plus(square(y)), 1, 1);
    assertThat(solve(x.times(3).plus(y.times(4)), 0, 0).objective()).isCloseTo(-5, within(1e-7));
  }

  @Test
  void findsTheDomainAndItsEdge() {
    Affine x = builder.variable(-5, 5);
    Affine y = builder.variable(-5, 5);
    Affine z = builder.variable(0, 5);
    Affine objective =
        x.minus(builder.apply(Function.LOG, x.minus(y))).plus(builder.power(y.plus(-1), 1.5));
    LocalOptimum found = solve(objective.plus(builder.power(z, 0.5)), -4, 0, 3);
    assertThat(found.point()).containsExactly(new double[] {2, 1, 0}, within(1e-5));
    assertThat(found.objective()).isCloseTo(2, within(1e-7));
  }

  @Test
  void keepsIntegersAndHonoursTheirGuards() {
    Affine on = builder.variable(0, 1, Variable.Kind.INTEGER);
    Affine x = builder.variable(0, 10);
    builder.requireWhen(on, x.times(2), 8, INFINITY);
    builder.requireWhen(Affine.ONE.minus(on), x, 0, 0);
    Affine objective = builder.select(on, square(x), builder.power(x, 0.5).plus(20));
    LocalOptimum running = solve(objective, 0.9, 7);
    assertThat(running.point()).containsExactly(1, 4);
    assertThat(running.multipliers()).containsExactly(new double[] {4, 0}, within(1e-6));
    assertThat(solve(objective, 0.2, 7).point()).containsExactly(0, 0);
  }

  @Test
  void walksAlongACurveAndStopsInItsCorner() {
    double[] xs = new double[31];
    double[] ys = new double[31];
    for (int at = 0; at < xs.length; at++) {
      xs[at] = at;
      ys[at] = (at - 22.3) * (at - 22.3);
    }
    Affine x = builder.variable(0, 30);
    assertThat(solve(builder.apply(new Curve(xs, ys), x), 1).point()[0])
        .isCloseTo(22, within(1e-6));
  }

  @Test
  void solvesThroughMaximaOfBothSigns() {
    Affine x = builder.variable(-3, 3);
    Affine y = builder.variable(-3, 3);
    builder.require(builder.max(List.of(x, y)), 1, 1);
    Affine objective = builder.abs(x.plus(0.5)).plus(square(y.plus(-2)));
    assertThat(solve(objective, 2, -1).point())
        .containsExactly(new double[] {-0.5, 1}, within(1e-6));
  }

  @Test
  void givesNothingWhereNothingIsFeasible() {
    Affine x = builder.variable(-2, 2);
    Affine y = builder.variable(-2, 2);
    builder.require(square(x).plus(square(y)), -INFINITY, 1);
    builder.require(x.plus(y), 2, INFINITY);
    LocalSolver solver = new LocalSolver(builder.minimize(x));
    assertThat(solver.solve(new double[2], Control.within(60))).isEmpty();
    assertThat(solver.iterations()).isLessThan(150);
  }

  @Test
  void fillsAStoreOverThousandsOfStepsInFewIterations() {
    int steps = 3000;
    Affine level = Affine.ZERO;
    Affine.Sum cost = new Affine.Sum();
    double conductance = 0;
    for (int step = 0; step < steps; step++) {
      double price = 2 + Math.sin(step);
      Affine rate = builder.variable(0, 10);
      level = builder.state(level.plus(rate));
      builder.require(level, 0, steps + 1);
      cost.add(price, square(rate));
      conductance += 1 / price;
    }
    builder.require(level, steps, steps);
    LocalOptimum found = solve(cost.build(), new double[steps]);
    assertThat(found.objective()).isCloseTo(steps * steps / conductance, within(1e-4));
    assertThat(found.multipliers()[steps]).isCloseTo(2 * steps / conductance, within(1e-5));
    assertThat(iterations).isLessThan(60);
  }

  @Test
  void levelsAPeakOverManySteps() {
    List<Affine> loads = new ArrayList<>();
    Affine.Sum total = new Affine.Sum();
    for (int step = 0; step < 400; step++) {
      Affine rate = builder.variable(0, 10);
      total.add(rate);
      loads.add(square(rate).times(step % 2 == 0 ? 1 : 4));
    }
    builder.require(total.build(), 600, INFINITY);
    assertThat(solve(builder.max(loads), new double[400]).objective()).isCloseTo(4, within(1e-6));
  }

  private LocalOptimum solve(Affine objective, double... start) {
    Problem problem = builder.minimize(objective);
    LocalSolver solver = new LocalSolver(problem);
    LocalOptimum found = solver.solve(start, Control.within(60)).orElseThrow();
    assertThat(new Feasibility(problem).violation(found.point())).isLessThanOrEqualTo(1e-8);
    iterations = solver.iterations();
    return found;
  }

  private Affine square(Affine x) {
    return builder.power(x, 2);
  }
}
