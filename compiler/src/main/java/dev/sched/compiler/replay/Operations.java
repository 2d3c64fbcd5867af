package dev.sched.compiler.replay;

import dev.sched.compiler.model.Operator;
import dev.sched.runtime.graph.Curve;
import java.util.Arrays;

/** The language's operators on plain numbers. What is undefined is NaN. */
public final class Operations {
  /** How far a requirement or a function's range may be missed, absolutely or relatively. */
  public static final double TOLERANCE = 1e-6;

  private static final double ROUNDING = 1e-12;
  private static final double ROOT_TOLERANCE = 1e-9;

  private Operations() {}

  public static double apply(Operator operator, double[] x) {
    boolean finite = true;
    for (double operand : x) {
      if (Double.isNaN(operand)) {
        return Double.NaN;
      }
      finite &= Double.isFinite(operand);
    }
    double value = compute(operator, x);
    return finite && Double.isInfinite(value) ? Double.NaN : value;
  }

  /** The argument, if it lies in the range up to the tolerance. */
  public static double confine(double x, double lower, double upper) {
    double slack = TOLERANCE * Math.max(1, Math.abs(x));
    return x >= lower - slack && x <= upper + slack ? x : Double.NaN;
  }

  public static double interpolate(Curve curve, double argument) {
    double x = confine(argument, curve.lower(), curve.upper());
    int right = 1;
    while (right < curve.points() - 1 && curve.x(right) < x) {
      right++;
    }
    double share = (x - curve.x(right - 1)) / (curve.x(right) - curve.x(right - 1));
    return (1 - share) * curve.y(right - 1) + share * curve.y(right);
  }

  private static double compute(Operator operator, double[] x) {
    return switch (operator) {
      case ADD -> sum(x);
      case SUBTRACT -> x[0] - x[1];
      case MULTIPLY, AND -> x[0] * x[1];
      case DIVIDE -> x[0] / x[1];
      case POWER -> Math.pow(x[1] == Math.rint(x[1]) ? x[0] : radicand(x[0]), x[1]);
      case NEGATE -> -x[0];
      case SQRT -> Math.sqrt(radicand(x[0]));
      case EXP -> Math.exp(x[0]);
      case LOG -> Math.log(x[0]);
      case TANH -> Math.tanh(x[0]);
      case SIGMOID -> 1 / (1 + Math.exp(-x[0]));
      case RELU -> Math.max(0, x[0]);
      case ABS -> Math.abs(x[0]);
      case SIN -> Math.sin(x[0]);
      case COS -> Math.cos(x[0]);
      case MIN -> Arrays.stream(x).min().orElseThrow();
      case MAX, OR -> Arrays.stream(x).max().orElseThrow();
      case NOT -> 1 - x[0];
      case LESS -> x[0] < x[1] && !same(x[1], x[0]) ? 1 : 0;
      case LESS_OR_EQUAL -> x[0] < x[1] || same(x[1], x[0]) ? 1 : 0;
      case EQUAL -> same(x[0], x[1]) ? 1 : 0;
    };
  }

  private static double sum(double[] terms) {
    double sum = 0;
    for (double term : terms) {
      sum += term;
    }
    return sum;
  }

  /** A zero that rounding has pushed just below zero still has a root. */
  private static double radicand(double x) {
    return x < 0 && x > -ROOT_TOLERANCE ? 0 : x;
  }

  private static boolean same(double a, double b) {
    return a == b || (Double.isFinite(a - b) && Math.abs(a - b) <= ROUNDING * Math.abs(a));
  }
}
