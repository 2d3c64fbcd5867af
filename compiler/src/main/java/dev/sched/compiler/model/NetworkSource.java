package dev.sched.compiler.model;

import dev.sched.grammar.Span;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a network's weights are: in a file, or in inline layers.
 *
 * @param outputs how many outputs the block names
 * @param trained the stated training range of each input; empty if none is stated
 */
public record NetworkSource(
    @Nullable Path file, List<Layer> layers, int outputs, List<Range> trained, Span span) {
  /** {@code activation(weights * x + bias)}, with one row of weights per neuron. */
  public record Layer(String activation, double[][] weights, double[] bias) {}

  /** The range of one input. */
  public record Range(double lower, double upper) {}
}
