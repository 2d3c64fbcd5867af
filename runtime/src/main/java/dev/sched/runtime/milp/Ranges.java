package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The ranges of forms, in general and under each option of a choice. All that is known here is also
 * enforced by the program, so an encoding may leave out what these ranges imply.
 */
final class Ranges {
  private static final int SHORT_ROW = 12;
  private static final int ROWS_PER_COLUMN = 8;

  private final Draft draft;
  private final Map<Affine, Map<Choice, Range[]>> facts = new HashMap<>();
  private final Map<Integer, List<Draft.Demand>> shortRows = new HashMap<>();
  private @Nullable Map<Affine, Range> demanded;

  Ranges(Draft draft) {
    this.draft = draft;
    if (draft.faithful) {
      return;
    }
    draft.disjunctions().forEach(each -> learn(each.base(), each.choice(), each.ranges()));
    for (Draft.Demand demand : draft.demands) {
      Affine form = demand.form();
      for (int term = 0;
          form.size() > 1 && form.size() <= SHORT_ROW && term < form.size();
          term++) {
        if (!draft.whole.get(form.node(term))) {
          List<Draft.Demand> rows =
              shortRows.computeIfAbsent(form.node(term), key -> new ArrayList<>(2));
          if (rows.size() < ROWS_PER_COLUMN) {
            rows.add(demand);
          }
        }
      }
    }
  }

  /** Notes the range of a base under each option. */
  void learn(Affine base, Choice choice, Range[] ranges) {
    Range[] known =
        facts
            .computeIfAbsent(base, key -> new LinkedHashMap<>(2))
            .putIfAbsent(choice, ranges.clone());
    if (known != null) {
      Arrays.setAll(known, option -> known[option].meet(ranges[option]));
    }
  }

  Range of(Affine form) {
    Range range = draft.bounds(form);
    if (form.size() < 2 || draft.faithful) {
      return range;
    }
    Multiple multiple = Multiple.of(form);
    Range both = range.meet(multiple.fromBase(demanded().getOrDefault(multiple.base(), Range.ALL)));
    return both.isEmpty() ? range : both;
  }

  /** The range of a base under each option; empty where the option is impossible. */
  Range[] under(Choice choice, Affine base) {
    Range general = of(base);
    Range[] known = known(base, choice);
    Range[] ranges = new Range[choice.options()];
    for (int option = 0; option < ranges.length; option++) {
      Range range = draft.isPossible(choice, option) ? general : Range.EMPTY;
      range = known == null ? range : known[option].meet(range);
      ranges[option] = range.meet(sum(base, -1, choice, option));
    }
    if (base.isNode()) {
      for (Draft.Demand row : shortRows.getOrDefault(base.node(0), List.of())) {
        narrowByRow(ranges, base.node(0), row, choice);
      }
    }
    return ranges;
  }

  /** The choices that something is known under, for the base or one of its columns. */
  Set<Choice> choicesOf(Affine base) {
    Set<Choice> choices = new LinkedHashSet<>(facts.getOrDefault(base, Map.of()).keySet());
    for (int term = 0; base.size() > 1 && base.size() <= SHORT_ROW && term < base.size(); term++) {
      choices.addAll(facts.getOrDefault(Affine.of(base.node(term)), Map.of()).keySet());
    }
    return choices;
  }

  /** In buy - sell = load, the option that stops the selling bounds the buying by the load. */
  private void narrowByRow(Range[] ranges, int column, Draft.Demand row, Choice choice) {
    Affine form = row.form();
    double coefficient = 0;
    boolean informative = false;
    for (int term = 0; term < form.size(); term++) {
      int other = form.node(term);
      coefficient = other == column ? form.coefficient(term) : coefficient;
      informative |=
          other != column
              && (choice.optionOf(other) >= 0 || known(Affine.of(other), choice) != null);
    }
    for (int option = 0; informative && option < ranges.length; option++) {
      Range rest = row.range().plus(sum(form, column, choice, option).times(-1));
      ranges[option] = ranges[option].meet(rest.over(coefficient));
    }
  }

  private Range sum(Affine form, int skipped, Choice choice, int option) {
    Range sum = Range.at(form.constant());
    double size = Math.abs(form.constant());
    for (int term = 0; term < form.size(); term++) {
      int column = form.node(term);
      if (column != skipped) {
        int own = choice.optionOf(column);
        Range[] known = own >= 0 ? null : known(Affine.of(column), choice);
        Range range = own >= 0 ? Range.at(own == option ? 1 : 0) : draft.bounds(column);
        range = (known == null ? range : known[option].meet(range)).times(form.coefficient(term));
        size += range.isFinite() ? range.magnitude() : 0;
        sum = sum.plus(range);
      }
    }
    // Large terms that cancel leave an error that meeting two ranges would not forgive.
    return size > 1e3 * sum.magnitude() && sum.lower() != sum.upper()
        ? Tightening.outward(sum, form.size() * Math.ulp(size))
        : sum;
  }

  private Range @Nullable [] known(Affine base, Choice choice) {
    return facts.getOrDefault(base, Map.of()).get(choice);
  }

  private Map<Affine, Range> demanded() {
    if (demanded == null) {
      demanded = new HashMap<>();
      for (Draft.Demand demand : draft.demands) {
        if (demand.form().size() > 1) {
          Multiple multiple = Multiple.of(demand.form());
          demanded.merge(multiple.base(), multiple.toBase(demand.range()), Range::meet);
        }
      }
    }
    return demanded;
  }
}
