package dev.sched.api.truncate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.api.Models;
import dev.sched.api.solve.Solution;
import dev.sched.runtime.solve.Status;
import dev.sched.runtime.wavelet.Refinement;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TruncatedTest {
  /** A day of 25 hours, on the MILP path. */
  private static final String PLANT =
      """
      time 1 day from 2026-10-25 in "Europe/Berlin" step 1 h
      series price = repeat [3, 1, 4, 1.5, 5, 9, 2, 6, 5.5, 3.5, 8]
      var x in [0, 2]
      var y in [0, 20]
      binary boost
      require x <= 1.5 + boost
      require mean(x) == 1
      require mean(y) == 5
      minimize sum(price * (x + y / 10) + boost / 4)
      """;

  private static List<Refinement.Round> rounds(Solution solution) {
    return solution.detail(RefinementDetail.class).orElseThrow().result().rounds();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "order by price; space coefficients; insert multipliers",
        "space controls; insert boundary; batch 8 h; refine together",
        "order by price; insert lookahead",
        "insert multipliers; drop 0.05; reactivate at_once"
      })
  void everyRuleEndsAtTheFullGridsOptimum(String lines) {
    Solution solution = Models.solve(PLANT + "wavelets x, y { add 8; " + lines + " }");
    assertThat(solution.status()).isEqualTo(Status.OPTIMAL);
    assertThat(solution.objective()).isCloseTo(Models.solve(PLANT).objective(), within(1e-3));
    assertThat(rounds(solution))
        .hasSizeGreaterThan(1)
        .allMatch(round -> round.bound() <= round.objective());
  }

  @Test
  void theLimitIsDoneAsAskedAndKeepsTheFullGridsBound() {
    Solution solution =
        Models.solve(PLANT + "wavelets x { order by price; start 1; add 1; limit 2 }");
    assertThat(solution.status()).isEqualTo(Status.FEASIBLE);
    assertThat(solution.done()).isTrue();
    assertThat(solution.bound()).isCloseTo(Models.solve(PLANT).objective(), within(1e-3));
    assertThat(rounds(solution)).extracting(Refinement.Round::coefficients).containsExactly(1, 2);
    double[] x = solution.plan().schedule().values().get("x");
    assertThat(Arrays.stream(x).mapToLong(value -> Math.round(1e6 * value)).distinct().count())
        .isBetween(2L, 3L);
  }

  @Test
  void anInfeasibleTruncationIsRefinedFurther() {
    Solution solution =
        Models.solve(
            PLANT + "require when hour == 7: x == 0\nwavelets x { start 1; add 1; limit 1 }");
    assertThat(rounds(solution).get(0).objective()).isInfinite();
    assertThat(solution.plan().schedule().values().get("x")[8]).isCloseTo(0, within(1e-6));
  }

  @Test
  void anInfeasiblePlantIsStillInfeasible() {
    assertThat(Models.solve(PLANT + "require x <= 0.5\nwavelets x { }").status())
        .isEqualTo(Status.INFEASIBLE);
  }
}
