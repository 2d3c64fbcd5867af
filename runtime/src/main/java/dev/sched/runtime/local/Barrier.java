package dev.sched.runtime.local;

/** Bounded quantities with their logarithmic barriers and bound multipliers. */
final class Barrier {
  /** A pull towards a lone bound, so that the barrier cannot push a quantity off to infinity. */
  private static final double DRAG = 1e-5;

  private static final double DUAL_LEASH = 1e10;

  final double[] value;
  final double[] lower;
  final double[] upper;
  final double[] step;
  final double[] trial;
  private final double[] lowerDual;
  private final double[] upperDual;

  Barrier(int size) {
    value = new double[size];
    lower = new double[size];
    upper = new double[size];
    step = new double[size];
    trial = new double[size];
    lowerDual = new double[size];
    upperDual = new double[size];
  }

  /** Sets a quantity, at least the margin inside its bounds, or a quarter of their distance. */
  void set(int at, double x, double least, double most, double margin) {
    lower[at] = least;
    upper[at] = most;
    double push = Math.min(Math.max(margin, 1e-13 * Math.abs(x)), (most - least) / 4);
    value[at] = Math.max(least + push, Math.min(most - push, x));
    if (!(value[at] > least && value[at] < most)) {
      fix(at, value[at]);
    }
  }

  void fix(int at, double x) {
    value[at] = x;
    lower[at] = x;
    upper[at] = x;
  }

  boolean moves(int at) {
    return lower[at] < upper[at];
  }

  /** Puts a quantity's multipliers on the central path. */
  void centre(int at, double mu) {
    lowerDual[at] = moves(at) ? mu / (value[at] - lower[at]) : 0;
    upperDual[at] = moves(at) ? mu / (upper[at] - value[at]) : 0;
  }

  /** Raises the multipliers to at least this, which shortens the first steps from a poor start. */
  void stiffen(double least) {
    for (int at = 0; at < value.length; at++) {
      lowerDual[at] =
          lowerDual[at] > 0
              ? Math.max(lowerDual[at], least / Math.max(1, value[at] - lower[at]))
              : 0;
      upperDual[at] =
          upperDual[at] > 0
              ? Math.max(upperDual[at], least / Math.max(1, upper[at] - value[at]))
              : 0;
    }
  }

  double stiffness(int at) {
    return lowerDual[at] / (value[at] - lower[at]) + upperDual[at] / (upper[at] - value[at]);
  }

  /** The barrier's derivative. */
  double slope(int at, double mu) {
    return mu * (1 / (upper[at] - value[at]) - 1 / (value[at] - lower[at]) + drag(at));
  }

  /** The force of the bounds, by their multipliers. */
  double force(int at) {
    return upperDual[at] - lowerDual[at];
  }

  /** The barrier's value at x. */
  double height(double[] x, double mu) {
    double sum = 0;
    double product = 1;
    for (int at = 0; at < x.length; at++) {
      if (moves(at)) {
        product *= lower[at] > Double.NEGATIVE_INFINITY ? x[at] - lower[at] : 1;
        product *= upper[at] < Double.POSITIVE_INFINITY ? upper[at] - x[at] : 1;
        sum += drag(at) * x[at];
        if (product < 1e-150 || product > 1e150) {
          sum -= Math.log(product);
          product = 1;
        }
      }
    }
    return mu * (sum - Math.log(product));
  }

  /** The largest product of a gap and its multiplier, beyond what rounding explains. */
  double complementarity() {
    double largest = 0;
    for (int at = 0; at < value.length; at++) {
      double noise = 1e-15 * Math.abs(value[at]);
      if (lowerDual[at] > 0) {
        largest = Math.max(largest, lowerDual[at] * (value[at] - lower[at] - noise));
      }
      if (upperDual[at] > 0) {
        largest = Math.max(largest, upperDual[at] * (upper[at] - value[at] - noise));
      }
    }
    return largest;
  }

  /** The longest share of the step, up to 1, that uses only this fraction of any gap. */
  double longestStep(double fraction) {
    double share = 1;
    for (int at = 0; at < value.length; at++) {
      double room = step[at] > 0 ? upper[at] - value[at] : value[at] - lower[at];
      double allowed = fraction * room + 4e-16 * Math.abs(value[at]);
      if (share * Math.abs(step[at]) > allowed) {
        share = allowed / Math.abs(step[at]);
      }
    }
    return share;
  }

  void tryStep(double share) {
    for (int at = 0; at < value.length; at++) {
      double x = value[at] + share * step[at];
      trial[at] = x > lower[at] && x < upper[at] ? x : value[at];
    }
  }

  /** Moves to the trial point, and the multipliers as far along their own step as they may go. */
  void accept(double mu, double fraction) {
    double share = 1;
    for (int at = 0; at < value.length; at++) {
      if (lowerDual[at] > 0) {
        share = limit(share, lowerDual[at] * fraction, lowerDualStep(at, mu));
      }
      if (upperDual[at] > 0) {
        share = limit(share, upperDual[at] * fraction, upperDualStep(at, mu));
      }
    }
    for (int at = 0; at < value.length; at++) {
      if (lowerDual[at] > 0) {
        lowerDual[at] =
            leashed(lowerDual[at] + share * lowerDualStep(at, mu), mu / (trial[at] - lower[at]));
      }
      if (upperDual[at] > 0) {
        upperDual[at] =
            leashed(upperDual[at] + share * upperDualStep(at, mu), mu / (upper[at] - trial[at]));
      }
      value[at] = trial[at];
    }
  }

  private double lowerDualStep(int at, double mu) {
    return (mu - lowerDual[at] * step[at]) / (value[at] - lower[at]) - lowerDual[at];
  }

  private double upperDualStep(int at, double mu) {
    return (mu + upperDual[at] * step[at]) / (upper[at] - value[at]) - upperDual[at];
  }

  private double drag(int at) {
    return (lower[at] > Double.NEGATIVE_INFINITY ? DRAG : 0)
        - (upper[at] < Double.POSITIVE_INFINITY ? DRAG : 0);
  }

  private static double limit(double share, double room, double change) {
    return -change * share > room ? room / -change : share;
  }

  private static double leashed(double dual, double central) {
    return Math.max(central / DUAL_LEASH, Math.min(central * DUAL_LEASH, dual));
  }
}
