package dev.sched.runtime.bounds;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.interval.Interval;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PropagatorTest {
  @Test
  void keepsEveryFeasiblePoint() {
    int checked = 0;
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(seed);
      Problem problem = RandomModels.problem(random);
      Box box = Propagator.bounds(problem);
      for (int trial = 0; trial < 40; trial++) {
        double[] values = RandomModels.values(problem, RandomModels.point(random, problem));
        if (RandomModels.isFeasible(problem, values, 0)) {
          checked++;
          assertThat(box).as("seed %d", seed).isNotNull();
          for (int node = 0; node < values.length; node++) {
            if (Math.abs(box.get(node).clamp(values[node]) - values[node]) > 1e-12) {
              throw new AssertionError(
                  "seed " + seed + " loses " + values[node] + " from " + box.get(node));
            }
          }
        }
      }
    }
    assertThat(checked).isGreaterThan(3000);
  }

  @Test
  void aConstraintThatCannotHoldSwitchesItsGuardOff() {
    ProblemBuilder builder = new ProblemBuilder();
    Affine built = builder.variable(0, 1, Variable.Kind.INTEGER);
    Affine flow = builder.variable(0, 1e9);
    builder.requireWhen(Affine.ONE.minus(built), flow, 0, 0);
    builder.require(flow, 0.01, Double.POSITIVE_INFINITY);
    assertThat(Propagator.bounds(builder.minimize(built)).range(built)).isEqualTo(Interval.ONE);
  }

  @Test
  void aPolynomialGetsItsTrueRange() {
    ProblemBuilder builder = new ProblemBuilder();
    Affine x = builder.variable(-1.5, 1.5);
    Affine cubic = builder.state(builder.power(x, 3).minus(x.times(3)));
    Interval range = Propagator.bounds(builder.minimize(cubic)).range(cubic);
    assertThat(range.lower()).isBetween(-2.001, -2.0);
    assertThat(range.upper()).isBetween(2.0, 2.001);
  }

  @Test
  void aDampedOscillatorKeepsTheRangeOfItsImpulseResponse() {
    ProblemBuilder builder = new ProblemBuilder();
    Affine now = Affine.ZERO;
    Affine before = Affine.ZERO;
    double[] impulse = {1, 0};
    double reach = 0;
    for (int step = 0; step < 3000; step++) {
      Affine next = now.times(1.6).minus(before.times(0.7)).plus(builder.variable(-1, 1));
      before = now;
      now = builder.state(next);
      reach += Math.abs(impulse[0]);
      impulse = new double[] {1.6 * impulse[0] - 0.7 * impulse[1], impulse[0]};
    }
    Interval range = Propagator.bounds(builder.minimize(now)).range(now);
    assertThat(range.upper()).isGreaterThanOrEqualTo(reach).isCloseTo(reach, within(0.01 * reach));
  }
}
