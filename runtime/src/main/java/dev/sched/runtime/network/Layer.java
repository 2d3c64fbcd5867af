package dev.sched.runtime.network;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** A dense layer: activation(weights * input + bias). */
public final class Layer {
  final double[][] weights;
  final double[] bias;
  private final Activation[] activations;

  /** Takes one row of weights and one bias per neuron; throws {@link NetworkException}. */
  public Layer(double[][] weights, double[] bias, Activation activation) {
    this(weights, bias, Collections.nCopies(bias.length, activation));
  }

  /** Takes one activation per neuron, which lets linear neurons carry a skip connection. */
  public Layer(double[][] weights, double[] bias, List<Activation> activations) {
    if (weights.length == 0 || weights[0].length == 0) {
      throw new NetworkException("a layer has no weights");
    }
    if (weights.length != bias.length) {
      throw new NetworkException(
          "a layer has " + weights.length + " rows of weights but " + bias.length + " biases");
    }
    this.weights = new double[weights.length][];
    for (int neuron = 0; neuron < weights.length; neuron++) {
      if (weights[neuron].length != weights[0].length) {
        throw new NetworkException("the rows of a layer's weights differ in length");
      }
      this.weights[neuron] = finite(weights[neuron]);
    }
    if (activations.stream().anyMatch(activation -> !Double.isFinite(activation.leak()))) {
      throw new NetworkException("the slope of a leaky relu is not a finite number");
    }
    this.bias = finite(bias);
    this.activations = activations.toArray(Activation[]::new);
  }

  public int inputs() {
    return weights[0].length;
  }

  public int neurons() {
    return bias.length;
  }

  public double weight(int neuron, int input) {
    return weights[neuron][input];
  }

  public double bias(int neuron) {
    return bias[neuron];
  }

  public Activation activation(int neuron) {
    return activations[neuron];
  }

  boolean isPiecewiseLinear() {
    return Arrays.stream(activations).allMatch(Activation::isPiecewiseLinear);
  }

  private static double[] finite(double[] numbers) {
    for (double number : numbers) {
      if (!Double.isFinite(number)) {
        throw new NetworkException("a weight or bias is not a finite number");
      }
    }
    return Arrays.copyOf(numbers, numbers.length);
  }
}
