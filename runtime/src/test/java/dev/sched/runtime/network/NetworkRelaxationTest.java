package dev.sched.runtime.network;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.runtime.graph.Mapping;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.relax.MappingRelaxation;
import dev.sched.runtime.relax.Plane;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class NetworkRelaxationTest {
  private final Random random = new Random(7);

  @Test
  void rangesSlabsAndPlanesEncloseTheNetwork() {
    for (int trial = 0; trial < 360; trial++) {
      int inputs = 1 + trial % 5;
      Activation activation = RandomNetworks.ACTIVATIONS.get(trial % 6);
      Network network =
          trial % 7 < 3
              ? RandomNetworks.of(random, activation, 4, inputs, 6, 2)
              : RandomNetworks.of(random, activation, 2, inputs, 5, 4, 3, 2);
      double[] lower = new double[inputs];
      double[] upper = new double[inputs];
      double scale = Math.pow(10, -random.nextInt(4));
      for (int input = 0; input < inputs; input++) {
        lower[input] = -2 + 2 * random.nextDouble();
        upper[input] =
            lower[input] + (random.nextInt(5) == 0 ? 0 : 2 * scale * random.nextDouble());
      }
      int sign = random.nextBoolean() ? 1 : -1;
      Plane plane = relaxation(network, 1).below(sign, lower, upper, sample(lower, upper), 1e-3);
      Interval range = network.range(1, lower, upper);
      Slab slab = network.slab(1, lower, upper);
      Mapping.Kernel kernel = network.kernel();
      double margin = Double.POSITIVE_INFINITY;
      for (int draw = 0; draw < 300; draw++) {
        double[] x = sample(lower, upper);
        double value = kernel.value(1, x);
        double centre = slab.centre();
        for (int input = 0; input < inputs; input++) {
          centre += slab.slopes()[input] * (x[input] - Slab.middle(lower[input], upper[input]));
        }
        margin = Math.min(margin, slab.radius() - Math.abs(value - centre));
        margin = Math.min(margin, sign * value - plane.value(x));
        margin = Math.min(margin, Math.min(value - range.lower(), range.upper() - value));
      }
      assertThat(margin).as("trial %d", trial).isNotNegative();
    }
  }

  @Test
  void aFacetIsAsHighAsTheBestChordAllows() {
    for (int trial = 0; trial < 30; trial++) {
      Network network =
          RandomNetworks.of(random, RandomNetworks.ACTIVATIONS.get(trial % 3), 3, 1, 6, 4, 1);
      double[] values = new double[801];
      Arrays.setAll(values, at -> network.values(new double[] {-2 + at / 200.0})[0]);
      int at = trial == 0 ? 0 : random.nextInt(801);
      double envelope = values[at];
      for (int left = 0; left < at; left++) {
        for (int right = at + 1; right < values.length; right++) {
          envelope =
              Math.min(
                  envelope,
                  values[left] + (values[right] - values[left]) * (at - left) / (right - left));
        }
      }
      double[] point = {-2 + at / 200.0};
      Plane plane =
          relaxation(network, 0).below(1, new double[] {-2}, new double[] {2}, point, 1e-5);
      assertThat(plane.value(point)).isBetween(envelope - 1e-3, envelope);
    }
  }

  @Test
  void noOtherFacetIsHigherAtAFacetsOwnPoint() {
    for (int inputs = 2; inputs <= 3; inputs++) {
      MappingRelaxation relaxation =
          relaxation(RandomNetworks.of(random, Activation.TANH, 2, inputs, 6, 1), 0);
      double[] lower = filled(inputs, -1);
      double[] upper = filled(inputs, 1.5);
      double[][] points = new double[60][];
      Plane[] planes = new Plane[points.length];
      for (int at = 0; at < points.length; at++) {
        points[at] = sample(lower, upper);
        planes[at] = relaxation.below(-1, lower, upper, points[at], 1e-3);
      }
      for (int at = 0; at < points.length; at++) {
        double[] point = points[at];
        double highest =
            Arrays.stream(planes).mapToDouble(plane -> plane.value(point)).max().orElseThrow();
        assertThat(planes[at].value(point)).isGreaterThan(highest - 1.01e-3);
      }
    }
  }

  @Test
  void aWideNetworksPlaneClosesInWithTheSquareOfTheBox() {
    Network network = RandomNetworks.of(random, Activation.TANH, 2, 6, 12, 12, 1);
    double[] point = filled(6, 0.3);
    double[] gaps = new double[2];
    for (int at = 0; at < 2; at++) {
      double reach = at == 0 ? 1e-2 : 1e-3;
      Plane plane =
          relaxation(network, 0).below(1, filled(6, 0.3 - reach), filled(6, 0.3 + reach), point, 0);
      gaps[at] = network.values(point)[0] - plane.value(point);
    }
    assertThat(gaps[1]).isBetween(0.0, gaps[0] / 70);
  }

  @Test
  void unboundedInputsStillGiveARange() {
    Network network = RandomNetworks.of(random, Activation.TANH, 1, 2, 4, 1);
    double[] lower = {Double.NEGATIVE_INFINITY, 0};
    double[] upper = {Double.POSITIVE_INFINITY, 1};
    Interval range = network.range(0, lower, upper);
    assertThat(range.isBounded()).isTrue();
    double[] far = {1e9, 1};
    assertThat(network.values(far)[0]).isBetween(range.lower(), range.upper());
    assertThat(relaxation(network, 0).below(1, lower, upper, far, 1e-3).value(far))
        .isLessThanOrEqualTo(range.lower());
  }

  private static MappingRelaxation relaxation(Network network, int output) {
    int inputs = network.inputs();
    return network.relaxation(output, filled(inputs, -2), filled(inputs, 2), Control.within(60));
  }

  private static double[] filled(int size, double value) {
    double[] values = new double[size];
    Arrays.fill(values, value);
    return values;
  }

  /** A point of the box, often on its edges. */
  private double[] sample(double[] lower, double[] upper) {
    double[] x = new double[lower.length];
    for (int input = 0; input < x.length; input++) {
      double free =
          lower[input] + (1.4 * random.nextDouble() - 0.2) * (upper[input] - lower[input]);
      x[input] = Math.max(lower[input], Math.min(upper[input], free));
    }
    return x;
  }
}
