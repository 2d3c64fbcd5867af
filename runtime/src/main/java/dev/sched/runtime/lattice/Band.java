package dev.sched.runtime.lattice;

import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Power;
import dev.sched.runtime.interval.Univariate;

/**
 * Affine arithmetic on a box of up to three variables, each mapped to u in [-1, 1]: the value lies
 * within the radius of centre + swings . u. Every operation charges its rounding to the radius.
 */
final class Band {
  private static final double ROUNDING = 2e-15;

  private final double[] swings = new double[3];
  private double centre;
  private double radius;

  /** The lower edge of sign * band at a corner, whose bits say which variables are at the top. */
  double floor(int sign, int corner) {
    double value = centre;
    for (int variable = 0; variable < swings.length; variable++) {
      value += (corner >> variable & 1) == 1 ? swings[variable] : -swings[variable];
    }
    return sign * value - radius;
  }

  double lower() {
    return centre - spread() - ROUNDING * magnitude();
  }

  double upper() {
    return centre + spread() + ROUNDING * magnitude();
  }

  double magnitude() {
    return Math.abs(centre) + spread();
  }

  void setConstant(double value) {
    swings[0] = 0;
    swings[1] = 0;
    swings[2] = 0;
    centre = value;
    radius = 0;
  }

  void setVariable(int variable, double least, double most) {
    setConstant((least + most) / 2);
    swings[variable] = (most - least) / 2;
    radius = ROUNDING * magnitude();
  }

  void shift(double value) {
    centre += value;
    radius += ROUNDING * (Math.abs(value) + Math.abs(centre));
  }

  void widen(double amount) {
    radius += amount;
  }

  void add(double factor, Band other) {
    if (factor != 0) {
      for (int variable = 0; variable < swings.length; variable++) {
        swings[variable] += factor * other.swings[variable];
      }
      centre += factor * other.centre;
      radius += Math.abs(factor) * (other.radius + ROUNDING * other.magnitude());
      radius += ROUNDING * magnitude();
    }
  }

  void setProduct(Band a, Band b) {
    setConstant(0);
    add(a.centre, b);
    add(b.centre, a);
    shift(-a.centre * b.centre);
    widen(a.spread() * b.spread() * (1 + ROUNDING));
  }

  /** A smooth function strays from its chord by at most curvature * width^2 / 8. */
  void setImage(Univariate function, Band x) {
    Interval range = new Interval(x.lower(), x.upper());
    if (function instanceof Power power && power.exponent() != Math.rint(power.exponent())) {
      range = range.intersect(Interval.NON_NEGATIVE);
    }
    Interval image = function.range(range);
    if (!image.isBounded() || image.isEmpty() || !function.isSmoothOn(range)) {
      setLine(0, x, 0, 0, Double.POSITIVE_INFINITY);
      return;
    }
    double first = function.value(range.lower());
    double last = function.value(range.upper());
    double width = range.width();
    Interval stray =
        function
            .curvatureRange(range)
            .hull(Interval.ZERO)
            .times(-width * width / 8)
            .intersect(image.minus(Interval.around(first, last)));
    double slope = width > 0 ? (last - first) / width : 0;
    setLine(slope, x, first - slope * range.lower(), stray.lower(), stray.upper());
    widen(4 * ROUNDING * (image.magnitude() + Math.abs(slope) * range.magnitude()));
  }

  void setImage(Curve curve, Band x) {
    double from = x.lower();
    double to = x.upper();
    int first = curve.segment(from);
    int last = curve.segment(to);
    double slope =
        first == last ? curve.slope(first) : (curve.value(to) - curve.value(from)) / (to - from);
    double offset = curve.value(from) - slope * from;
    double least = 0;
    double most = 0;
    for (int point = first + 1; point <= last; point++) {
      double stray = curve.y(point) - slope * curve.x(point) - offset;
      least = Math.min(least, stray);
      most = Math.max(most, stray);
    }
    setLine(slope, x, offset, least, most);
    widen(4 * ROUNDING * (Math.abs(curve.y(first)) + Math.abs(curve.y(last)) + Math.abs(offset)));
  }

  /**
   * Becomes the larger of itself and the rival: itself plus the positive part of the difference.
   */
  void raiseTo(Band rival, Band difference) {
    difference.setConstant(0);
    difference.add(1, rival);
    difference.add(-1, this);
    double from = difference.lower();
    double to = difference.upper();
    if (from >= 0) {
      setConstant(0);
      add(1, rival);
    } else if (!(to <= 0)) {
      // max(a, b) = (1 - share) a + share b + a tent between 0 and its height.
      double share = to / (to - from);
      double height = -share * from;
      difference.setConstant(0);
      difference.add(1 - share, this);
      difference.add(share, rival);
      setLine(1, difference, 0, -ROUNDING * (to - from), height + ROUNDING * (to - from));
    }
  }

  private void setLine(double slope, Band x, double offset, double least, double most) {
    setConstant(offset);
    add(slope, x);
    shift((least + most) / 2);
    widen((most - least) / 2 * (1 + ROUNDING));
  }

  private double spread() {
    return Math.abs(swings[0]) + Math.abs(swings[1]) + Math.abs(swings[2]) + radius;
  }
}
