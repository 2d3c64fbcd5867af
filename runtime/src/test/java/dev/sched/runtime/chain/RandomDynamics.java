package dev.sched.runtime.chain;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import java.util.Arrays;
import java.util.Random;

/** Hammerstein-Wiener plants, with one rate a step in [0, 2.5] and a mean rate of 1. */
final class RandomDynamics {
  private static final int SAMPLES = 3;

  private RandomDynamics() {}

  static Problem of(int seed, int steps) {
    Random random = new Random(31L * seed + 7);
    int order = 1 + seed % 5;
    double[][] a = new double[order][];
    Arrays.setAll(a, row -> random.doubles(order, -0.9 / order, 1.0 / order).toArray());
    double[] b = random.doubles(order, -1, 1).toArray();
    double[] c = random.doubles(order, -1, 1).toArray();
    double direct = seed % 4 == 0 ? 0 : random.nextDouble();
    double ramp = seed % 3 == 0 ? 0.4 + random.nextDouble() : Double.POSITIVE_INFINITY;
    ProblemBuilder builder = new ProblemBuilder();
    Affine[] states = new Affine[order];
    Arrays.fill(states, Affine.ZERO);
    Affine total = Affine.ZERO;
    Affine cost = Affine.constant(3.0 * steps);
    Affine before = null;
    for (int step = 0; step < steps; step++) {
      builder.stage(step);
      Affine rate = builder.variable(0, 2.5);
      if (before != null && ramp < 2) {
        builder.require(rate.minus(before), -ramp, ramp);
      }
      before = rate;
      total = total.plus(rate);
      Affine drive = builder.state(hammerstein(builder, seed, rate));
      double price = 2 * random.nextDouble() - 0.6;
      for (int sample = 0; sample < SAMPLES; sample++) {
        Affine output = builder.state(combine(c, states).plus(drive.times(direct)));
        cost = cost.plus(wiener(builder, seed, output).times(price / SAMPLES));
        Affine[] old = states.clone();
        Arrays.setAll(states, i -> builder.state(combine(a[i], old).plus(drive.times(b[i]))));
      }
    }
    builder.require(total, steps, steps);
    return builder.minimize(cost);
  }

  private static Affine hammerstein(ProblemBuilder builder, int seed, Affine u) {
    return switch (seed / 2 % 3) {
      case 0 ->
          builder
              .power(u, 3)
              .times(0.8)
              .minus(builder.power(u, 2).times(3))
              .plus(u.times(3.2))
              .plus(-1);
      case 1 -> builder.apply(Function.TANH, u.times(3).plus(-4));
      default -> u;
    };
  }

  private static Affine wiener(ProblemBuilder builder, int seed, Affine z) {
    return switch (seed % 7 % 3) {
      case 0 -> builder.power(z, 2).plus(z.times(2));
      case 1 -> builder.power(z, 3).times(0.3).minus(builder.power(z, 2)).plus(z);
      default -> builder.product(z, builder.apply(Function.TANH, z.times(2).plus(0.5)));
    };
  }

  private static Affine combine(double[] weights, Affine[] states) {
    Affine.Sum sum = new Affine.Sum();
    for (int state = 0; state < states.length; state++) {
      sum.add(weights[state], states[state]);
    }
    return sum.build();
  }
}
