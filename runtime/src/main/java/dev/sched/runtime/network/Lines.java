package dev.sched.runtime.network;

import dev.sched.runtime.network.Activation.Kind;

/** Lines against an activation on a bounded interval. Any slope gives a proven line. */
final class Lines {
  private static final double ROUNDING = 4e-15;

  private Lines() {}

  static double chord(Activation activation, double lower, double upper) {
    if (activation.isPiecewiseLinear() && (lower >= 0 || upper <= 0)) {
      return activation.slope(lower + upper, 0);
    }
    if (upper - lower < 1e-7) {
      return activation.slope(lower, activation.value(lower));
    }
    return (activation.value(upper) - activation.value(lower)) / (upper - lower);
  }

  /** A number below sign * (activation(z) - slope * z) on the whole interval. */
  static double offset(Activation activation, int sign, double slope, double lower, double upper) {
    double least =
        Math.min(
            sign * (activation.value(lower) - slope * lower),
            sign * (activation.value(upper) - slope * upper));
    double inner = stationary(activation, sign, slope);
    if (inner > lower && inner < upper) {
      least = Math.min(least, sign * (activation.value(inner) - slope * inner));
    }
    double size = Math.max(Math.abs(lower), Math.abs(upper));
    return least - ROUNDING * (1 + size * (1 + Math.abs(slope) + Math.abs(activation.leak())));
  }

  /** The slope at z of the convex envelope (sign 1) or the concave envelope (sign -1). */
  static double envelopeSlope(
      Activation activation, int sign, double z, double lower, double upper) {
    if (activation.kind() == Kind.TANH || activation.kind() == Kind.SIGMOID) {
      // Both are symmetric about their inflection at 0.
      return sign > 0
          ? underSigmoid(activation, z, lower, upper)
          : underSigmoid(activation, -z, -upper, -lower);
    }
    boolean curvesAway = (sign > 0) == (activation.leak() <= 1);
    boolean straight = activation.isPiecewiseLinear() && (lower >= 0 || upper <= 0);
    return curvesAway && !straight
        ? activation.slope(z, activation.value(z))
        : chord(activation, lower, upper);
  }

  private static double underSigmoid(Activation activation, double z, double lower, double upper) {
    double tangent = activation.slope(z, activation.value(z));
    if (upper <= 0 || (z < 0 && tangent <= chord(activation, z, upper))) {
      return tangent;
    }
    double slope = chord(activation, lower, upper);
    for (int round = 0; round < 3; round++) {
      double touch = stationary(activation, 1, slope);
      if (!(touch > lower)) {
        break;
      }
      slope = chord(activation, touch, upper);
    }
    return slope;
  }

  /** Where sign * (activation(z) - slope * z) may have its one local minimum; else not finite. */
  private static double stationary(Activation activation, int sign, double slope) {
    return switch (activation.kind()) {
      case LINEAR -> Double.NaN;
      case RECTIFIER -> 0;
      case TANH -> -sign * tanhHasSlopeAt(slope);
      case SIGMOID -> -sign * 2 * tanhHasSlopeAt(4 * slope);
      case SOFTPLUS -> Math.log(slope / (1 - slope));
    };
  }

  private static double tanhHasSlopeAt(double slope) {
    return Math.log((1 + Math.sqrt(1 - slope)) / Math.sqrt(slope));
  }
}
