package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The values {@code offset + step * k} for whole k. A store that whole units fill can only stand at
 * such levels, so its limits may be moved inward to them; its relaxation then often comes out
 * whole.
 */
record Lattice(double offset, double step) {
  private static final Lattice WHOLE = new Lattice(0, 1);

  /** A step finer than this share of a coefficient gains nothing, and may be an artefact. */
  private static final double FINEST = 1e-3;

  private static final double SLACK = 1e-6;

  /** The lattice of each state column that has one. */
  static Map<Integer, Lattice> ofStates(Draft draft) {
    Map<Integer, Lattice> lattices = new HashMap<>();
    for (Relation relation : draft.relations) {
      if (relation instanceof Relation.State state) {
        Lattice lattice = of(state.form(), draft, lattices);
        if (lattice != null) {
          lattices.put(state.result(), lattice);
        }
      }
    }
    return lattices;
  }

  /** The range with its ends moved inward to the lattice. */
  Range onto(Range range) {
    double lower = offset + step * Math.ceil((range.lower() - offset) / step - SLACK);
    double upper = offset + step * Math.floor((range.upper() - offset) / step + SLACK);
    boolean countable = Math.abs(offset) < step / SLACK;
    double from = countable && lower > range.lower() + SLACK * step ? lower : range.lower();
    double to = countable && upper < range.upper() - SLACK * step ? upper : range.upper();
    // An end that stayed may lie a hair beyond the one value that is left.
    return from > to && lower == upper ? Range.at(lower) : new Range(from, to);
  }

  /** The lattice of a form, if all its columns are whole or states that have one. */
  static @Nullable Lattice of(Affine form, Draft draft, Map<Integer, Lattice> states) {
    double offset = form.constant();
    double step = 0;
    double largest = 0;
    for (int term = 0; term < form.size(); term++) {
      Lattice part = draft.whole.get(form.node(term)) ? WHOLE : states.get(form.node(term));
      if (part == null) {
        return null;
      }
      double stride = Math.abs(form.coefficient(term) * part.step);
      offset += form.coefficient(term) * part.offset;
      largest = Math.max(largest, stride);
      step = step == 0 ? stride : commonDivisor(step, stride);
      if (!(step >= FINEST * largest)) {
        return null;
      }
    }
    return step == 0 ? null : new Lattice(offset, step);
  }

  /** The largest step of which both are whole multiples, up to rounding; NaN if it is too fine. */
  private static double commonDivisor(double a, double b) {
    double small = Math.min(a, b);
    double ratio = Math.max(a, b) / small;
    for (int parts = 1; parts * ratio * FINEST <= 1; parts++) {
      if (Math.abs(parts * ratio - Math.rint(parts * ratio)) <= 8 * Math.ulp(parts * ratio)) {
        return small / parts;
      }
    }
    return Double.NaN;
  }
}
