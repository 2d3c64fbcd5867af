package dev.sched.runtime.interval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.graph.Function;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

public class IntervalTest {
  private final Random random = new Random(1);

  public static List<Univariate> functions() {
    List<Univariate> all = new ArrayList<>(List.of(Function.values()));
    for (double exponent : new double[] {2, 3, 4, 5, -1, -2, -3, 0.5, 1.5, 0.2, -0.71}) {
      all.add(new Power(exponent));
    }
    return all;
  }

  /** Of any width: none, tiny, ordinary or infinite, and often with an end at zero. */
  public static Interval anyInterval(Random random) {
    double from = random.nextInt(3) == 0 ? random.nextInt(2) : 4 * random.nextGaussian();
    double[] widths = {0, 1e-12, 1e-5, random.nextDouble(), 12 * random.nextDouble(), 1 / 0.0};
    Interval x = new Interval(from, from + widths[random.nextInt(widths.length)]);
    return random.nextInt(30) == 0 ? Interval.ENTIRE : random.nextBoolean() ? x : x.negate();
  }

  public static double anyPoint(Random random, Interval x) {
    Interval near = x.intersect(new Interval(x.middle() - 20, x.middle() + 20));
    return near.clamp(near.lower() + near.width() * (1.2 * random.nextDouble() - 0.1));
  }

  @Test
  void directedRoundingBracketsTheExactResult() {
    for (int trial = 0; trial < 2000; trial++) {
      double a = random.nextGaussian() * Math.pow(10, random.nextInt(20) - 10);
      double b = random.nextGaussian();
      BigDecimal x = new BigDecimal(a);
      BigDecimal y = new BigDecimal(b);
      assertThat(x.add(y))
          .isBetween(new BigDecimal(Rounding.addDown(a, b)), new BigDecimal(Rounding.addUp(a, b)));
      assertThat(x.multiply(y))
          .isBetween(
              new BigDecimal(Rounding.timesDown(a, b)), new BigDecimal(Rounding.timesUp(a, b)));
    }
  }

  @Test
  void arithmeticEnclosesItsPoints() {
    for (int trial = 0; trial < 5000; trial++) {
      Interval x = anyInterval(random);
      Interval y = anyInterval(random);
      double a = anyPoint(random, x);
      double b = anyPoint(random, y);
      assertThat(x.minus(y).contains(a - b) && x.times(y).contains(a * b)).isTrue();
      assertThat(b == 0 || x.over(y).contains(a / b)).as("%s / %s", x, y).isTrue();
      assertThat(x.factorOf(Interval.of(a).times(b), y).contains(a)).isTrue();
    }
  }

  @Test
  void functionsEncloseValuesDerivativesAndArguments() {
    for (Univariate f : functions()) {
      for (int trial = 0; trial < 1000; trial++) {
        Interval x = anyInterval(random);
        double a = anyPoint(random, x);
        if (Double.isFinite(f.value(a))) {
          assertThat(f.range(x).contains(f.value(a))).as("%s on %s", f, x).isTrue();
          assertThat(f.preimage(f.range(Interval.of(a)), x).contains(a))
              .as("%s at %s in %s", f, a, x)
              .isTrue();
        }
        if (f.isSmoothOn(x) && Double.isFinite(f.curvature(a))) {
          assertThat(f.slopeRange(x).contains(f.slope(a))).as("%s' on %s", f, x).isTrue();
          assertThat(f.curvatureRange(x).contains(f.curvature(a))).as("%s'' on %s", f, x).isTrue();
        }
      }
    }
  }

  @Test
  void derivativesMatchDifferences() {
    for (Univariate f : functions()) {
      for (double x = 0.5; x < 3; x += 0.37) {
        double h = 1e-6;
        assertThat(f.slope(x)).isCloseTo((f.value(x + h) - f.value(x - h)) / (2 * h), within(1e-6));
        assertThat(f.curvature(x))
            .isCloseTo((f.slope(x + h) - f.slope(x - h)) / (2 * h), within(1e-6));
      }
    }
  }
}
