package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Univariate;

/**
 * Encloses a function of one argument and its first two derivatives over an interval. Where it may
 * be undefined or have a kink, the derivatives that do not exist are entire.
 */
public record Jet(Interval value, Interval slope, Interval curvature) {
  static Jet argument(Interval x) {
    return new Jet(x, Interval.ONE, Interval.ZERO);
  }

  public static Jet constant(double value) {
    return new Jet(Interval.of(value), Interval.ZERO, Interval.ZERO);
  }

  private static Jet rough(Interval value) {
    return new Jet(value, Interval.ENTIRE, Interval.ENTIRE);
  }

  private boolean isConstant() {
    return slope.magnitude() == 0 && curvature.magnitude() == 0;
  }

  public Jet plus(double weight, Jet other) {
    if (other.isConstant()) {
      return new Jet(value.plus(other.value.times(weight)), slope, curvature);
    }
    return new Jet(
        value.plus(other.value.times(weight)),
        slope.plus(other.slope.times(weight)),
        curvature.plus(other.curvature.times(weight)));
  }

  Jet within(Interval range) {
    return new Jet(value.intersect(range), slope, curvature);
  }

  Jet times(Jet other) {
    return new Jet(
        value.times(other.value),
        slope.times(other.value).plus(value.times(other.slope)),
        curvature
            .times(other.value)
            .plus(slope.times(other.slope).times(2))
            .plus(value.times(other.curvature)));
  }

  public Jet square() {
    return times(this).within(value.square());
  }

  Jet over(Jet divisor) {
    Interval ratio = value.over(divisor.value);
    if (ratio.isEmpty() || divisor.value.contains(0)) {
      return rough(ratio);
    }
    Interval first = slope.minus(ratio.times(divisor.slope)).over(divisor.value);
    Interval second =
        curvature.minus(first.times(divisor.slope).times(2)).minus(ratio.times(divisor.curvature));
    return new Jet(ratio, first, second.over(divisor.value));
  }

  Jet through(Univariate function) {
    if (value.isEmpty() || !function.isSmoothOn(value)) {
      return rough(value.isEmpty() ? value : function.range(value));
    }
    if (isConstant()) {
      return new Jet(function.range(value), slope, curvature);
    }
    Interval outer = function.slopeRange(value);
    return new Jet(
        function.range(value),
        outer.times(slope),
        function.curvatureRange(value).times(slope.square()).plus(outer.times(curvature)));
  }

  Jet through(Curve curve) {
    Interval range = Operations.range(curve, value);
    if (range.isEmpty()) {
      return rough(range);
    }
    int first = curve.segment(value.lower());
    int last = curve.segment(value.upper());
    Interval outer = Interval.EMPTY;
    for (int segment = first; segment <= last; segment++) {
      outer = outer.hull(Interval.around(curve.slope(segment), curve.slope(segment)));
    }
    Interval bend = first == last ? outer.times(curvature) : Interval.ENTIRE;
    return new Jet(range, outer.times(slope), bend);
  }

  Jet max(Jet other) {
    if (value.isEmpty() || other.value.isEmpty()) {
      return rough(Interval.EMPTY);
    }
    if (value.lower() >= other.value.upper() || other.value.lower() >= value.upper()) {
      return value.lower() >= other.value.upper() ? this : other;
    }
    return new Jet(value.max(other.value), slope.hull(other.slope), Interval.ENTIRE);
  }
}
