package dev.sched.runtime.graph;

/** The elementary functions of one argument. */
public enum Function {
  EXP,
  LOG,
  TANH,
  SIGMOID,
  SOFTPLUS,
  SIN,
  COS;

  /** The value at x; not finite where the function is undefined. */
  public double value(double x) {
    return switch (this) {
      case EXP -> Math.exp(x);
      case LOG -> Math.log(x);
      case TANH -> Math.tanh(x);
      case SIGMOID -> 1 / (1 + Math.exp(-x));
      case SOFTPLUS -> Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
      case SIN -> Math.sin(x);
      case COS -> Math.cos(x);
    };
  }
}
