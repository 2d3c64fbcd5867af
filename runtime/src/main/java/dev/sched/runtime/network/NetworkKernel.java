package dev.sched.runtime.network;

import dev.sched.runtime.graph.Mapping;
import java.util.Arrays;
import java.util.List;

/** The forward and backward pass of a network. A repeated input reuses the forward pass. */
final class NetworkKernel implements Mapping.Kernel {
  private final Layer[] layers;
  private final double[][] sums;
  private final double[][] signals;
  private final double[][] adjoints;
  private boolean evaluated;

  NetworkKernel(List<Layer> stack) {
    layers = stack.toArray(Layer[]::new);
    sums = new double[layers.length][];
    signals = new double[layers.length + 1][];
    adjoints = new double[layers.length + 1][];
    for (int at = 0; at <= layers.length; at++) {
      int width = at == 0 ? layers[0].inputs() : layers[at - 1].neurons();
      signals[at] = new double[width];
      adjoints[at] = new double[width];
      if (at > 0) {
        sums[at - 1] = new double[width];
      }
    }
  }

  @Override
  public double value(int output, double[] input) {
    int inputs = signals[0].length;
    if (!evaluated || !Arrays.equals(signals[0], 0, inputs, input, 0, inputs)) {
      System.arraycopy(input, 0, signals[0], 0, inputs);
      for (int at = 0; at < layers.length; at++) {
        forward(layers[at], signals[at], sums[at], signals[at + 1]);
      }
      evaluated = true;
    }
    return signals[layers.length][output];
  }

  @Override
  public double gradient(int output, double[] input, double[] gradient) {
    double value = value(output, input);
    Arrays.fill(adjoints[layers.length], 0);
    adjoints[layers.length][output] = 1;
    for (int at = layers.length - 1; at >= 0; at--) {
      backward(at);
    }
    System.arraycopy(adjoints[0], 0, gradient, 0, adjoints[0].length);
    return value;
  }

  private static void forward(Layer layer, double[] input, double[] sums, double[] output) {
    for (int neuron = 0; neuron < sums.length; neuron++) {
      double[] row = layer.weights[neuron];
      double sum = layer.bias[neuron];
      for (int at = 0; at < row.length; at++) {
        sum += row[at] * input[at];
      }
      sums[neuron] = sum;
      output[neuron] = layer.activation(neuron).value(sum);
    }
  }

  private void backward(int at) {
    Layer layer = layers[at];
    double[] below = adjoints[at];
    Arrays.fill(below, 0);
    for (int neuron = 0; neuron < layer.neurons(); neuron++) {
      double slope = layer.activation(neuron).slope(sums[at][neuron], signals[at + 1][neuron]);
      double weight = adjoints[at + 1][neuron] * slope;
      double[] row = layer.weights[neuron];
      for (int input = 0; input < row.length; input++) {
        below[input] += weight * row[input];
      }
    }
  }
}
