package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import java.util.Arrays;
import java.util.BitSet;

/**
 * Which way the objective and the constraints press each column. A result that is only pressed down
 * needs only the rows that hold it up, and one that is not pressed at all needs none.
 */
final class Pressures {
  private static final byte DOWN = 1;
  private static final byte UP = 2;
  private static final byte BOTH = DOWN | UP;

  private final Draft draft;
  private final byte[] pressures;
  private final BitSet priced = new BitSet();
  private final Range[] natural;

  Pressures(Draft draft, Affine objective) {
    this.draft = draft;
    pressures = new byte[draft.program.columns()];
    natural = new Range[pressures.length];
    Arrays.setAll(natural, draft::bounds);
    for (Relation relation : draft.relations) {
      Range range = Tightening.image(relation, this::natural);
      natural[relation.result()] = range.isEmpty() ? Range.ALL : range;
    }
    draft.demands.forEach(demand -> press(demand.form(), sides(demand.form(), demand.range())));
    for (Draft.Disjunction disjunction : draft.disjunctions()) {
      for (Range range : disjunction.ranges()) {
        press(disjunction.base(), sides(disjunction.base(), range));
      }
      pin(disjunction.choice());
    }
    double[] costs = new double[pressures.length];
    charge(costs, 1, objective);
    for (int at = draft.relations.size() - 1; at >= 0; at--) {
      passOn(draft.relations.get(at), costs);
    }
  }

  boolean isPressedDown(int column) {
    return (pressures[column] & DOWN) != 0;
  }

  boolean isPressedUp(int column) {
    return (pressures[column] & UP) != 0;
  }

  boolean matters(int column) {
    return pressures[column] != 0 || priced.get(column);
  }

  /** Whether the demand can fail at some values of the variables within their bounds. */
  boolean canFail(Affine form, Range range) {
    return sides(form, range) != 0;
  }

  private int sides(Affine form, Range range) {
    Range reach = draft.faithful ? Range.ALL : natural(form);
    return (reach.upper() > range.upper() ? DOWN : 0) | (reach.lower() < range.lower() ? UP : 0);
  }

  /** A form's range from the variables' bounds alone, unlike bounds that demands have narrowed. */
  private Range natural(Affine form) {
    Range sum = Range.at(form.constant());
    for (int term = 0; term < form.size(); term++) {
      sum = sum.plus(natural[form.node(term)].times(form.coefficient(term)));
    }
    return sum;
  }

  private void passOn(Relation relation, double[] costs) {
    int result = relation.result();
    if (relation instanceof Relation.State state) {
      // Costs pass through a state as numbers, so that only their net sign counts.
      charge(costs, costs[result], state.form());
      press(state.form(), pressures[result]);
      return;
    }
    pressures[result] |= costs[result] > 0 ? DOWN : costs[result] < 0 ? UP : 0;
    int pressure = pressures[result];
    if (pressure == 0) {
      return;
    }
    if (relation instanceof Relation.Largest largest) {
      largest.operands().forEach(operand -> press(operand, pressure));
    } else if (relation instanceof Relation.Switched switched) {
      press(switched.base(), pressure);
      pin(switched.condition().choice());
    } else if (relation instanceof Relation.Curved curved) {
      Range slopes = Curves.slopes(curved.curve(), natural(curved.argument()));
      press(
          curved.argument(),
          slopes.lower() >= 0 ? pressure : slopes.upper() <= 0 ? flipped(pressure) : BOTH);
    }
  }

  private void charge(double[] costs, double cost, Affine form) {
    for (int term = 0; cost != 0 && term < form.size(); term++) {
      costs[form.node(term)] += cost * form.coefficient(term);
      priced.set(form.node(term));
    }
  }

  private void pin(Choice choice) {
    for (int column : choice.columns()) {
      pressures[column] = BOTH;
    }
  }

  private void press(Affine form, int pressure) {
    for (int term = 0; pressure != 0 && term < form.size(); term++) {
      pressures[form.node(term)] |=
          (byte) (form.coefficient(term) > 0 ? pressure : flipped(pressure));
    }
  }

  private static int flipped(int pressure) {
    return pressure == BOTH ? BOTH : BOTH - pressure;
  }
}
