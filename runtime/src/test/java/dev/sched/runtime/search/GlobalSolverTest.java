package dev.sched.runtime.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class GlobalSolverTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Settings TIGHT = Settings.ofGap(1e-6);

  private final ProblemBuilder builder = new ProblemBuilder();

  private static Outcome solve(Problem problem, Settings settings) {
    return new GlobalSolver().solve(problem, null, settings, Control.within(600));
  }

  private void assertOptimum(Affine objective, double expected) {
    assertOptimum(solve(builder.minimize(objective), TIGHT), expected);
  }

  private static void assertOptimum(Outcome outcome, double expected) {
    double scale = Math.max(1, Math.abs(expected));
    assertThat(outcome.status()).isEqualTo(Status.OPTIMAL);
    assertThat(outcome.objective()).isCloseTo(expected, within(2e-6 * scale));
    assertThat(outcome.bound()).isLessThanOrEqualTo(expected + 1e-9 * scale);
  }

  /** Five points in the unit square, as far apart as can be: the corners and the centre. */
  private Problem fivePoints() {
    Affine apart = builder.variable(0, 2);
    List<Affine[]> points = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      Affine[] point = {builder.variable(0, 1), builder.variable(0, 1)};
      for (Affine[] other : points) {
        Affine across = builder.power(point[0].minus(other[0]), 2);
        builder.require(
            across.plus(builder.power(point[1].minus(other[1]), 2)).minus(apart), 0, INFINITY);
        builder.require(point[0].minus(other[0]), 0, INFINITY);
      }
      points.add(point);
    }
    return builder.minimize(apart.times(-1));
  }

  @Test
  void oneThreadRepeatsItself() {
    Problem problem = fivePoints();
    Outcome first = solve(problem, TIGHT);
    Outcome second = solve(problem, TIGHT);
    assertOptimum(first, -0.5);
    assertThat(first.nodes()).isGreaterThan(20).isEqualTo(second.nodes());
    assertThat(first.point()).isEqualTo(second.point());
  }

  @Test
  void severalThreadsProveTheSameOptimum() {
    Settings threads = new Settings(1e-6, 3, Settings.Backend.HIGHS, Settings.Method.GLOBAL);
    assertOptimum(solve(fivePoints(), threads), -0.5);
  }

  @Test
  void aSearchWithNextToNoMemoryStillProves() {
    assertOptimum(
        new GlobalSolver(null, 3000).solve(fivePoints(), null, TIGHT, Control.within(600)), -0.5);
  }

  @Test
  void aSearchThatIsCancelledAtAnyTimeKeepsAValidBound() {
    Problem problem = fivePoints();
    for (int polls = 1; polls < 3000; polls *= 3) {
      AtomicInteger left = new AtomicInteger(polls);
      Control control = new Control(600, () -> left.decrementAndGet() < 0, progress -> {});
      Outcome outcome = new GlobalSolver().solve(problem, null, TIGHT, control);
      assertThat(outcome.status()).isNotEqualTo(Status.INFEASIBLE);
      assertThat(outcome.bound()).isLessThanOrEqualTo(-0.5 + 1e-9);
      assertThat(left.get()).isGreaterThan(-40);
    }
  }

  @Test
  void thePureJavaBackEndProvesTheSixHumpCamel() {
    Affine x = builder.variable(-3, 3);
    Affine y = builder.variable(-2, 2);
    Affine.Sum camel = new Affine.Sum().add(builder.product(x, y));
    camel
        .add(4, builder.power(x, 2))
        .add(-2.1, builder.power(x, 4))
        .add(1.0 / 3, builder.power(x, 6));
    camel.add(-4, builder.power(y, 2)).add(4, builder.power(y, 4));
    Settings java = new Settings(1e-6, 1, Settings.Backend.OJALGO, Settings.Method.GLOBAL);
    assertOptimum(solve(builder.minimize(camel.build()), java), -1.0316284535);
  }

  @Test
  void theDebugModeNamesTheStepThatLosesItsPoint() {
    Affine x = builder.variable(0, 4);
    builder.require(builder.power(x, 2), 0, 4);
    Problem problem = builder.minimize(x);
    assertThatThrownBy(
            () ->
                GlobalSolver.carrying(new double[] {3})
                    .solve(problem, null, TIGHT, Control.within(600)))
        .hasMessageContaining("lost by the first bounds");
  }

  @Test
  void aConvexQuadraticNeedsNoBounds() {
    Affine x = builder.variable(-INFINITY, INFINITY);
    Affine y = builder.variable(-INFINITY, INFINITY);
    assertOptimum(
        builder.power(x, 2).plus(builder.product(x, y)).plus(builder.power(y, 2)).minus(x.times(3)),
        -3);
  }

  @Test
  void aPolynomialOfEvenDegreeNeedsNoBounds() {
    Affine x = builder.variable(-INFINITY, INFINITY);
    // The slope is 12 (x + 1) (x - 1) (x - 2), and the deeper valley lies at -1.
    Affine.Sum quartic = new Affine.Sum().add(3, builder.power(x, 4)).add(-8, builder.power(x, 3));
    assertOptimum(quartic.add(-6, builder.power(x, 2)).add(24, x).build(), -19);
  }

  @Test
  void aSlopeThatFadesIsNotTakenForAnOptimum() {
    builder.variable(0, 1);
    Affine x = builder.variable(1, INFINITY);
    Outcome outcome = solve(builder.minimize(builder.apply(Function.LOG, x).times(-1)), TIGHT);
    assertThat(outcome.status()).isEqualTo(Status.FEASIBLE);
    assertThat(outcome.bound()).isEqualTo(-INFINITY);
    assertThat(outcome.unboundedVariables()).containsExactly(1);
  }

  @Test
  void aLinearRayBesideNonlinearTermsIsUnbounded() {
    Affine x = builder.variable(-1, 1);
    Affine y = builder.variable(-INFINITY, INFINITY);
    builder.require(y.minus(builder.apply(Function.SIN, x)), -INFINITY, 0);
    Outcome outcome = solve(builder.minimize(y), TIGHT);
    assertThat(outcome.status()).isEqualTo(Status.UNBOUNDED);
    assertThat(outcome.unboundedVariables()).containsExactly(1);
  }

  @Test
  void aDiscAndAHyperbolaThatDoNotMeetAreInfeasible() {
    Affine x = builder.variable(-2, 2);
    Affine y = builder.variable(-2, 2);
    builder.require(builder.power(x, 2).plus(builder.power(y, 2)), 0, 1);
    builder.require(builder.product(x, y), 0.51, INFINITY);
    assertThat(solve(builder.minimize(x), TIGHT).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void aHugeBoundLetsNothingThroughAGuard() {
    Affine built = builder.variable(0, 1, Variable.Kind.INTEGER);
    Affine flow = builder.variable(0, 1e9);
    builder.requireWhen(Affine.ONE.minus(built), flow, 0, 0);
    assertOptimum(
        built.times(500).minus(builder.apply(Function.TANH, flow.times(1e3)).times(400)), 0);
  }

  @Test
  void entropyReachesTheEdgeOfItsDomain() {
    Affine.Sum total = new Affine.Sum();
    Affine.Sum entropy = new Affine.Sum();
    for (int i = 0; i < 6; i++) {
      Affine x = builder.variable(0, INFINITY);
      total.add(x);
      entropy.add(builder.product(x, builder.apply(Function.LOG, x)));
    }
    builder.require(total.build(), 1, 1);
    assertOptimum(entropy.build(), -Math.log(6));
  }

  @Test
  void aMonomialOfManyFactorsIsSolvedInLogarithms() {
    Affine product = Affine.ONE;
    Affine sum = Affine.ZERO;
    for (int i = 0; i < 12; i++) {
      Affine x = builder.variable(0.1, 10);
      product = builder.quotient(product, x);
      sum = sum.plus(x);
    }
    Outcome outcome = solve(builder.minimize(sum.plus(product)), Settings.ofGap(1e-4));
    assertThat(outcome.objective()).isCloseTo(13, within(1e-6));
    assertThat(outcome.bound()).isBetween(13 - 1.3e-3, 13.0);
    assertThat(outcome.nodes()).isLessThan(20);
  }

  @Test
  void manyResidualsGiveTheLeastSquaresLine() {
    Affine slope = builder.variable(-10, 10);
    Affine height = builder.variable(-10, 10);
    Affine.Sum squares = new Affine.Sum();
    for (int t = 1; t <= 9; t++) {
      squares.add(builder.power(slope.times(t).plus(height).plus(-(t - 5) * (t - 5)), 2));
    }
    assertOptimum(squares.build(), 708 - 60 * 60 / 9.0);
  }

  @Test
  void aRequirementOnAChoiceSurvivesWhatIsDeducedFromIt() {
    Affine n = builder.variable(-1, 2, Variable.Kind.INTEGER);
    Affine on = builder.variable(0, 1, Variable.Kind.INTEGER);
    Affine choice = builder.select(on, n, builder.apply(Function.EXP, n).times(-1).plus(2));
    builder.require(choice, -1, -0.2);
    assertOptimum(n.times(-1).minus(on.times(3)), -2);
  }

  @Test
  void aProblemWithoutVariablesIsItsConstant() {
    assertOptimum(Affine.constant(3), 3);
  }
}
