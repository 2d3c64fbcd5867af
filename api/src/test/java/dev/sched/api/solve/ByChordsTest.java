package dev.sched.api.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.Models;
import dev.sched.api.plan.Inspection;
import dev.sched.compiler.approximate.Polyline;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ByChordsTest {
  private static final String SQUARE =
      "fn f(u) = u^2\nfn g = piecewise f in [0, 2] within 0.07\nvar x in [0, 2]\n";

  static Stream<Arguments> curves() {
    return Stream.of(
        curve("u^2", u -> u * u),
        curve("sqrt(u)", Math::sqrt),
        curve("sin(6 * u) / (1 + u)", u -> Math.sin(6 * u) / (1 + u)),
        curve("abs(u - 0.77) + 2^u", u -> Math.abs(u - 0.77) + Math.pow(2, u)),
        curve("exp(-((u - 1.013) / 0.002)^2)", u -> Math.exp(-Math.pow((u - 1.013) / 0.002, 2))));
  }

  private static Arguments curve(String text, DoubleUnaryOperator function) {
    return Arguments.of(text, function);
  }

  private static Polyline chords(Solution solution) {
    return solution.detail(ChordDetail.class).orElseThrow().uses().get(0).chords();
  }

  @ParameterizedTest
  @MethodSource("curves")
  void theProvenErrorHoldsAndTheBoundIsValid(String text, DoubleUnaryOperator f) {
    Solution solution =
        Models.solve(
            "fn f(u) = "
                + text
                + "\nfn g = piecewise f in [0, 2] within 0.01\nvar x in [0, 2]\n"
                + "maximize g(x) - 0.3 * x");
    Polyline chords = chords(solution);
    assertThat(chords.error().magnitude()).isLessThanOrEqualTo(0.01);
    double best = Double.NEGATIVE_INFINITY;
    for (int sample = 0; sample <= 100_000; sample++) {
      double u = sample / 50_000.0;
      double error = f.applyAsDouble(u) - chords.curve().value(u);
      if (error < chords.error().lower() - 1e-12 || error > chords.error().upper() + 1e-12) {
        throw new AssertionError("the error at " + u + " is " + error);
      }
      best = Math.max(best, f.applyAsDouble(u) - 0.3 * u);
    }
    assertThat(solution.effort().method()).isEqualTo("milp");
    assertThat(solution.bound()).isBetween(best - 1e-6, best + 0.021);
    assertThat(solution.objective()).isBetween(best - 0.021, best + 1e-6);
  }

  @Test
  void aParabolaGetsTheFewestChords() {
    // A chord of length h misses by h^2 / 4, so 0.07 allows 0.53.
    assertThat(chords(Models.solve(SQUARE + "minimize g(x)")).curve().points()).isEqualTo(5);
  }

  @Test
  void anEquationIsRepairedAndNotCalledOptimal() {
    String model = SQUARE + "require g(x) == 2\nmaximize x";
    Solution solution = Models.solve(model);
    assertThat(solution.objective()).isCloseTo(Math.sqrt(2), within(1e-6));
    assertThat(solution.status()).isEqualTo(Status.FEASIBLE);
    assertThat(solution.done()).isTrue();
    assertThat(Inspection.of(Models.load(model).model()).engine()).isEqualTo(Engine.MILP);

    Solution exact = Models.solve(model, Settings.ofGap(1e-6).withMethod(Settings.Method.GLOBAL));
    assertThat(exact.status()).isEqualTo(Status.OPTIMAL);
    assertThat(exact.effort().method()).isEqualTo("global");
  }

  @Test
  void infeasibilityIsThatOfTheExactCurve() {
    // At 0.25 the curve is 0.0625, and its chord about 0.13.
    String near = SQUARE + "require x >= 0.25\nminimize x\nrequire g(x) <= ";
    assertThat(Models.solve(near + "0.063").objective()).isCloseTo(0.25, within(1e-6));
    assertThat(Models.solve(near + "0.062").status()).isEqualTo(Status.INFEASIBLE);
    assertThat(Models.solve(near + "0.01").status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void aHeldArgumentKeepsItsGridAndAnIdleUnitItsFreedom() {
    Solution solution =
        Models.solve(
            """
            time 4 h step 1 h
            series price every 2 h = [1, -1]
            fn f(u) = u^2 + 1
            fn g = piecewise f in [0.5, 2] within 0.001
            binary on every 2 h
            var x in [0, 2] every 2 h
            require x <= 2 * on
            minimize sum(if on then price * g(x) else 0)
            """);
    assertThat(solution.objective()).isCloseTo(-5, within(1e-6));
    assertThat(solution.bound()).isBetween(-5.001, -5 + 1e-6);
  }

  @Test
  void aCurveWithAPoleStaysExact() {
    String model = "fn f(u) = 1 / u\nfn g = piecewise f in [-1, 2] within 0.1\nvar x in [1, 2]\n";
    Solution solution = Models.solve(model + "minimize g(x)");
    assertThat(solution.effort().method()).isEqualTo("global");
    assertThat(solution.objective()).isCloseTo(0.5, within(1e-6));
  }
}
