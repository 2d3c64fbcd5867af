package dev.sched.compiler.state;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Rewriter;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/**
 * Puts their values in the place of the aggregates of data, such as the day's mean price, so that a
 * window sees them whole. Left in place are those that a total of decisions is held against, such
 * as the demand in {@code integral(made) >= integral(demand)}: they keep pace with it.
 */
public final class KnownTotals extends Rewriter {
  private final Influence decisions;
  private final Set<Term> paced = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Function<Term, List<double[]>> evaluate;
  private final List<Definition> series = new ArrayList<>();

  private KnownTotals(Model model, Function<Term, List<double[]>> evaluate) {
    this.evaluate = evaluate;
    decisions = Influence.ofDecisions(model);
    Shapes shapes = new Shapes(model);
    List<Term> others = new ArrayList<>();
    for (Requirement requirement : model.requirements()) {
      List<Term.Aggregate> totals =
          Formulas.terms(requirement).stream()
              .flatMap(term -> shapes.outermost(term).stream())
              .toList();
      if (totals.stream().anyMatch(total -> Shapes.isAdditive(total) && decisions.reaches(total))) {
        totals.stream().filter(Shapes::isAdditive).forEach(paced::add);
      } else {
        others.addAll(totals);
      }
    }
    model.definitions().values().stream()
        .filter(Definition::isAlwaysEvaluated)
        .forEach(x -> others.addAll(Terms.of(x)));
    Terms.forEach(
        model.terms(),
        term -> {
          if (term instanceof Term.Aggregate total) {
            others.add(total.operand());
          }
        });
    others.forEach(term -> shapes.outermost(term).forEach(paced::remove));
  }

  /** The model with those values; {@code evaluate} gives a term's entries in each scenario. */
  public static Model fold(Model model, Function<Term, List<double[]>> evaluate) {
    KnownTotals folder = new KnownTotals(model, evaluate);
    Model folded = folder.of(model);
    for (Definition definition : folder.series) {
      folded = folded.with(definition);
    }
    return folded;
  }

  @Override
  protected Term change(Term term) {
    if (!(term instanceof Term.Aggregate total)
        || decisions.reaches(term)
        || paced.contains(term)) {
      return super.change(term);
    }
    List<double[]> values = evaluate.apply(term);
    if (!values.stream().flatMapToDouble(Arrays::stream).allMatch(Double::isFinite)) {
      return super.change(term);
    }
    if (values.stream().allMatch(each -> Arrays.equals(each, values.get(0)))) {
      return known(total, values.subList(0, 1));
    }
    return known(total, values);
  }

  private Term known(Term.Aggregate total, List<double[]> values) {
    Span span = total.span();
    if (total.window() == null) {
      List<Term> arms =
          values.stream().<Term>map(each -> new Term.Constant(each[0], span)).toList();
      return arms.size() == 1 ? arms.get(0) : new Term.ByScenario(arms, span);
    }
    Definition.Head head =
        new Definition.Head(Definition.INTERNAL + "total " + series.size(), Unit.PLAIN, span);
    series.add(
        new Definition.Series(
            head,
            Shapes.cadence(total),
            values.stream().map(each -> Formulas.given(head, each)).toList()));
    return new Term.Ref(head.name(), span);
  }
}
