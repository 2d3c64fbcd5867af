package dev.sched.api.report;

import dev.sched.api.output.Column;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.unit.Unit;
import dev.sched.compiler.unit.UnitSystem;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * The signals that a reader looks at first, found by their units and their place in the objective.
 *
 * @param prices signals in money per energy that the objective uses
 * @param powers the powers that stand in one integral with those prices
 */
public record Highlights(List<Column> prices, List<Column> powers) {
  private static final Unit WATT = new UnitSystem().parse("W").orElseThrow();
  private static final int MOST_PRICES = 3;
  private static final int FEW_POWERS = 3;
  private static final int MOST_POWERS = 6;
  private static final int MOST_INTEGRANDS = 100;

  public static Highlights of(Evaluation values, List<Column> columns) {
    Model model = values.model();
    Map<String, Column> timed = new LinkedHashMap<>();
    columns.stream()
        .filter(column -> column.size() > 1)
        .forEach(column -> timed.put(column.name(), column));
    Model.Objective goal = model.objective();
    if (goal == null) {
      return new Highlights(List.of(), List.of());
    }
    Predicate<Definition> isPrice =
        each ->
            timed.containsKey(each.name())
                && each.head().unit().times(WATT).times(Unit.HOUR).sameDimension(goal.unit())
                && !each.head().unit().isDimensionless();
    Predicate<Definition> isPower =
        each -> timed.containsKey(each.name()) && each.head().unit().sameDimension(WATT);
    List<Term> integrands = new ArrayList<>();
    Set<String> prices = reach(model, List.of(goal.value()), isPrice, integrands);
    integrands.removeIf(each -> reach(model, List.of(each), isPrice, new ArrayList<>()).isEmpty());
    Set<String> powers = reach(model, integrands, isPower, new ArrayList<>());
    List<Column> total = powers.size() > FEW_POWERS ? total(values, integrands) : List.of();
    return new Highlights(
        pick(timed, prices, MOST_PRICES),
        total.isEmpty() ? pick(timed, powers, MOST_POWERS) : total);
  }

  /**
   * A sum of powers that is handed to a part, such as a grid connection, has no name of its own.
   */
  private static List<Column> total(Evaluation values, List<Term> integrands) {
    Model model = values.model();
    Predicate<Definition> isSum =
        each ->
            each instanceof Definition.Let let
                && let.role() == Definition.Let.Role.HIDDEN
                && let.head().unit().sameDimension(WATT)
                && values.of(let.name()).values().length > 1;
    Set<String> sums = reach(model, integrands, isSum, new ArrayList<>());
    if (sums.size() != 1) {
      return List.of();
    }
    Definition sum = model.definition(sums.iterator().next());
    return List.of(new Column(sum, values.of(sum.name())));
  }

  /** The wanted definitions below the roots, looking through other lets; notes the integrands. */
  private static Set<String> reach(
      Model model, List<Term> roots, Predicate<Definition> wanted, List<Term> integrands) {
    Set<String> found = new HashSet<>();
    Set<String> seen = new HashSet<>();
    Deque<Term> open = new ArrayDeque<>(roots);
    while (!open.isEmpty()) {
      List<Term> round = List.copyOf(open);
      open.clear();
      Terms.forEach(
          round,
          term -> {
            if (term instanceof Term.Aggregate total && integrands.size() < MOST_INTEGRANDS) {
              integrands.add(total.operand());
            } else if (term instanceof Term.Ref ref && seen.add(ref.name())) {
              Definition definition = model.definition(ref.name());
              if (wanted.test(definition)) {
                found.add(ref.name());
              } else if (definition instanceof Definition.Let let) {
                open.add(let.value());
              }
            }
          });
    }
    return found;
  }

  private static List<Column> pick(Map<String, Column> timed, Set<String> names, int most) {
    return timed.values().stream().filter(each -> names.contains(each.name())).limit(most).toList();
  }
}
