package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.lp.LinearProgram;
import java.util.Map;

/**
 * Derives bounds on the draft's columns. It never declares a problem infeasible: where bounds
 * cross, it keeps only those that follow from the definitions, and leaves the verdict to the LP.
 */
final class Tightening {
  private static final int ROUNDS = 5;
  private static final double WORTHWHILE = 1e-3;
  private static final double USELESS = 1e15;

  private final Draft draft;
  private final LinearProgram program;
  private final Map<Integer, Lattice> lattices;
  private boolean changed;
  private boolean crossed;

  Tightening(Draft draft) {
    this.draft = draft;
    this.program = draft.program;
    this.lattices = draft.faithful ? Map.of() : Lattice.ofStates(draft);
  }

  /** Tightens, and says whether bounds crossed. */
  boolean run() {
    if (!draft.faithful) {
      draft.demands.replaceAll(this::rounded);
    }
    forward();
    double[] lowers = program.lowers();
    double[] uppers = program.uppers();
    for (Draft.Demand demand : draft.demands) {
      if (demand.form().size() == 1) {
        narrow(demand.form().node(0), Multiple.of(demand.form()).toBase(demand.range()), 0);
      }
    }
    changed = true;
    for (int round = 0; round < ROUNDS && changed && !crossed; round++) {
      changed = false;
      sweep(round % 2 == 0);
    }
    for (int column = 0; (crossed || draft.faithful) && column < lowers.length; column++) {
      // Bounds that never bind leave all of a row's price to the row.
      Range derived = draft.bounds(column);
      double room =
          draft.whole.get(column)
              ? 1
              : 1e-3 + 0.01 * (derived.isFinite() ? derived.magnitude() : 1);
      program.setBounds(
          column,
          crossed ? lowers[column] : Math.max(lowers[column], derived.lower() - room),
          crossed ? uppers[column] : Math.min(uppers[column], derived.upper() + room));
    }
    return crossed;
  }

  private Draft.Demand rounded(Draft.Demand demand) {
    Lattice lattice = Lattice.of(demand.form(), draft, lattices);
    return lattice == null
        ? demand
        : new Draft.Demand(demand.form(), lattice.onto(demand.range()), demand.source());
  }

  /** The range of a relation's result, given the range of each form. */
  static Range image(Relation relation, java.util.function.Function<Affine, Range> ranges) {
    if (relation instanceof Relation.State state) {
      return ranges.apply(state.form());
    }
    if (relation instanceof Relation.Curved curved) {
      return Curves.image(curved.curve(), ranges.apply(curved.argument()));
    }
    if (relation instanceof Relation.Switched switched) {
      return ranges.apply(switched.base()).hull(Range.at(0));
    }
    double lower = Double.NEGATIVE_INFINITY;
    double upper = Double.NEGATIVE_INFINITY;
    for (Affine operand : ((Relation.Largest) relation).operands()) {
      Range range = ranges.apply(operand);
      lower = Math.max(lower, range.lower());
      upper = Math.max(upper, range.upper());
    }
    return new Range(lower, upper);
  }

  private void sweep(boolean onward) {
    int count = draft.demands.size();
    for (int at = 0; at < count; at++) {
      Draft.Demand demand = draft.demands.get(onward ? at : count - 1 - at);
      confine(demand.form(), demand.range());
    }
    for (Draft.Disjunction disjunction : draft.disjunctions()) {
      Range hull = Range.EMPTY;
      for (int option = 0; option < disjunction.ranges().length; option++) {
        if (draft.isPossible(disjunction.choice(), option)) {
          hull = hull.hull(disjunction.ranges()[option]);
        }
      }
      confine(disjunction.base(), hull);
    }
    forward();
    for (int at = draft.relations.size() - 1; at >= 0; at--) {
      backward(draft.relations.get(at));
    }
  }

  private void forward() {
    for (Relation relation : draft.relations) {
      if (relation instanceof Relation.State state) {
        Range range = draft.bounds(state.form());
        double error = error(state.form(), Range.ALL);
        narrow(state.result(), outward(range, error), 0);
      } else {
        narrow(relation.result(), image(relation, draft::bounds), 0);
      }
    }
  }

  private void backward(Relation relation) {
    Range result = draft.bounds(relation.result());
    if (relation instanceof Relation.State state) {
      confine(state.form(), result);
    } else if (relation instanceof Relation.Largest largest) {
      largest.operands().forEach(operand -> confine(operand, Range.atMost(result.upper())));
    } else if (relation instanceof Relation.Curved curved) {
      Range wide =
          outward(result, Range.ROUNDING * Curves.image(curved.curve(), Range.ALL).magnitude());
      confine(
          curved.argument(),
          Curves.preimage(curved.curve(), wide).stream().reduce(Range.EMPTY, Range::hull));
    }
  }

  /** Bounds each column by the range and the bounds of the others. */
  private void confine(Affine form, Range range) {
    if (range.isEmpty()) {
      crossed = true;
      return;
    }
    confineAbove(form, 1, range.upper(), range);
    confineAbove(form, -1, -range.lower(), range);
  }

  private void confineAbove(Affine form, int sign, double limit, Range range) {
    if (limit == Double.POSITIVE_INFINITY) {
      return;
    }
    double slack = limit - sign * form.constant();
    int open = -1;
    for (int term = 0; term < form.size(); term++) {
      double least = least(sign * form.coefficient(term), form.node(term));
      if (Double.isFinite(least)) {
        slack -= least;
      } else if (open >= 0) {
        return;
      } else {
        open = term;
      }
    }
    double error = Double.NaN;
    for (int term = Math.max(0, open); term < (open < 0 ? form.size() : open + 1); term++) {
      double coefficient = sign * form.coefficient(term);
      int column = form.node(term);
      double bound = (slack + (open < 0 ? least(coefficient, column) : 0)) / coefficient;
      if (coefficient > 0 ? bound < program.upper(column) : bound > program.lower(column)) {
        error = Double.isNaN(error) ? error(form, range) : error;
        Range side = coefficient > 0 ? Range.atMost(bound) : Range.atLeast(bound);
        narrow(column, outward(side, error / Math.abs(coefficient)), WORTHWHILE);
      }
    }
  }

  private double least(double coefficient, int column) {
    return coefficient * (coefficient > 0 ? program.lower(column) : program.upper(column));
  }

  /** More than the rounding error of any sum of the form's terms at their finite bounds. */
  private double error(Affine form, Range range) {
    double size = Math.abs(form.constant()) + finiteMagnitude(range);
    for (int term = 0; term < form.size(); term++) {
      size += Math.abs(form.coefficient(term)) * finiteMagnitude(draft.bounds(form.node(term)));
    }
    return (form.size() + 4) * Math.ulp(size);
  }

  private static double finiteMagnitude(Range range) {
    return Math.max(
        Double.isFinite(range.lower()) ? Math.abs(range.lower()) : 0,
        Double.isFinite(range.upper()) ? Math.abs(range.upper()) : 0);
  }

  /** Widens a range by its error, but lets an end that is all but a round number be that number. */
  static Range outward(Range range, double error) {
    return new Range(-above(-range.lower(), error), above(range.upper(), error));
  }

  private static double above(double value, double error) {
    double round = Math.rint(value * 1e6) / 1e6;
    return error < 1e-10 && Math.abs(round - value) <= error ? round : value + error;
  }

  private void narrow(int column, Range range, double leastShare) {
    Range before = draft.bounds(column);
    Range after =
        draft.clipped(
            column, lattices.containsKey(column) ? lattices.get(column).onto(range) : range);
    if (after.isEmpty()) {
      crossed = true;
      return;
    }
    double width = before.isFinite() ? before.upper() - before.lower() : finiteMagnitude(before);
    double step =
        leastShare
            * Math.min(width, Math.max(after.upper() - after.lower(), finiteMagnitude(after)));
    boolean raise = after.lower() - before.lower() > step && after.lower() > -USELESS;
    boolean lower = before.upper() - after.upper() > step && after.upper() < USELESS;
    if (raise || lower) {
      changed = true;
      program.setBounds(
          column, raise ? after.lower() : before.lower(), lower ? after.upper() : before.upper());
    }
  }
}
