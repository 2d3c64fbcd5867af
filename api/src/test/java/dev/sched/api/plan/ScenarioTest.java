package dev.sched.api.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.Models;
import dev.sched.api.solve.Saving;
import dev.sched.api.solve.Solution;
import dev.sched.compiler.model.ModelException;
import dev.sched.runtime.solve.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScenarioTest {
  private static final String MARKET =
      """
      time 3 h step 1 h
      scenarios { calm: 0.6, tight: 0.4 }
      series spot : EUR/MWh = match scenario { calm: [20, 30, 25], tight: [90, 40, 150] }
      series demand : MW = match scenario { calm: [1, 2, 1], tight: [3, 2, 4] }
      var ahead : MW in [0, 5] now
      var bought : MW in [0, 5]
      storage tank : MWh { level in [0, 2]; initial 1; inflow ahead + bought; outflow demand }
      """;
  private static final String BY_HAND =
      """
      time 3 h step 1 h
      series spot1 : EUR/MWh = [20, 30, 25]
      series spot2 : EUR/MWh = [90, 40, 150]
      series demand1 : MW = [1, 2, 1]
      series demand2 : MW = [3, 2, 4]
      var ahead, bought1, bought2 : MW in [0, 5]
      storage tank1 : MWh { level in [0, 2]; initial 1; inflow ahead + bought1; outflow demand1 }
      storage tank2 : MWh { level in [0, 2]; initial 1; inflow ahead + bought2; outflow demand2 }
      """;

  /** Order now at 1; what is short of the demand costs 3. */
  private static final String NEWSVENDOR =
      """
      scenarios { low: 0.8, high: 0.2 }
      param demand = match scenario { low: 10, high: 20 }
      var order in [0, 30] now
      var rush in [0, 30]
      require order + rush >= demand
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"X | milp", "(X + 0.3 MW * sqrt((X as MW) + 1)) | global"})
  void twoScenariosMatchTheirHandExpandedForm(String volume, String path) {
    String cost = "integral(45 EUR/MWh * ahead + spotN * " + volume.replace("X", "boughtN") + ")";
    Solution stochastic = Models.solve(MARKET + "minimize cost : EUR = " + cost.replace("N", ""));
    Solution byHand =
        Models.solve(
            BY_HAND
                + "minimize cost : EUR = 0.6 * "
                + cost.replace("N", "1")
                + " + 0.4 * "
                + cost.replace("N", "2"));
    assertThat(stochastic.status()).isEqualTo(Status.OPTIMAL);
    assertThat(stochastic.effort().method()).isEqualTo(path);
    assertThat(stochastic.objective()).isCloseTo(byHand.objective(), within(1e-3));
    assertThat(stochastic.plan().schedule().values())
        .containsOnlyKeys("ahead", "bought@calm", "bought@tight");
  }

  @Test
  void theValueOfTheStochasticSolutionIsTheLossOfPlanningForTheMean() {
    Solution solution = Models.solve(NEWSVENDOR + "minimize order + 3 * rush");
    // Ordering 10 costs 10 + 0.2 * 30; ordering the mean of 12 costs 12 + 0.2 * 24.
    assertThat(solution.objective()).isCloseTo(16, within(1e-6));
    assertThat(solution.detail(Outcomes.class).orElseThrow().stochasticValue())
        .isCloseTo(0.8, within(1e-6));
  }

  @Test
  void aMeanValuePlanThatFailsIsNamedWithItsScenario() {
    Solution solution = Models.solve(NEWSVENDOR + "require rush <= 5\nminimize order + 3 * rush");
    Outcomes outcomes = solution.detail(Outcomes.class).orElseThrow();
    assertThat(solution.objective()).isCloseTo(18, within(1e-6));
    assertThat(outcomes.stochasticValue()).isNaN();
    assertThat(outcomes.summary()).anyMatch(line -> line.endsWith("is infeasible in high"));
  }

  @ParameterizedTest
  @CsvSource({"minimize, 1, 1", "maximize, -1, 1", "minimize, 1, 1.5", "maximize, -1, 1.5"})
  void riskMatchesAScanOverTheOrder(String sense, int sign, double exponent) {
    Solution solution =
        Models.solve(
            NEWSVENDOR
                + "risk cvar 60 % weight 0.7\n"
                + sense
                + " "
                + sign
                + " * (order + 3 * rush^"
                + exponent
                + ")");
    double best = Double.POSITIVE_INFINITY;
    for (double order = 10; order <= 20; order += 1.0 / 4096) {
      double high = order + 3 * Math.pow(20 - order, exponent);
      best = Math.min(best, 0.3 * (0.8 * order + 0.2 * high) + 0.7 * (order + high) / 2);
    }
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(sign * solution.objective()).isCloseTo(best, within(1e-4));
  }

  @Test
  void aDecisionTakenNowKeepsTheBoundsOfEveryScenario() {
    Solution solution =
        Models.solve(
            """
            scenarios { a, b }
            var x in [0, match scenario { a: 3, b: 2 }] now
            var y in [0, match scenario { a: 3, b: 2 }]
            maximize x + y
            baseline { y = match scenario { a: 1, b: 0 } }
            """);
    assertThat(solution.objective()).isCloseTo(4.5, within(1e-9));
    assertThat(solution.detail(Saving.class).orElseThrow().amount()).isCloseTo(2, within(1e-9));
  }

  @Test
  void aBaselineCannotFixADecisionTakenNowTwoWays() {
    assertThatThrownBy(
            () -> Models.solve(NEWSVENDOR + "minimize order\nbaseline { order = demand }"))
        .isInstanceOf(ModelException.class)
        .hasMessageContaining("cannot differ between scenarios");
  }
}
