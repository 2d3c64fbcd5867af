package dev.sched.compiler.state;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Rewriter;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.grammar.Span;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites a model's terms for a horizon within a period: its totals, and its looks at the past.
 */
final class Reframer extends Rewriter {
  private final Model base;
  private final Frame frame;
  private final Inventory inventory;
  private final Additions added;
  private final Estimates estimates;
  private final @Nullable PlantState state;
  private final @Nullable Entries entries;
  private final Influence decisions;
  private final IdentityHashMap<Term, Double> carried = new IdentityHashMap<>();
  private final IdentityHashMap<Term, Term> lookbacks = new IdentityHashMap<>();

  Reframer(
      Model base,
      Frame frame,
      Inventory inventory,
      Additions added,
      Estimates estimates,
      @Nullable PlantState state,
      @Nullable Entries entries) {
    this.base = base;
    this.frame = frame;
    this.inventory = inventory;
    this.added = added;
    this.estimates = estimates;
    this.state = state;
    this.entries = entries;
    decisions = Influence.ofDecisions(base);
  }

  /** The operand of a {@code prev} or {@code rate} of the base model, with its saved past. */
  Term lookedBackAt(Term term) {
    of(term);
    return Objects.requireNonNull(lookbacks.get(term));
  }

  /** What the state had toward an aggregate of the base model; NaN if nothing. */
  double carried(Term term) {
    return carried.getOrDefault(term, Double.NaN);
  }

  /**
   * A summand of the objective. What accrues counts for the horizon alone, and so does the worth of
   * what is left at its end. All else is paid once for the period, and counts with the horizon's
   * share of the time left.
   */
  Term summand(Term term) {
    Shapes shapes = inventory.shapes();
    if (Summands.accrues(term, shapes)) {
      return Terms.map(term, this::of);
    }
    List<Term.Aggregate> totals = shapes.outermost(term);
    boolean atEnd =
        !totals.isEmpty() && totals.stream().allMatch(total -> endsWithLast(total, shapes));
    return Formulas.times(atEnd ? 1 : frame.share(), of(term));
  }

  private static boolean endsWithLast(Term.Aggregate total, Shapes shapes) {
    if (!shapes.isSingle(total.operand())) {
      return total.kind() == Term.Aggregate.Kind.LAST;
    }
    List<Term.Aggregate> inner = shapes.outermost(total.operand());
    return total.kind() != Term.Aggregate.Kind.INTEGRAL
        && !inner.isEmpty()
        && inner.stream().allMatch(each -> endsWithLast(each, shapes));
  }

  @Override
  protected Term change(Term term) {
    Term operand = Inventory.lookedBackAt(term);
    if (operand != null) {
      return lookback(term, operand);
    } else if (term instanceof Term.Aggregate total && inventory.isRelevant(total)) {
      return aggregate(total, (Term.Aggregate) super.change(term));
    }
    return term instanceof Term.InMode test && test.entering()
        ? entering(test)
        : super.change(term);
  }

  private Term aggregate(Term.Aggregate original, Term.Aggregate total) {
    Inventory.Item item = inventory.item(original);
    Shapes shapes = inventory.shapes();
    if (item == null && shapes.isSingle(original.operand())) {
      double seconds = (double) frame.horizon().seconds();
      return total.kind() == Term.Aggregate.Kind.INTEGRAL
          ? Formulas.times((frame.counted() + seconds + frame.beyond()) / seconds, total)
          : total;
    }
    double done = Double.NaN;
    if (item != null && entries != null && frame.before(Shapes.cadence(total)) > 0) {
      done =
          entries.quantity(
              item.key(), PlantState.Kind.valueOf(total.kind().name()), item.unit(), total.span());
      carried.put(original, done);
    }
    Set<Cadence> grids = shapes.cadences(original.operand());
    Term estimate = estimates.of(total, grids, done);
    return decisions.reaches(original)
        ? estimates.loosened(estimate, total, grids, shapes.isNonNegative(original.operand()))
        : estimate;
  }

  private Term lookback(Term term, Term operand) {
    Span span = term.span();
    Inventory.Item item = inventory.item(term);
    Term seen = of(operand);
    if (item != null && entries != null && inventory.needsPast(operand, frame.horizon(), 0)) {
      double before = entries.quantity(item.key(), PlantState.Kind.PREVIOUS, item.unit(), span);
      if (!Double.isNaN(before)) {
        seen =
            added.define(
                new Definition.Let(
                    added.head(span),
                    seen,
                    Definition.Let.Role.HIDDEN,
                    new Term.Constant(before, span)));
      }
    }
    lookbacks.put(term, seen);
    return term instanceof Term.Previous
        ? new Term.Previous(seen, span)
        : overWholeIntervals(new Term.Rate(seen, span), operand);
  }

  /** A rate is taken over an interval's full length, also where the horizon cuts it. */
  private Term overWholeIntervals(Term rate, Term operand) {
    Set<Cadence> cadences = inventory.shapes().cadences(operand);
    if (cadences.size() != 1 || !(cadences.iterator().next() instanceof Cadence.Every cadence)) {
      return rate;
    }
    long[] ends = frame.horizon().boundaries(cadence);
    long before = frame.before(cadence);
    long after = frame.after(cadence);
    if (before + after == 0) {
      return rate;
    }
    Term share =
        added.data(
            cadence,
            rate.span(),
            index -> {
              double inside = (double) ends[index + 1] - ends[index];
              return inside
                  / (inside + (index == 0 ? before : 0) + (index == ends.length - 2 ? after : 0));
            });
    return Formulas.apply(Operator.MULTIPLY, share, rate);
  }

  /** A mode counts as entered throughout the interval in which its visit began. */
  private Term entering(Term.InMode test) {
    Definition.Modes block = (Definition.Modes) base.definition(test.modes());
    boolean justEntered =
        frame.before(block.cadence()) > 0
            && state != null
            && state.entries().get(block.name()) instanceof PlantState.Visit visit
            && visit.mode().equals(block.modes().get(test.mode()).name())
            && visit.seconds() <= frame.horizon().underWay(block.cadence(), 0);
    return justEntered
        ? Formulas.apply(Operator.OR, test, added.during(block.cadence(), 0, test.span()))
        : test;
  }
}
