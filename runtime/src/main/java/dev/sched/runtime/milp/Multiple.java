package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;

/** A form as {@code scale * base + shift}, where the base is the same for all parallel forms. */
record Multiple(Affine base, double scale, double shift) {
  static Multiple of(Affine form) {
    double scale = form.coefficient(0);
    return new Multiple(form.plus(-form.constant()).over(scale), scale, form.constant());
  }

  Range toBase(Range range) {
    return range.plus(-shift).over(scale);
  }

  Range fromBase(Range range) {
    return range.times(scale).plus(shift);
  }
}
