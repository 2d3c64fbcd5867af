package dev.sched.runtime.identify;

import java.util.Arrays;

/** Linear filters that start from rest. A polynomial lists the factors of 1, 1/q, 1/q^2, and on. */
final class Filters {
  /** The largest reflection coefficient; anything below 1 is stable. */
  private static final double MARGIN = 0.99999;

  private Filters() {}

  /** The signal divided by a polynomial that starts with 1. */
  static double[] divide(double[] signal, double[] denominator) {
    double[] result = new double[signal.length];
    for (int k = 0; k < signal.length; k++) {
      double sum = signal[k];
      for (int i = Math.min(k, denominator.length - 1); i >= 1; i--) {
        sum -= denominator[i] * result[k - i];
      }
      result[k] = sum;
    }
    return result;
  }

  /** Adds the signal, delayed and multiplied by a polynomial, to a sum. */
  static double[] addProduct(double[] sum, double[] signal, double[] numerator, int delay) {
    for (int i = 0; i < numerator.length; i++) {
      int lag = delay + i;
      for (int k = lag; k < sum.length; k++) {
        sum[k] += numerator[i] * signal[k - lag];
      }
    }
    return sum;
  }

  static double[] apply(double[] signal, double[] numerator, double[] denominator, int delay) {
    return divide(addProduct(new double[signal.length], signal, numerator, delay), denominator);
  }

  static double[] delayed(double[] signal, int delay) {
    return addProduct(new double[signal.length], signal, new double[] {1}, delay);
  }

  /**
   * The denominator whose reflection coefficients are the tanh of these numbers. By the Schur-Cohn
   * test its roots lie inside the unit circle, whatever the numbers are.
   */
  static double[] stable(double[] angles) {
    double[] a = {1};
    for (double angle : angles) {
      double reflection = MARGIN * Math.tanh(angle);
      double[] lower = Arrays.copyOf(a, a.length + 1);
      a = new double[lower.length];
      for (int i = 0; i < a.length; i++) {
        a[i] = lower[i] + reflection * lower[a.length - 1 - i];
      }
    }
    return a;
  }

  /** The inverse of {@link #stable}; an unstable denominator is pulled inside. */
  static double[] angles(double[] denominator) {
    double[] a = denominator;
    double[] angles = new double[a.length - 1];
    for (int n = angles.length; n >= 1; n--) {
      double reflection = Math.max(-0.9999, Math.min(0.9999, a[n]));
      angles[n - 1] = Math.log((MARGIN + reflection) / (MARGIN - reflection)) / 2;
      double[] lower = new double[n];
      for (int i = 0; i < n; i++) {
        lower[i] = (a[i] - reflection * a[n - i]) / (1 - reflection * reflection);
      }
      a = lower;
    }
    return angles;
  }

  static double sum(double[] values) {
    return Arrays.stream(values).sum();
  }
}
