package dev.sched.runtime.identify;

/** Weighs a model's error against its number of parameters; the lower score wins. */
public enum Criterion {
  AIC,
  BIC;

  /** Below this mean square, in units of the output's range, a fit counts as exact. */
  private static final double EXACT = 1e-14;

  /** The score n ln(squares / n) + penalty * parameters, for an output scaled to [-1, 1]. */
  double score(double squares, int count, int parameters) {
    double penalty = this == AIC ? 2 : Math.log(count);
    return count * Math.log(Math.max(squares / count, EXACT)) + penalty * parameters;
  }
}
