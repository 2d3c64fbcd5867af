package dev.sched.runtime.identify;

import static dev.sched.runtime.identify.HwOrders.FREE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.identify.HwOrders.Form;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.LaguerreSolver;
import org.junit.jupiter.api.Test;

/** Known plants, simulated here with their own recurrences, must come back from noisy samples. */
class IdentifyTest {
  private static final Control UNLIMITED = Control.within(1e9);

  private final Random random = new Random(3);

  private double[] steps(int count) {
    double[] u = new double[count];
    Arrays.setAll(
        u, k -> k == 0 || random.nextInt(6) == 0 ? 2 + 3 * random.nextDouble() : u[k - 1]);
    return u;
  }

  private double[] noisy(double[] y, double deviation) {
    return Arrays.stream(y).map(value -> value + deviation * random.nextGaussian()).toArray();
  }

  /** Poles at 0.8 and 0.5, a gain of 1, and a delay. */
  private static double[] plant(
      double[] u, DoubleUnaryOperator f, int delay, DoubleUnaryOperator g) {
    double[] y = new double[u.length];
    double z1 = 0;
    double z2 = 0;
    for (int k = 0; k < u.length; k++) {
      double z = 1.3 * z1 - 0.4 * z2 + (k < delay ? 0 : 0.1 * f.applyAsDouble(u[k - delay]));
      y[k] = g.applyAsDouble(z);
      z2 = z1;
      z1 = z;
    }
    return y;
  }

  private static double rms(double[] a, double[] b) {
    return Math.sqrt(
        IntStream.range(0, a.length)
            .mapToDouble(k -> Math.pow(a[k] - b[k], 2))
            .average()
            .orElseThrow());
  }

  private static HwSearch.Result search(double[] y, boolean piecewise, double[]... inputs) {
    HwOrders free =
        new HwOrders(FREE, FREE, FREE, FREE, FREE, piecewise ? Form.PIECEWISE : Form.POLYNOMIAL);
    return HwSearch.fit(new Samples(inputs, y), List.of(free), Criterion.BIC, UNLIMITED);
  }

  @Test
  void recoversAPolynomialModelWithItsOrders() {
    DoubleUnaryOperator f = u -> (u - 3) + 0.4 * Math.pow(u - 3, 3);
    DoubleUnaryOperator g = z -> 130 + 20 * z + 3 * z * z;
    double[] u = steps(900);
    double[] y = noisy(plant(u, f, 4, g), 1);
    y[100] = Double.NaN;
    HwSearch.Result result = search(y, false, u);
    assertThat(result.orders()).isEqualTo(new HwOrders(2, 0, 4, 3, 2, Form.POLYNOMIAL));
    assertThat(result.model().denominator())
        .containsExactly(new double[] {1, -1.3, 0.4}, within(0.02));
    double[] fresh = steps(500);
    HwModel resting = result.model().restingAt(new double[] {3});
    assertThat(rms(resting.simulate(new double[][] {fresh}), plant(fresh, f, 4, g)))
        .isLessThan(0.3);
    assertThat(
            resting.restingAtOutput(150, new double[] {3}, List.of(Scale.of(u))).wiener().value(0))
        .isCloseTo(150, within(0.1));
  }

  @Test
  void recoversADeadZoneAndASaturation() {
    DoubleUnaryOperator f = u -> Math.max(0, u - 2.8);
    DoubleUnaryOperator g = z -> Math.min(z, 1.4);
    double[] u = steps(900);
    HwModel model = search(noisy(plant(u, f, 1, g), 0.03), true, u).model();
    double[] fresh = steps(500);
    assertThat(rms(model.simulate(new double[][] {fresh}), plant(fresh, f, 1, g)))
        .isLessThan(0.012);
    Scale reach = model.reach(List.of(Scale.of(u)));
    assertThat(
            Arrays.stream(model.linear(new double[][] {u}))
                .map(reach::in)
                .map(Math::abs)
                .max()
                .orElseThrow())
        .isLessThan(1);
  }

  @Test
  void recoversTwoInputsOneOfThemWithoutALinearEffect() {
    double[] a = steps(600);
    double[] b = steps(600);
    double[] first = plant(a, u -> Math.pow(u - 3.5, 2), 1, z -> z);
    double[] second = plant(b, u -> 3 - u, 1, z -> z);
    double[] y = IntStream.range(0, 600).mapToDouble(k -> first[k] + second[k]).toArray();
    assertThat(rms(search(noisy(y, 0.05), false, a, b).model().simulate(new double[][] {a, b}), y))
        .isLessThan(0.015);
  }

  @Test
  void recoversParallelBranchesBehindASensorLimit() {
    double[] u = steps(700);
    double[] slow = plant(u, v -> v - 3, 2, z -> z);
    double[] fast = plant(u, v -> Math.pow(v - 3, 2), 1, z -> z);
    double[] y =
        IntStream.range(0, 700)
            .mapToDouble(k -> slow[k] + 4 * (fast[k] - (k == 0 ? 0 : fast[k - 1])))
            .toArray();
    double[] measured = Arrays.stream(noisy(y, 0.02)).map(value -> Math.min(1.1, value)).toArray();
    HwOrders free = new HwOrders(FREE, FREE, FREE, FREE, FREE, Form.POLYNOMIAL);
    HwSearch.Result result =
        HwSearch.fit(
            new Samples(new double[][] {u}, measured),
            List.of(free, free.in(Form.PARALLEL)),
            Criterion.BIC,
            UNLIMITED);
    assertThat(result.orders().form()).isEqualTo(Form.PARALLEL);
    assertThat(result.model().limits().high()).isCloseTo(1.1, within(1e-12));
    assertThat(
            rms(
                result.model().simulate(new double[][] {u}),
                Arrays.stream(y).map(value -> Math.min(1.1, value)).toArray()))
        .isLessThan(0.007);
  }

  @Test
  void anUnstablePlantStillGivesAStableModel() {
    double[] u = steps(200);
    double[] y = new double[200];
    Arrays.setAll(y, k -> k == 0 ? 0 : 1.01 * y[k - 1] + u[k - 1] - 3.5);
    HwOrders request = new HwOrders(2, 1, 1, 1, 1, Form.POLYNOMIAL);
    double[] a =
        HwSearch.fit(new Samples(new double[][] {u}, y), List.of(request), Criterion.AIC, UNLIMITED)
            .model()
            .denominator();
    assertThat(new LaguerreSolver(1e-14, 1e-14).solveAllComplex(new double[] {a[2], a[1], a[0]}, 0))
        .allSatisfy(pole -> assertThat(pole.norm()).isLessThan(1));
  }

  @Test
  void derivativesMatchDifferences() {
    double[] u = Scale.of(new double[] {2, 5}).in(steps(60));
    Samples samples =
        new Samples(new double[][] {u}, noisy(plant(u, Math::exp, 1, Math::sin), 0.01));
    for (Form form : List.of(Form.POLYNOMIAL, Form.PIECEWISE)) {
      var refinement =
          new HwRefinement(
              HwStarts.cold(samples, new HwOrders(3, 1, 1, 3, 3, form)).model(),
              samples,
              Saturation.NONE);
      double[] point = refinement.parameters();
      LeastSquares.Linearised at = refinement.linearise(point);
      for (int j = 0; j < point.length; j++) {
        double[] moved = point.clone();
        moved[j] += 1e-7;
        double[] errors = refinement.linearise(moved).errors();
        double[] differences =
            IntStream.range(0, 60).mapToDouble(k -> (at.errors()[k] - errors[k]) / 1e-7).toArray();
        assertThat(at.columns()[j]).containsExactly(differences, within(1e-3));
      }
    }
  }

  @Test
  void recoversAStepResponseAndItsStart() {
    double[] u = steps(500);
    double[] y = new double[500];
    for (int k = 0; k < y.length; k++) {
      y[k] = 7 + 0.5 * u[k] + (k < 1 ? 2.2 : u[k - 1]) - 0.3 * (k < 2 ? 2.2 : u[k - 2]);
    }
    StepResponse fit =
        StepResponse.fit(new Samples(new double[][] {u}, noisy(y, 0.01)), FREE, Criterion.BIC);
    assertThat(fit.response().length).isBetween(3, 4);
    assertThat(Arrays.copyOf(fit.response(), 3))
        .containsExactly(new double[] {0.5, 1.5, 1.2}, within(0.01));
    assertThat(fit.gain()).isCloseTo(1.2, within(0.01));
    assertThat(fit.offset()).isCloseTo(7, within(0.02));
    assertThat(fit.initial()).isCloseTo(2.2, within(0.05));
  }

  @Test
  void recoversTheKnotsOfACurve() {
    double[] x = random.doubles(300, 0, 10).toArray();
    double[] y = Arrays.stream(x).map(v -> Math.abs(v - 2) + 3 * Math.max(0, v - 7.5)).toArray();
    double[] knots = CurveFit.fit(x, noisy(y, 0.1), FREE, Criterion.BIC, UNLIMITED).knots();
    assertThat(knots).containsExactly(new double[] {0, 2, 7.5, 10}, within(0.1));
  }
}
