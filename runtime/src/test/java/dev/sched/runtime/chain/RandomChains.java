package dev.sched.runtime.chain;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.network.Network;
import dev.sched.runtime.network.RandomNetworks;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Random plants with ramps and stores, at prices of both signs. Making 1 of each is feasible. */
final class RandomChains {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Curve ZIGZAG =
      new Curve(new double[] {0, 0.7, 1.1, 1.9, 3}, new double[] {0, 1, 0.8, 2, 2.1});

  private final ProblemBuilder builder = new ProblemBuilder();
  private final Random random;
  private final Network network;
  private final int shape;

  private RandomChains(long seed, int dimensions) {
    random = new Random(seed * 7919 + 13);
    shape = random.nextInt(9);
    network =
        RandomNetworks.of(random, RandomNetworks.ACTIVATIONS.get(shape % 6), 2.5, dimensions, 6, 1);
  }

  static Problem of(long seed, int steps, int dimensions) {
    return new RandomChains(seed, dimensions).build(steps, dimensions);
  }

  private Problem build(int steps, int dimensions) {
    List<List<Affine>> rates = new ArrayList<>();
    for (int dimension = 0; dimension < dimensions; dimension++) {
      builder.origin(dimension);
      rates.add(product(steps));
    }
    Affine.Sum cost = new Affine.Sum().add(10 * steps);
    List<Affine> powers = new ArrayList<>();
    int extra = random.nextInt(5);
    for (int step = 0; step < steps; step++) {
      int now = step;
      Affine power = power(rates.stream().map(rate -> rate.get(now)).toList());
      powers.add(power);
      cost.add(random.nextInt(8) == 0 ? 0 : 1 + random.nextGaussian(), power);
      if (extra == 0) {
        double nominal = power(rates.stream().map(rate -> Affine.ONE).toList()).constant();
        builder.require(power, nominal - 0.6, nominal + 0.3);
      } else if (extra == 1 && step > 0) {
        cost.add(0.2, builder.abs(rates.get(0).get(step).minus(rates.get(0).get(step - 1))));
      }
    }
    return builder.minimize(cost.add(extra == 2 ? builder.max(powers) : Affine.ZERO).build());
  }

  private List<Affine> product(int steps) {
    boolean round = random.nextBoolean();
    double top = round ? 2 : 1.5 + random.nextDouble();
    double rise = round ? 0.5 : 0.1 + random.nextDouble();
    double fall =
        random.nextBoolean() ? rise : random.nextInt(4) == 0 ? INFINITY : 0.1 + random.nextDouble();
    List<Affine> rates = new ArrayList<>();
    Affine level = Affine.ZERO;
    for (int step = 0; step < steps; step++) {
      builder.stage(step);
      Affine rate = builder.variable(0, top);
      if (step > 0 || random.nextBoolean()) {
        builder.require(
            rate.minus(step == 0 ? Affine.ONE : rates.get(step - 1)).times(4), -4 * fall, 4 * rise);
      }
      if (random.nextInt(6) == 0) {
        builder.require(rate, 0, 1 + random.nextDouble());
      }
      rates.add(rate);
      level = builder.state(level.plus(rate).plus(-1));
      builder.require(level, -1.2, 1.2);
    }
    builder.require(level, 0, 0);
    return rates;
  }

  private Affine power(List<Affine> rates) {
    Affine x = rates.get(0);
    Affine y = rates.get(rates.size() - 1);
    return switch (shape) {
      case 6 ->
          builder.power(x, 0.5).plus(builder.product(x, builder.apply(Function.SIN, y.times(3))));
      case 7 -> builder.apply(ZIGZAG, x).plus(builder.quotient(x, y.plus(0.5)));
      case 8 ->
          builder
              .power(x.minus(y.times(0.5)).plus(-0.5), 3)
              .plus(builder.apply(Function.LOG, y.plus(0.2)));
      default -> network.apply(builder, rates).get(0);
    };
  }
}
