package dev.sched.runtime.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A Hammerstein-Wiener model, y = wiener(sum of B_i / A * hammerstein_i(u_i), delayed), which
 * starts from rest: it has been steady where each Hammerstein function is zero.
 *
 * @param hammersteins one for each branch; with more branches than inputs, these are used in turn
 * @param numerators B_i for each branch, in rising powers of 1/q
 * @param denominator A, which starts with 1
 * @param delay in samples
 * @param limits where the output is cut off, after the Wiener function
 */
public record HwModel(
    List<StaticMap> hammersteins,
    double[][] numerators,
    double[] denominator,
    int delay,
    StaticMap wiener,
    Saturation limits) {
  private static final int SEARCH_POINTS = 20_000;
  private static final int LONGEST_RESPONSE = 1 << 22;

  public double[] simulate(double[][] inputs) {
    return Arrays.stream(wiener.values(linear(inputs))).map(limits::cut).toArray();
  }

  /** The argument of the Wiener function. */
  double[] linear(double[][] inputs) {
    double[] sum = new double[inputs[0].length];
    for (int i = 0; i < numerators.length; i++) {
      Filters.addProduct(
          sum, hammersteins.get(i).values(inputs[i % inputs.length]), numerators[i], delay);
    }
    return Filters.divide(sum, denominator);
  }

  /** The same plant, starting from the steady state of these inputs. */
  public HwModel restingAt(double[] inputs) {
    double[] levels = new double[numerators.length];
    Arrays.setAll(levels, i -> hammersteins.get(i).value(inputs[i % inputs.length]));
    return shifted(levels);
  }

  /**
   * The same plant, starting from a steady state with this output: of those within the inputs'
   * ranges, the one nearest to the first inputs.
   */
  public HwModel restingAtOutput(double output, double[] first, List<Scale> ranges) {
    double[] best = first;
    double least = Double.POSITIVE_INFINITY;
    double span = Math.abs(output) + Math.abs(wiener.value(0));
    for (int i = 0; i < first.length; i++) {
      for (int k = 0; k <= SEARCH_POINTS; k++) {
        double[] inputs = first.clone();
        inputs[i] = ranges.get(i).out(2.0 * k / SEARCH_POINTS - 1);
        double away = Math.abs(inputs[i] - first[i]) / ranges.get(i).radius();
        double miss = Math.abs(steady(inputs) - output) + 1e-4 * span * away;
        if (miss < least) {
          least = miss;
          best = inputs;
        }
      }
    }
    return restingAt(best);
  }

  /** The output after these inputs have been held for long. */
  public double steady(double[] inputs) {
    double sum = 0;
    for (int i = 0; i < numerators.length; i++) {
      sum += gain(i) * hammersteins.get(i).value(inputs[i % inputs.length]);
    }
    return limits.cut(wiener.value(sum));
  }

  /** Bounds on the Wiener function's argument for any inputs within their ranges. */
  public Scale reach(List<Scale> ranges) {
    double low = 0;
    double high = 0;
    for (int i = 0; i < numerators.length; i++) {
      double least = 0;
      double most = 0;
      for (int k = 0; k <= SEARCH_POINTS; k++) {
        double value =
            hammersteins
                .get(i)
                .value(ranges.get(i % ranges.size()).out(2.0 * k / SEARCH_POINTS - 1));
        least = Math.min(least, value);
        most = Math.max(most, value);
      }
      for (double weight : impulseResponse(i)) {
        low += Math.min(weight * least, weight * most);
        high += Math.max(weight * least, weight * most);
      }
    }
    return new Scale((low + high) / 2, 1.02 * (high - low) / 2);
  }

  private double[] impulseResponse(int input) {
    for (int length = 1024; ; length *= 4) {
      double[] impulse = new double[length];
      impulse[0] = 1;
      double[] response = Filters.apply(impulse, numerators[input], denominator, 0);
      double tail = Arrays.stream(response, length / 2, length).map(Math::abs).sum();
      if (length >= LONGEST_RESPONSE
          || tail <= 1e-6 * Arrays.stream(response).map(Math::abs).sum()) {
        return response;
      }
    }
  }

  double gain(int input) {
    return Filters.sum(numerators[input]) / Filters.sum(denominator);
  }

  private HwModel shifted(double[] levels) {
    List<StaticMap> lowered = new ArrayList<>();
    double shift = 0;
    for (int i = 0; i < levels.length; i++) {
      lowered.add(hammersteins.get(i).rescaled(Scale.UNIT, new Scale(-levels[i], 1)));
      shift += gain(i) * levels[i];
    }
    return new HwModel(
        lowered,
        numerators,
        denominator,
        delay,
        wiener.rescaled(new Scale(-shift, 1), Scale.UNIT),
        limits);
  }
}
