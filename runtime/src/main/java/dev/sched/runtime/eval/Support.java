package dev.sched.runtime.eval;

import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.interval.Univariate;

/** The line that touches the convex envelope of sign * f at a point. It allocates nothing. */
final class Support {
  private static final int BISECTIONS = 60;
  private static final double NUDGE = 1e-10;

  private double slope;
  private double intercept;

  double slope() {
    return slope;
  }

  double intercept() {
    return intercept;
  }

  /** Finds the line for a function that bends at most once on [from, to]; false if it cannot. */
  boolean touch(Univariate f, int sign, double from, double to, double x) {
    double bend = f.nextInflection(from);
    if (!(from < to) || (bend < to && f.nextInflection(bend) < to)) {
      return false;
    }
    double end = Math.min(bend, to);
    boolean startsConvex = isConvex(f, sign, from, end);
    if (bend >= to) {
      return startsConvex
          ? tangent(f, sign, x) || tangent(f, sign, x + NUDGE * (to - from))
          : chord(f, sign, from, to);
    }
    double anchor = startsConvex ? to : from;
    double outer = startsConvex ? from : to;
    if (!undercuts(f, sign, outer, anchor)) {
      return chord(f, sign, from, to);
    }
    // The tangents at `outer` pass below the anchor, and those at `inner` above it.
    double inner = bend;
    for (int step = 0; step < BISECTIONS; step++) {
      double middle = 0.5 * (inner + outer);
      boolean below = undercuts(f, sign, middle, anchor);
      outer = below ? middle : outer;
      inner = below ? inner : middle;
    }
    return tangent(f, sign, startsConvex ? Math.min(x, outer) : Math.max(x, outer));
  }

  /** The lowest chord between two corners of the curve, one on each side of the point. */
  boolean touch(Curve curve, int sign, double from, double to, double at) {
    // Beside a corner, not on it: there several chords tie, and not each is the envelope's.
    double x = Math.min(at + NUDGE * (to - from), to - NUDGE * (to - from));
    double lowest = Double.POSITIVE_INFINITY;
    for (int i = curve.segment(from); i <= curve.segment(x); i++) {
      for (int j = curve.segment(x) + 1; j <= curve.segment(to) + 1; j++) {
        double left = Math.max(from, curve.x(i));
        double right = Math.min(to, curve.x(j));
        double rise = sign * (curve.value(right) - curve.value(left)) / (right - left);
        double height = sign * curve.value(left) + rise * (x - left);
        if (right > left && height < lowest) {
          lowest = height;
          slope = rise;
        }
      }
    }
    intercept = Double.POSITIVE_INFINITY;
    for (int corner = curve.segment(from); corner <= curve.segment(to) + 1; corner++) {
      double knot = Math.max(from, Math.min(to, curve.x(corner)));
      intercept = Math.min(intercept, sign * curve.value(knot) - slope * knot);
    }
    return Double.isFinite(lowest + intercept);
  }

  private static boolean isConvex(Univariate f, int sign, double from, double to) {
    double step = Math.min(1, (to - from) / 3);
    double at = Math.max(from + step, Math.min(to - step, 0.5));
    double curvature = f.curvature(at);
    return sign * (curvature != 0 ? curvature : f.curvature(at + step / 2)) > 0;
  }

  private static boolean undercuts(Univariate f, int sign, double x, double anchor) {
    return sign * (f.value(x) + f.slope(x) * (anchor - x) - f.value(anchor)) <= 0;
  }

  private boolean tangent(Univariate f, int sign, double x) {
    slope = sign * f.slope(x);
    intercept = sign * f.value(x) - slope * x;
    return Double.isFinite(intercept);
  }

  private boolean chord(Univariate f, int sign, double from, double to) {
    slope = sign * (f.value(to) - f.value(from)) / (to - from);
    intercept = sign * f.value(from) - slope * from;
    return Double.isFinite(intercept);
  }
}
