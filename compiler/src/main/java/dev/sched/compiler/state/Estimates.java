package dev.sched.compiler.state;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/**
 * An aggregate over a stretch of time that reaches past the horizon. What lies before it is known
 * from the state; what lies after it is assumed to go on like the horizon itself.
 */
final class Estimates {
  private final Frame frame;
  private final Additions added;
  private final boolean open;
  private final List<Definition.Variable> leeway = new ArrayList<>();

  /** If {@code open}, variables let the future depart from the assumption. */
  Estimates(Frame frame, Additions added, boolean open) {
    this.frame = frame;
    this.added = added;
    this.open = open;
  }

  List<Definition.Variable> leeway() {
    return leeway;
  }

  /**
   * The estimate.
   *
   * @param grids those of the operand
   * @param done the aggregate over what lies before the horizon; NaN if nothing does
   */
  Term of(Term.Aggregate total, Set<Cadence> grids, double done) {
    Cadence cadence = Shapes.cadence(total);
    Span span = total.span();
    if (Shapes.isAdditive(total)) {
      boolean mean = total.kind() == Term.Aggregate.Kind.MEAN;
      long[] ends = frame.horizon().boundaries(cadence);
      int last = ends.length - 2;
      double before = Double.isNaN(done) ? 0 : frame.before(cadence);
      double after = ahead(total, grids, ends);
      IntToDoubleFunction inside = index -> (double) ends[index + 1] - ends[index];
      IntToDoubleFunction ahead =
          index -> inside.applyAsDouble(index) + (index == last ? after : 0);
      IntToDoubleFunction divisor =
          mean ? index -> ahead.applyAsDouble(index) + (index == 0 ? before : 0) : inside;
      Term scaled =
          product(
              added.data(
                  cadence,
                  span,
                  index -> ahead.applyAsDouble(index) / divisor.applyAsDouble(index)),
              total);
      double offset = mean ? done * before / divisor.applyAsDouble(0) : done;
      return before == 0
          ? scaled
          : Formulas.apply(
              Operator.ADD, scaled, added.data(cadence, span, index -> index == 0 ? offset : 0));
    }
    if (Double.isNaN(done)) {
      return total;
    }
    Term earlier = new Term.Constant(done, span);
    Term joined =
        switch (total.kind()) {
          case MAX -> Formulas.apply(Operator.MAX, total, earlier);
          case MIN -> Formulas.apply(Operator.MIN, total, earlier);
          default -> earlier;
        };
    Term first = added.during(cadence, 0, span);
    return first instanceof Term.Constant ? joined : new Term.If(first, joined, total, span);
  }

  /** Lets the future move an estimate, in the directions in which it can. */
  Term loosened(Term estimate, Term.Aggregate total, Set<Cadence> grids, boolean nonNegative) {
    Cadence cadence = Shapes.cadence(total);
    Term.Aggregate.Kind kind = total.kind();
    long after = frame.after(cadence);
    if (!open || after == 0 || kind == Term.Aggregate.Kind.FIRST) {
      return estimate;
    }
    Span span = total.span();
    long[] ends = frame.horizon().boundaries(cadence);
    int last = ends.length - 2;
    Term cut = added.during(cadence, last, span);
    Term none = new Term.Constant(0, span);
    Term up = kind == Term.Aggregate.Kind.MIN ? none : product(cut, departure(span));
    Term down = kind == Term.Aggregate.Kind.MAX ? none : product(cut, departure(span));
    if (nonNegative && Shapes.isAdditive(total)) {
      // The future cannot take back what has been spent.
      double inside = (double) ends[last + 1] - ends[last];
      double whole = inside + after + (last == 0 ? frame.before(cadence) : 0);
      Term assumed =
          Formulas.times(
              ahead(total, grids, ends) / (kind == Term.Aggregate.Kind.MEAN ? whole : inside),
              total);
      added.require(new Requirement(null, null, null, down, assumed, Unit.PLAIN, span));
    }
    return Formulas.apply(Operator.SUBTRACT, Formulas.apply(Operator.ADD, estimate, up), down);
  }

  /** What lies after the horizon, in seconds of its last window; a sum goes by its entries. */
  private double ahead(Term.Aggregate total, Set<Cadence> grids, long[] ends) {
    long after = frame.after(Shapes.cadence(total));
    if (after == 0 || total.kind() != Term.Aggregate.Kind.SUM || grids.size() != 1) {
      return (double) after;
    }
    long from = ends[ends.length - 2];
    long inside = frame.horizon().seconds() - from;
    long[] entries =
        frame.horizon().part(from, from + inside + after).boundaries(grids.iterator().next());
    double begun = (double) Arrays.stream(entries).filter(at -> at < inside).count();
    return inside * (entries.length - 1 - begun) / begun;
  }

  private Term departure(Span span) {
    Definition.Variable variable =
        Formulas.variable(added.head(span), Cadence.Plain.ONCE, 0, Double.POSITIVE_INFINITY);
    leeway.add(variable);
    return added.define(variable);
  }

  private static Term product(Term factor, Term term) {
    return factor instanceof Term.Constant constant
        ? Formulas.times(constant.value(), term)
        : Formulas.apply(Operator.MULTIPLY, factor, term);
  }
}
