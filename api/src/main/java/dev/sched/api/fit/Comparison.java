package dev.sched.api.fit;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Inputs, measured outputs (NaN where there is none), and what the block makes of the inputs. */
public record Comparison(double[][] inputs, double[] measured, double[] fitted) {
  public int count() {
    return (int) known().count();
  }

  /** The root of the mean squared error. */
  public double rmse() {
    return Math.sqrt(
        known()
            .mapToDouble(k -> Math.pow(measured[k] - fitted[k], 2))
            .average()
            .orElse(Double.NaN));
  }

  /** The share of the output's variance that the block explains: 1 - NMSE. */
  public double explained() {
    double mean = known().mapToDouble(k -> measured[k]).average().orElse(0);
    double variance = known().mapToDouble(k -> Math.pow(measured[k] - mean, 2)).average().orElse(0);
    return variance > 0 ? 1 - rmse() * rmse() / variance : Double.NaN;
  }

  Comparison part(int[] rows) {
    return new Comparison(
        Arrays.stream(inputs).map(input -> Recording.pick(input, rows)).toArray(double[][]::new),
        Recording.pick(measured, rows),
        Recording.pick(fitted, rows));
  }

  private IntStream known() {
    return IntStream.range(0, measured.length).filter(k -> !Double.isNaN(measured[k]));
  }
}
