package dev.sched.runtime.identify;

import java.util.Arrays;
import org.hipparchus.linear.RealMatrix;

/**
 * A finite step response with an offset.
 *
 * @param response the output after a unit step of the input, from the step's own sample on
 * @param initial the input's steady value before the first sample
 * @param offset the output at zero input
 */
public record StepResponse(double[] response, double initial, double offset) {
  private static final int LONGEST = 240;
  private static final int ROUNDS = 6;
  private static final long MOST_CELLS = 12_000_000;

  /**
   * The least-squares response to the one input of the samples.
   *
   * @param length its number of values, or {@link HwOrders#FREE} to let the criterion choose
   */
  public static StepResponse fit(Samples measured, int length, Criterion criterion) {
    int most = length > 0 ? length : Math.max(1, Math.min(LONGEST, measured.measured() / 2));
    Samples samples = measured.head((int) (MOST_CELLS / most));
    Scale inputScale = Scale.of(samples.inputs()[0]);
    Scale outputScale = Scale.of(samples.output());
    double[] u = inputScale.in(samples.inputs()[0]);
    double[] y = outputScale.in(samples.output());
    double initial = u[0];
    StepResponse fit = withInitial(u, y, initial, most, length > 0, criterion);
    // The output is linear in the response and in the initial input, but not in both at once.
    for (int round = 0; round < ROUNDS && Math.abs(fit.initialChange(u, y)) > 1e-4; round++) {
      initial = Math.max(-1, Math.min(1, initial + fit.initialChange(u, y)));
      fit = withInitial(u, y, initial, most, length > 0, criterion);
    }
    double gain = outputScale.radius() / inputScale.radius();
    double[] response = Arrays.stream(fit.response).map(value -> gain * value).toArray();
    double offset =
        outputScale.out(fit.offset) - response[response.length - 1] * inputScale.centre();
    return new StepResponse(response, inputScale.out(initial), offset);
  }

  public double[] simulate(double[] input) {
    double[] output = new double[input.length];
    Arrays.fill(output, offset + gain() * initial);
    double[] impulse = new double[response.length];
    Arrays.setAll(impulse, i -> response[i] - (i == 0 ? 0 : response[i - 1]));
    return Filters.addProduct(
        output, Arrays.stream(input).map(u -> u - initial).toArray(), impulse, 0);
  }

  public double gain() {
    return response[response.length - 1];
  }

  public StepResponse restingAt(double input) {
    return new StepResponse(response, input, offset);
  }

  private static StepResponse withInitial(
      double[] u, double[] y, double initial, int most, boolean fixed, Criterion criterion) {
    double[] change = Arrays.stream(u).map(value -> value - initial).toArray();
    double[][] columns = new double[most + 1][u.length];
    Arrays.fill(columns[0], 1);
    for (int lag = 0; lag < most; lag++) {
      columns[lag + 1] = Filters.delayed(change, lag);
    }
    RealMatrix factor = LeastSquares.factor(columns, y);
    int count = new Samples(columns, y).measured();
    int length = most;
    for (int shorter = most - 1; !fixed && shorter >= 1; shorter--) {
      double score = criterion.score(LeastSquares.squaresLeft(factor, shorter + 1), count, shorter);
      length =
          score <= criterion.score(LeastSquares.squaresLeft(factor, length + 1), count, length)
              ? shorter
              : length;
    }
    double[] found = LeastSquares.leading(factor, length + 1).parameters();
    double[] response = Arrays.copyOfRange(found, 1, length + 1);
    Arrays.parallelPrefix(response, Double::sum);
    return new StepResponse(response, initial, found[0] - response[length - 1] * initial);
  }

  /** The change of the initial input that lowers the error most, for this response. */
  private double initialChange(double[] u, double[] y) {
    double[] effect = new double[u.length];
    Arrays.setAll(effect, k -> k < response.length ? gain() - response[k] : 0);
    return LeastSquares.linear(new double[][] {effect}, LeastSquares.errors(y, simulate(u)))
        .parameters()[0];
  }
}
