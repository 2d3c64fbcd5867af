package dev.sched.runtime.relax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.IntervalTest;
import dev.sched.runtime.interval.Power;
import dev.sched.runtime.interval.Univariate;
import dev.sched.runtime.relax.Envelope.Line;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class EnvelopeTest {
  private final Random random = new Random(2);

  @Test
  void everyLineLiesBelowItsFunctionOnAnyBox() {
    int lines = 0;
    for (Univariate f : IntervalTest.functions()) {
      for (int trial = 0; trial < 600; trial++) {
        Interval x = IntervalTest.anyInterval(random);
        int sign = random.nextBoolean() ? 1 : -1;
        Line line = Envelope.below(f, sign, x, IntervalTest.anyPoint(random, x));
        lines += line == null ? 0 : 1;
        for (int sample = 0; line != null && sample < 20; sample++) {
          double at = IntervalTest.anyPoint(random, x);
          double value = sign * f.value(at);
          if (Double.isFinite(value) && line.value(at) > value + 1e-14 * Math.abs(value) + 1e-300) {
            throw new AssertionError(
                sign + " " + f + " on " + x + " is under " + line + " at " + at);
          }
        }
      }
    }
    assertThat(lines).isGreaterThan(6000);
  }

  /**
   * Each line is highest at its own point, which makes their maximum convex and them its slopes.
   */
  @Test
  void theLinesAreSubgradientsOfOneConvexFunction() {
    for (Univariate f : IntervalTest.functions()) {
      for (int trial = 0; trial < 300; trial++) {
        Interval x = IntervalTest.anyInterval(random);
        int sign = random.nextBoolean() ? 1 : -1;
        double at = IntervalTest.anyPoint(random, x);
        Line own = Envelope.below(f, sign, x, at);
        Line other = Envelope.below(f, sign, x, IntervalTest.anyPoint(random, x));
        if (own != null && other != null && Double.isFinite(f.value(at))) {
          double rounding = 1e-8 * (1 + Math.abs(own.intercept()) + Math.abs(other.intercept()));
          assertThat(own.value(at))
              .as("%d %s on %s at %s", sign, f, x, at)
              .isGreaterThanOrEqualTo(other.value(at) - rounding);
        }
      }
    }
  }

  @Test
  void theEnvelopesOfFunctionsThatBendBothWaysAreExact() {
    Univariate[] functions = {
      Function.TANH, Function.SIGMOID, Function.SIN, Function.COS, new Power(3), new Power(5)
    };
    for (Univariate f : functions) {
      for (int trial = 0; trial < 20; trial++) {
        double reach = f instanceof Power ? 1 : 6;
        Interval x = new Interval(-reach * random.nextDouble(), reach * random.nextDouble());
        int sign = random.nextBoolean() ? 1 : -1;
        double at = IntervalTest.anyPoint(random, x);
        assertThat(Envelope.below(f, sign, x, at).value(at))
            .as("%d %s on %s at %s", sign, f, x, at)
            .isCloseTo(lowestChord(t -> sign * f.value(t), x, at), within(2e-3));
      }
    }
  }

  @Test
  void theEnvelopeOfAPolylineIsExact() {
    Curve curve = new Curve(new double[] {0, 1, 2, 3, 4}, new double[] {1, 0, 1.5, 0.5, 0.7});
    for (int trial = 0; trial < 40; trial++) {
      Interval x = new Interval(2 * random.nextDouble(), 2 + 2 * random.nextDouble());
      int sign = random.nextBoolean() ? 1 : -1;
      double at = IntervalTest.anyPoint(random, x);
      double chord = lowestChord(t -> sign * curve.value(t), x, at);
      assertThat(Envelope.below(curve, sign, x, at).value(at))
          .isBetween(chord - 0.03, chord + 1e-12);
    }
  }

  private static double lowestChord(DoubleUnaryOperator g, Interval x, double at) {
    double lowest = g.applyAsDouble(at);
    for (int i = 0; i < 100; i++) {
      double left = x.lower() + i * (at - x.lower()) / 100;
      double atLeft = g.applyAsDouble(left);
      for (int j = 0; j < 100; j++) {
        double right = x.upper() - j * (x.upper() - at) / 100;
        double share = (at - left) / (right - left);
        lowest = Math.min(lowest, (1 - share) * atLeft + share * g.applyAsDouble(right));
      }
    }
    return lowest;
  }
}
