package dev.sched.compiler.replay;

import dev.sched.runtime.graph.Curve;

/** Curves on plain numbers. What is undefined is NaN. */
public final class Curves {
  private Curves() {}

  /** The argument, if it lies in the range up to the tolerance. */
  public static double confine(double x, double lower, double upper) {
    double slack = Replay.TOLERANCE * Math.max(1, Math.abs(x));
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
}
