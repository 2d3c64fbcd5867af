package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import java.util.stream.IntStream;

/**
 * Rows for a state that two flows move opposite ways, but never both at once: each flow on its own
 * must then keep the state within its bounds. A full battery can no longer burn energy in the
 * relaxation by charging and discharging together.
 */
final class Exclusions {
  private static final int MOST_TERMS = 8;

  private Exclusions() {}

  static void write(Relation.State state, Draft draft, Ranges ranges) {
    Affine form = state.form();
    for (int term = 0; form.size() <= MOST_TERMS && term < form.size(); term++) {
      for (Choice choice : ranges.choicesOf(Affine.of(form.node(term)))) {
        for (int other = 0; other < form.size(); other++) {
          if (other != term && excludes(ranges, choice, form.node(term), form.node(other))) {
            writeAlone(state, flow(form, term), flow(form, other), draft);
          }
        }
      }
    }
  }

  private static Affine flow(Affine form, int term) {
    return Affine.of(form.node(term)).times(form.coefficient(term));
  }

  /** Whether every option holds one of the two columns at 0. */
  private static boolean excludes(Ranges ranges, Choice choice, int one, int other) {
    if (!ranges.choicesOf(Affine.of(other)).contains(choice)) {
      return false;
    }
    Range[] first = ranges.under(choice, Affine.of(one));
    Range[] second = ranges.under(choice, Affine.of(other));
    return IntStream.range(0, first.length)
        .allMatch(option -> first[option].magnitude() == 0 || second[option].magnitude() == 0);
  }

  /** Without the other flow, the state is either itself or what it would be without both. */
  private static void writeAlone(Relation.State state, Affine flow, Affine other, Draft draft) {
    Affine alone = state.form().minus(other);
    Range range = draft.bounds(state.result()).hull(draft.bounds(alone.minus(flow)));
    if (draft.bounds(flow).upper() > 0 && draft.bounds(other).lower() < 0) {
      draft.write(alone, Range.atMost(range.upper()));
    }
    if (draft.bounds(flow).lower() < 0 && draft.bounds(other).upper() > 0) {
      draft.write(alone, Range.atLeast(range.lower()));
    }
  }
}
