package dev.sched.runtime.network;

import dev.sched.runtime.graph.Function;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What a neuron applies to its weighted sum.
 *
 * @param leak a rectifier's slope below zero; 0 for every other kind
 */
public record Activation(Kind kind, double leak) {
  public static final Activation LINEAR = new Activation(Kind.LINEAR, 0);
  public static final Activation TANH = new Activation(Kind.TANH, 0);
  public static final Activation SIGMOID = new Activation(Kind.SIGMOID, 0);
  public static final Activation SOFTPLUS = new Activation(Kind.SOFTPLUS, 0);
  public static final Activation RELU = leakyRelu(0);

  /** The names that {@link #named} knows. */
  public static final List<String> NAMES =
      List.of("linear", "tanh", "sigmoid", "relu", "softplus", "leaky_relu");

  /** The families of activations. */
  public enum Kind {
    LINEAR,
    TANH,
    SIGMOID,
    SOFTPLUS,
    RECTIFIER
  }

  public static Activation leakyRelu(double leak) {
    return new Activation(Kind.RECTIFIER, leak);
  }

  /** The activation of this name, in ONNX's, Keras's or MATLAB's spelling. A leak is 0.01. */
  public static Optional<Activation> named(String name) {
    return Optional.ofNullable(
        switch (name.toLowerCase(Locale.ROOT).replaceAll("[ _-]", "")) {
          case "linear", "identity", "purelin" -> LINEAR;
          case "tanh", "tansig" -> TANH;
          case "sigmoid", "logistic", "logsig" -> SIGMOID;
          case "softplus" -> SOFTPLUS;
          case "relu", "poslin" -> RELU;
          case "leakyrelu" -> leakyRelu(0.01);
          default -> null;
        });
  }

  public boolean isPiecewiseLinear() {
    return kind == Kind.LINEAR || kind == Kind.RECTIFIER;
  }

  /** The value at x. Its tanh goes through exp, which is several times faster than Math.tanh. */
  public double value(double x) {
    return switch (kind) {
      case LINEAR -> x;
      case TANH -> 1 - 2 / (Math.exp(2 * x) + 1);
      case SIGMOID -> Function.SIGMOID.value(x);
      case SOFTPLUS -> Function.SOFTPLUS.value(x);
      case RECTIFIER -> x > 0 ? x : leak * x;
    };
  }

  /** The derivative at x, given the value there. */
  double slope(double x, double value) {
    return switch (kind) {
      case LINEAR -> 1;
      case TANH -> 1 - value * value;
      case SIGMOID -> value * (1 - value);
      case SOFTPLUS -> Function.SIGMOID.value(x);
      case RECTIFIER -> x > 0 ? 1 : leak;
    };
  }
}
