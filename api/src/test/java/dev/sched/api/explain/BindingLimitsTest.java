package dev.sched.api.explain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sched.api.Models;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class BindingLimitsTest {
  private static final String PLANT =
      """
      time 8 h step 1 h
      series price : EUR/MWh = [30, 80, 25, 90, 60, 10, 70, 45]
      var load : MW in [0, %s]
      binary running
      require load <= 10 MW * running
      storage heat : MWh { level in [0, %s]; initial 1; inflow load; outflow 1.3 MW }
      maximize profit : EUR = 1000 EUR - integral(price * load) - 2 EUR/h * duration(running)
      """;

  private static Map<String, Double> worths(String text) {
    return BindingLimits.add(Models.solve(text), Settings.ofGap(1e-6), Control.within(1e6))
        .detail(BindingLimits.class)
        .orElseThrow()
        .entries()
        .stream()
        .collect(Collectors.toMap(BindingLimits.Entry::demand, BindingLimits.Entry::worth));
  }

  @Test
  void aMixedIntegerModelAgreesWithSolvesOfChangedModels() {
    Map<String, Double> worths = worths(PLANT.formatted(3, 2));
    double base = Models.solve(PLANT.formatted(3, 2)).objective();

    assertThat(worths.get("`load` is at most 3 MW"))
        .isPositive()
        .isCloseTo(
            (Models.solve(PLANT.formatted(3.01, 2)).objective() - base) / 0.01,
            withinPercentage(0.1));
    assertThat(worths.get("`heat` is at most 2 MWh"))
        .isPositive()
        .isCloseTo(
            (Models.solve(PLANT.formatted(3, 2.01)).objective() - base) / 0.01,
            withinPercentage(0.1));
  }

  @Test
  void aNonlinearModelAgreesWithItsMultiplier() {
    // The optimum is -sqrt(2 r), whose slope at r = 2 is -1/2.
    Map<String, Double> worths =
        worths("var x, y in [-5, 5]\nrequire x^2 + y^2 <= 2\nminimize x + y");

    assertThat(worths).containsOnlyKeys("`x^2 + y^2 <= 2` holds");
    assertThat(worths.get("`x^2 + y^2 <= 2` holds")).isCloseTo(0.5, within(1e-3));
  }

  @Test
  void aCurveKeepsItsPiece() {
    Map<String, Double> worths =
        worths(
            """
            fn yield = piecewise [(0, 0), (1, 1), (2, 4), (4, 5)]
            component Line(most) { var feed in [0, 4]; require feed <= most }
            part a = Line(1.5)
            part b = Line(3)
            var c in [0, 0.5]
            maximize yield(a.feed) + yield(b.feed) + 2 * yield(c)
            """);

    assertThat(worths.get("`feed <= most` holds for `a.feed`")).isCloseTo(3, within(1e-5));
    assertThat(worths.get("`feed <= most` holds for `b.feed`")).isCloseTo(0.5, within(1e-5));
    assertThat(worths.get("`c` is at most 0.5")).isCloseTo(2, within(1e-5));
  }

  @Test
  void boundsArePricedBesideModesThatPinTheirVariable() {
    Map<String, Double> worths =
        worths(
            """
            time 2 h step 1 h
            series gain = [-1, 4]
            var x in [0, 100]
            modes m { mode on { x >= 55 }; mode off { x == 0 } }
            maximize sum(gain * x) - sum(m enters on)
            """);

    assertThat(worths.get("`x` is at most 100")).isCloseTo(4, within(1e-5));
    assertThat(worths.get("`x` is at least 0")).isZero();
  }

  @Test
  void aLimitWithATwinIsWorthNothingAlone() {
    assertThat(worths("var x in [0, 3]\nrequire 2 * x <= 6\nmaximize x"))
        .containsOnly(Map.entry("`x` is at most 3", 0.0), Map.entry("`2 * x <= 6` holds", 0.0));
  }

  @Test
  void aLimitOnWholeNumbersGetsNoPrice() {
    assertThat(
            worths("integer n in [0, 3]\nvar x in [0, 9]\nrequire x <= n\nmaximize x")
                .get("`n` is at most 3"))
        .isNaN();
  }
}
