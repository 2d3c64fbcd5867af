package dev.sched.runtime.network;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.relax.MappingRelaxation;
import dev.sched.runtime.relax.RelaxableMapping;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An immutable feed-forward network. Steps that apply the same object share its relaxation. */
public final class Network implements RelaxableMapping {
  /** Up to this product of neurons and weights, each neuron is bounded by a pass of its own. */
  private static final long THOROUGH_WORK = 10_000_000;

  private final List<Layer> layers;
  private final List<Range> trainingRanges;
  private volatile @Nullable LayerBounds lastBounds;

  /** The values of one input that the network was trained on. */
  public record Range(double lower, double upper) {}

  /** Throws {@link NetworkException} where the layers do not fit together. */
  public Network(List<Layer> layers) {
    this(layers, List.of());
  }

  /** Takes one training range per input, or none. */
  public Network(List<Layer> layers, List<Range> trainingRanges) {
    if (layers.isEmpty()) {
      throw new NetworkException("the network has no layers");
    }
    for (int at = 1; at < layers.size(); at++) {
      int given = layers.get(at - 1).neurons();
      int taken = layers.get(at).inputs();
      if (given != taken) {
        throw new NetworkException(
            "layer "
                + (at + 1)
                + " takes "
                + taken
                + " values, but layer "
                + at
                + " gives "
                + given);
      }
    }
    if (!trainingRanges.isEmpty() && trainingRanges.size() != layers.get(0).inputs()) {
      throw new NetworkException("the network does not state one range for each input");
    }
    this.layers = List.copyOf(layers);
    this.trainingRanges = List.copyOf(trainingRanges);
  }

  public List<Layer> layers() {
    return layers;
  }

  @Override
  public int inputs() {
    return layers.get(0).inputs();
  }

  @Override
  public int outputs() {
    return layers.get(layers.size() - 1).neurons();
  }

  @Override
  public Kernel kernel() {
    return new NetworkKernel(layers);
  }

  @Override
  public Interval range(int output, double[] lower, double[] upper) {
    return bounds(lower, upper).range(output);
  }

  @Override
  public MappingRelaxation relaxation(int output, double[] lower, double[] upper, Control control) {
    return new NetworkRelaxation(this, output, lower, upper);
  }

  /** Encloses one output between parallel planes on a box. */
  public Slab slab(int output, double[] lower, double[] upper) {
    return new LayerBounds(layers, lower, upper, false).slab(output);
  }

  /** The bounds on a box. The last are kept, since steps and outputs often share their box. */
  LayerBounds bounds(double[] lower, double[] upper) {
    LayerBounds bounds = lastBounds;
    if (bounds == null || !bounds.isFor(lower, upper)) {
      long neurons = 0;
      long weights = 0;
      for (Layer layer : layers) {
        neurons += layer.neurons();
        weights += (long) layer.neurons() * layer.inputs();
      }
      bounds = new LayerBounds(layers, lower, upper, neurons * weights <= THOROUGH_WORK);
      lastBounds = bounds;
    }
    return bounds;
  }

  public boolean isPiecewiseLinear() {
    return layers.stream().allMatch(Layer::isPiecewiseLinear);
  }

  /** The range of an input in training, where the network's file states it. */
  public Optional<Range> trainingRange(int input) {
    return trainingRanges.isEmpty() ? Optional.empty() : Optional.of(trainingRanges.get(input));
  }

  /**
   * The outputs at these inputs. A piecewise-linear network is expanded, so that a linear model
   * stays a MILP; any other is kept whole.
   */
  public List<Affine> apply(ProblemBuilder builder, List<Affine> inputs) {
    if (inputs.size() != inputs()) {
      throw new NetworkException("the network takes " + inputs() + " inputs, not " + inputs.size());
    }
    if (isPiecewiseLinear()) {
      return expand(builder, inputs);
    }
    List<Affine> outputs = new ArrayList<>();
    for (int output = 0; output < outputs(); output++) {
      outputs.add(builder.apply(this, output, inputs));
    }
    return outputs;
  }

  /** The outputs at these inputs, with plain nodes for each neuron. */
  public List<Affine> expand(ProblemBuilder builder, List<Affine> inputs) {
    List<Affine> signals = inputs;
    for (Layer layer : layers) {
      List<Affine> next = new ArrayList<>(layer.neurons());
      for (int neuron = 0; neuron < layer.neurons(); neuron++) {
        Affine.Sum sum = new Affine.Sum().add(layer.bias(neuron));
        for (int input = 0; input < layer.inputs(); input++) {
          sum.add(layer.weight(neuron, input), signals.get(input));
        }
        next.add(activate(builder, layer.activation(neuron), sum.build()));
      }
      signals = next;
    }
    return signals;
  }

  private static Affine activate(ProblemBuilder builder, Activation activation, Affine x) {
    return switch (activation.kind()) {
      case LINEAR -> x;
      case TANH -> builder.apply(Function.TANH, x);
      case SIGMOID -> builder.apply(Function.SIGMOID, x);
      case SOFTPLUS -> builder.apply(Function.SOFTPLUS, x);
      case RECTIFIER -> {
        Affine sum = builder.state(x);
        Affine positive = builder.max(List.of(sum, Affine.ZERO));
        yield positive.times(1 - activation.leak()).plus(sum.times(activation.leak()));
      }
    };
  }
}
