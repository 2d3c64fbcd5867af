package dev.sched.runtime.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Networks with random weights, for tests. */
public final class RandomNetworks {
  public static final List<Activation> ACTIVATIONS =
      List.of(
          Activation.TANH,
          Activation.SIGMOID,
          Activation.SOFTPLUS,
          Activation.RELU,
          Activation.leakyRelu(0.2),
          Activation.leakyRelu(-0.5));

  private RandomNetworks() {}

  /** A network of these widths, inputs first, whose last layer is linear. */
  public static Network of(Random random, Activation activation, double gain, int... widths) {
    List<Layer> layers = new ArrayList<>();
    for (int at = 1; at < widths.length; at++) {
      double[][] weights = new double[widths[at]][widths[at - 1]];
      double[] bias = new double[widths[at]];
      for (int neuron = 0; neuron < bias.length; neuron++) {
        bias[neuron] = random.nextGaussian() * 0.5;
        for (int input = 0; input < widths[at - 1]; input++) {
          weights[neuron][input] = gain * random.nextGaussian() / Math.sqrt(widths[at - 1]);
        }
      }
      layers.add(
          new Layer(weights, bias, at == widths.length - 1 ? Activation.LINEAR : activation));
    }
    return new Network(layers);
  }
}
