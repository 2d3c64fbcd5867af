package dev.sched.runtime.identify;

import java.util.Arrays;

/** Weighs a model's error against its number of parameters; the lower score wins. */
public enum Criterion {
  AIC,
  BIC;

  /** Below this mean square, in units of the output's range, a fit counts as exact. */
  private static final double EXACT = 1e-14;

  /** The score n ln(squares / n) + penalty * parameters, for an output scaled to [-1, 1]. */
  double score(double squares, int count, int parameters) {
    return score(squares, count, parameters, 1);
  }

  /** The score where it takes so many correlated samples to tell as much as one independent one. */
  double score(double squares, int count, int parameters, double correlationLength) {
    double independent = count / correlationLength;
    double penalty = this == AIC ? 2 : Math.max(2, Math.log(independent));
    return independent * Math.log(Math.max(squares / count, EXACT)) + penalty * parameters;
  }

  /** One plus twice the errors' autocorrelations, up to the first that noise could explain. */
  static double correlationLength(double[] errors) {
    double[] known = Arrays.stream(errors).filter(error -> !Double.isNaN(error)).toArray();
    double power = Arrays.stream(known).map(error -> error * error).sum();
    double length = 1;
    for (int lag = 1; lag < known.length / 10; lag++) {
      double sum = 0;
      for (int k = lag; k < known.length; k++) {
        sum += known[k] * known[k - lag];
      }
      if (sum <= 2 * power / Math.sqrt(known.length)) {
        break;
      }
      length += 2 * sum / power;
    }
    return length;
  }
}
