package dev.sched.runtime.wavelet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.search.GlobalSolver;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class TruncationTest {
  private static final double[] PRICES = {3, 1, 4, 1.5, 5, 9, 2};
  private static final Haar BASIS = new Haar(0, PRICES.length);

  /** The entries are their variables plus a fixed offset. */
  private static Coefficients plant(double[] offset, double ramp, double bend) {
    ProblemBuilder builder = new ProblemBuilder();
    Affine.Sum cost = new Affine.Sum();
    Affine.Sum total = new Affine.Sum();
    Affine before = null;
    for (int step = 0; step < PRICES.length; step++) {
      Affine x = builder.variable(-1, 3).plus(offset[step]);
      cost.add(PRICES[step], builder.apply(Function.EXP, x)).add(-bend, builder.power(x, 2));
      total.add(x);
      builder.require(x.minus(before == null ? x : before), -ramp, ramp);
      before = x;
    }
    builder.require(total.build(), 7, 7);
    int[] variables = IntStream.range(0, PRICES.length).toArray();
    return new Coefficients(
        builder.minimize(cost.build()),
        List.of(new Coefficients.Series(variables, BASIS, PRICES)),
        false);
  }

  private static Outcome solve(Problem problem) {
    Outcome outcome =
        new GlobalSolver().solve(problem, null, Settings.ofGap(1e-7), Control.within(300));
    assertThat(outcome.status()).isEqualTo(Status.OPTIMAL);
    return outcome;
  }

  @Property(tries = 8, seed = "5", shrinking = ShrinkingMode.OFF)
  void bothSpacesGiveTheSameOptimum(@ForAll long seed) {
    Coefficients plant = plant(new double[7], 0.8, 3);
    BitSet active = plant.means();
    new Random(seed).ints(3, 1, 7).forEach(active::set);
    double reference =
        solve(new Truncation(plant, active, Truncation.Space.CONTROLS).problem()).objective();
    for (Truncation.Space space : Truncation.Space.values()) {
      Truncation truncation = new Truncation(plant, active, space);
      double[] point = truncation.lift(solve(truncation.problem()).point());
      assertThat(new Feasibility(plant.problem()).objective(point, 1e-6))
          .isCloseTo(reference, within(1e-4));
      plant.others(active).stream()
          .forEach(index -> assertThat(plant.of(point)[index]).isCloseTo(0, within(1e-6)));
    }
  }

  @Test
  void allCoefficientsGiveTheFullGridsOptimum() {
    Coefficients plant = plant(new double[7], 0.8, 1);
    double full = solve(plant.problem()).objective();
    for (Truncation.Space space : Truncation.Space.values()) {
      assertThat(solve(new Truncation(plant, plant.all(), space).problem()).objective())
          .isCloseTo(full, within(1e-4));
    }
  }

  @Test
  void multipliersAgreeWithFiniteDifferences() {
    Coefficients plant = plant(new double[7], 9, 0);
    BitSet active = plant.means();
    active.set(1);
    Truncation truncation = new Truncation(plant, active, Truncation.Space.CONTROLS);
    double[] point = truncation.lift(solve(truncation.problem()).point());
    double[] multipliers =
        new Sensitivity(plant).multipliers(active, point, 1e-3, Control.within(300)).orElseThrow();
    for (int index = 2; index < 7; index++) {
      double slope = (pinnedAt(index, 0.01, active) - pinnedAt(index, -0.01, active)) / 0.02;
      assertThat(multipliers[index]).isCloseTo(slope, within(0.01 * Math.abs(slope) + 0.02));
    }
  }

  private static double pinnedAt(int index, double value, BitSet active) {
    double[] coefficients = new double[7];
    coefficients[index] = value;
    Coefficients shifted = plant(BASIS.invert(coefficients), 9, 0);
    return solve(new Truncation(shifted, active, Truncation.Space.CONTROLS).problem()).objective();
  }
}
