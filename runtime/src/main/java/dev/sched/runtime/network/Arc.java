package dev.sched.runtime.network;

import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.network.Activation.Kind;

/** An activation on an interval, with its values at both ends. Any slope gives a proven line. */
record Arc(Activation activation, double lower, double upper, double first, double last) {
  private static final double ROUNDING = 4e-15;

  static Arc of(Activation activation, double lower, double upper) {
    return new Arc(activation, lower, upper, activation.value(lower), activation.value(upper));
  }

  /** Encloses the values; the only use of an arc that need not be bounded. */
  Interval image() {
    Interval sum = new Interval(lower, upper);
    return switch (activation.kind()) {
      case LINEAR -> sum;
      case RECTIFIER ->
          activation.leak() < 0
              ? sum.max(sum.times(activation.leak())).intersect(Interval.NON_NEGATIVE)
              : sum.max(Interval.ZERO)
                  .minus(sum.negate().max(Interval.ZERO).times(activation.leak()));
      default ->
          new Interval(
              first - ROUNDING * (1 + Math.abs(first)), last + ROUNDING * (1 + Math.abs(last)));
    };
  }

  double chord() {
    if (isStraight()) {
      return activation.slope(lower + upper, 0);
    }
    return upper - lower < 1e-7 ? activation.slope(lower, first) : (last - first) / (upper - lower);
  }

  /** A number below sign * (activation(z) - slope * z) on the whole interval. */
  double offset(int sign, double slope) {
    double least = Math.min(sign * (first - slope * lower), sign * (last - slope * upper));
    // Where the arc only curves towards the line, the ends decide.
    boolean curvesAway = !isSigmoid() || (sign > 0 ? lower < 0 : upper > 0);
    double inner = curvesAway ? stationary(sign, slope) : Double.NaN;
    if (inner > lower && inner < upper) {
      least = Math.min(least, sign * (valueAtStationary(sign, slope, inner) - slope * inner));
    }
    double size = Math.max(Math.abs(lower), Math.abs(upper));
    return least - ROUNDING * (1 + size * (1 + Math.abs(slope) + Math.abs(activation.leak())));
  }

  /** The slope at z of the convex envelope (sign 1) or the concave envelope (sign -1). */
  double envelopeSlope(int sign, double z) {
    if (isSigmoid()) {
      // Both kinds are symmetric about their inflection at 0.
      return sign > 0 ? underSigmoid(z) : of(activation, -upper, -lower).underSigmoid(-z);
    }
    boolean curvesAway = (sign > 0) == (activation.leak() <= 1);
    return curvesAway && !isStraight() ? activation.slope(z, activation.value(z)) : chord();
  }

  private double underSigmoid(double z) {
    double tangent = activation.slope(z, activation.value(z));
    if (upper <= 0 || (z < 0 && tangent <= of(activation, z, upper).chord())) {
      return tangent;
    }
    double slope = chord();
    for (int round = 0; round < 3 && stationary(1, slope) > lower; round++) {
      slope = of(activation, stationary(1, slope), upper).chord();
    }
    return slope;
  }

  private boolean isSigmoid() {
    return activation.kind() == Kind.TANH || activation.kind() == Kind.SIGMOID;
  }

  private boolean isStraight() {
    return activation.kind() == Kind.LINEAR
        || (activation.kind() == Kind.RECTIFIER && (lower >= 0 || upper <= 0));
  }

  /** Where sign * (activation(z) - slope * z) may have its one local minimum; else not finite. */
  private double stationary(int sign, double slope) {
    return switch (activation.kind()) {
      case LINEAR -> Double.NaN;
      case RECTIFIER -> 0;
      case TANH -> -sign * tanhHasSlopeAt(slope);
      case SIGMOID -> -sign * 2 * tanhHasSlopeAt(4 * slope);
      case SOFTPLUS -> Math.log(slope / (1 - slope));
    };
  }

  private double valueAtStationary(int sign, double slope, double z) {
    return activation.kind() == Kind.TANH ? -sign * Math.sqrt(1 - slope) : activation.value(z);
  }

  private static double tanhHasSlopeAt(double slope) {
    return Math.log((1 + Math.sqrt(1 - slope)) / Math.sqrt(slope));
  }
}
