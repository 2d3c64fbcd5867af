package dev.sched.compiler.model;

/** What {@link Term.Apply} computes; of one operand or two, unless it says otherwise. */
public enum Operator {
  /** Two or more operands, so that a long sum is no deep tree. */
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  /** An exponent that depends on decisions needs a positive base. */
  POWER,
  NEGATE,
  SQRT,
  EXP,
  LOG,
  TANH,
  SIGMOID,
  RELU,
  ABS,
  SIN,
  COS,
  /** Two or more operands. */
  MIN,
  /** Two or more operands. */
  MAX,
  AND,
  OR,
  NOT,
  /** Comparisons are of data alone; the mirrored ones swap their operands. */
  LESS,
  LESS_OR_EQUAL,
  EQUAL;

  /** Numbers that differ by less than this share of their size compare as equal. */
  private static final double ROUNDING = 1e-12;

  private static final double ROOT_TOLERANCE = 1e-9;

  /**
   * The value on plain numbers, be they constants, data or decisions; NaN where it is undefined.
   */
  public double apply(double[] x) {
    boolean finite = true;
    for (double operand : x) {
      if (Double.isNaN(operand)) {
        return Double.NaN;
      }
      finite &= Double.isFinite(operand);
    }
    double value = compute(x);
    return finite && Double.isInfinite(value) ? Double.NaN : value;
  }

  private double compute(double[] x) {
    return switch (this) {
      case ADD -> sum(x);
      case SUBTRACT -> x[0] - x[1];
      case MULTIPLY, AND -> x[0] * x[1];
      case DIVIDE -> x[0] / x[1];
      case POWER -> Math.pow(x[1] == Math.rint(x[1]) ? x[0] : radicand(x[0]), x[1]);
      case NEGATE -> 0 - x[0];
      case SQRT -> Math.sqrt(radicand(x[0]));
      case EXP -> Math.exp(x[0]);
      case LOG -> Math.log(x[0]);
      case TANH -> Math.tanh(x[0]);
      case SIGMOID -> 1 / (1 + Math.exp(-x[0]));
      case RELU -> Math.max(0, x[0]);
      case ABS -> Math.abs(x[0]);
      case SIN -> Math.sin(x[0]);
      case COS -> Math.cos(x[0]);
      case MIN -> -largest(-1, x);
      case MAX, OR -> largest(1, x);
      case NOT -> 1 - x[0];
      case LESS -> x[0] < x[1] && !same(x[0], x[1]) ? 1 : 0;
      case LESS_OR_EQUAL -> x[0] < x[1] || same(x[0], x[1]) ? 1 : 0;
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

  private static double largest(int sign, double[] rivals) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double rival : rivals) {
      largest = Math.max(largest, sign * rival);
    }
    return largest;
  }

  /** A zero that rounding has pushed just below zero still has a root. */
  private static double radicand(double x) {
    return x < 0 && x > -ROOT_TOLERANCE ? 0 : x;
  }

  private static boolean same(double a, double b) {
    return a == b
        || (Double.isFinite(a - b)
            && Math.abs(a - b) <= ROUNDING * Math.max(Math.abs(a), Math.abs(b)));
  }
}
