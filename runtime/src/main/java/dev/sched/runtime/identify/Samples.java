package dev.sched.runtime.identify;

import java.util.Arrays;

/** Measurements at even distances: one row per input, and an output that is NaN where unknown. */
public record Samples(double[][] inputs, double[] output) {
  public int size() {
    return output.length;
  }

  /** The first samples. */
  public Samples head(int count) {
    int size = Math.min(count, size());
    return new Samples(
        Arrays.stream(inputs).map(input -> Arrays.copyOf(input, size)).toArray(double[][]::new),
        Arrays.copyOf(output, size));
  }

  /** How many outputs were measured. */
  public int measured() {
    return (int) Arrays.stream(output).filter(value -> !Double.isNaN(value)).count();
  }
}
