package dev.sched.compiler.approximate;

import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Power;
import dev.sched.runtime.interval.Univariate;

/** Intervals that hold a function's values and slopes over a range of its argument. */
record Enclosure(Interval value, Interval slope) {
  static final Enclosure UNKNOWN = new Enclosure(Interval.ENTIRE, Interval.ENTIRE);

  static Enclosure constant(double value) {
    return new Enclosure(Interval.of(value), Interval.ZERO);
  }

  Enclosure plus(Enclosure other) {
    return new Enclosure(value.plus(other.value), slope.plus(other.slope));
  }

  Enclosure negate() {
    return new Enclosure(value.negate(), slope.negate());
  }

  Enclosure times(Enclosure other) {
    return new Enclosure(
        value.times(other.value), slope.times(other.value).plus(value.times(other.slope)));
  }

  Enclosure over(Enclosure other) {
    return other.value.contains(0) ? UNKNOWN : times(other.through(new Power(-1)));
  }

  /** At a kink, either side's slope may hold. */
  Enclosure max(Enclosure other) {
    if (value.lower() > other.value.upper()) {
      return this;
    }
    return other.value.lower() > value.upper()
        ? other
        : new Enclosure(value.max(other.value), slope.hull(other.slope));
  }

  Enclosure min(Enclosure other) {
    return negate().max(other.negate()).negate();
  }

  Enclosure through(Univariate function) {
    Interval range = function.range(value);
    if (range.isEmpty()) {
      return UNKNOWN;
    }
    return new Enclosure(
        range,
        function.isSmoothOn(value) ? function.slopeRange(value).times(slope) : Interval.ENTIRE);
  }
}
