package dev.sched.compiler.state;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.unit.Unit;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What in a model depends on the past, and the key under which a state holds each such thing. */
final class Inventory {
  private static final int LONGEST_TEXT = 60;

  /** A term whose past matters, and the unit of what is kept of it, where that is known. */
  record Item(String key, Term term, @Nullable Unit unit) {}

  private final Model model;
  private final Shapes shapes;
  private final Influence underivable;
  private final Set<Term> relevant = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Set<Term> lookedAt = Collections.newSetFromMap(new IdentityHashMap<>());
  private final IdentityHashMap<Term, Item> byTerm = new IdentityHashMap<>();
  private final Map<String, Item> items = new LinkedHashMap<>();
  private final Set<String> remembered = new HashSet<>();

  Inventory(Model model) {
    this.model = model;
    shapes = new Shapes(model);
    underivable =
        new Influence(
            model,
            Inventory::forgetsItsPast,
            term ->
                term instanceof Term.Calendar
                    || term instanceof Term.Aggregate
                    || lookedBackAt(term) != null
                    || (term instanceof Term.InMode test && test.entering()),
            definition -> !(definition instanceof Definition.Let));
    for (Requirement requirement : model.requirements()) {
      String owner = requirement.name() == null ? "" : requirement.name();
      Formulas.terms(requirement).forEach(term -> visit(term, owner, requirement.unit()));
    }
    for (Definition definition : model.definitions().values()) {
      if (definition.isAlwaysEvaluated()) {
        Terms.of(definition).forEach(term -> visit(term, definition.name(), null));
      }
    }
    Model.Objective goal = model.objective();
    if (goal != null) {
      UnaryOperator<Term> visitor =
          summand -> {
            visit(
                Summands.accrues(summand, shapes) ? Terms.operands(summand).get(0) : summand,
                goal.name(),
                null);
            return summand;
          };
      new Summands(model, shapes, visitor).of(goal.value());
    }
  }

  /** The operand of a {@code prev} or a {@code rate}; null for any other term. */
  static @Nullable Term lookedBackAt(Term term) {
    return term instanceof Term.Previous || term instanceof Term.Rate
        ? Terms.operands(term).get(0)
        : null;
  }

  static String key(Definition definition) {
    String name = definition.name();
    return definition instanceof Definition.Dynamics ? name.replaceFirst("\\.z$", "") : name;
  }

  /** The key of what a cyclic block must come back to. */
  static String endKey(Definition definition) {
    return definition.name() + " (end)";
  }

  Shapes shapes() {
    return shapes;
  }

  /** Whether a term has a bearing on the decisions. */
  boolean isRelevant(Term term) {
    return relevant.contains(term);
  }

  Collection<Item> items() {
    return items.values();
  }

  @Nullable Item item(Term term) {
    return byTerm.get(term);
  }

  /** Whether a variable's last value is needed at a moment of a horizon. */
  boolean needs(Definition.Variable variable, Horizon horizon, long at) {
    return remembered.contains(variable.name()) || horizon.underWay(variable.cadence(), at) > 0;
  }

  /** Whether the earlier value of an operand is needed at a moment, beside those of variables. */
  boolean needsPast(Term operand, Horizon horizon, long at) {
    return !isHeldVariable(operand) || shapes.straddles(operand, horizon, at);
  }

  private void visit(Term term, String owner, @Nullable Unit unit) {
    if (!relevant.add(term)) {
      return;
    }
    if (term instanceof Term.Ref ref
        && model.definition(ref.name()) instanceof Definition.Let let) {
      visit(let.value(), let.isInternal() ? owner : let.name(), let.head().unit());
      return;
    }
    Term operand = lookedBackAt(term);
    if (term instanceof Term.Aggregate total && accumulates(total)) {
      add(term, owner, unit == null ? unit(total) : unit);
    } else if (operand != null && !shapes.isSingle(operand)) {
      if (underivable.reaches(operand)) {
        add(term, owner, unit(operand));
      }
      if (!underivable.reaches(operand) || isHeldVariable(operand)) {
        remember(operand);
      }
    }
    Terms.operands(term).forEach(each -> visit(each, owner, null));
  }

  private boolean accumulates(Term.Aggregate total) {
    return shapes.isSingle(total.operand())
        ? total.kind() == Term.Aggregate.Kind.INTEGRAL && total.window() != null
        : total.kind() != Term.Aggregate.Kind.LAST;
  }

  private void remember(Term term) {
    if (lookedAt.add(term)) {
      if (term instanceof Term.Ref ref) {
        remembered.add(ref.name());
      }
      shapes.parts(term).forEach(this::remember);
    }
  }

  private void add(Term term, String owner, @Nullable Unit unit) {
    String text = term.span().text().replaceAll("\\s+", " ");
    String stem =
        (owner.isEmpty() ? "" : owner + ": ")
            + text.substring(0, Math.min(text.length(), LONGEST_TEXT));
    String key = stem;
    for (int copy = 2; items.containsKey(key) || model.definitions().containsKey(key); copy++) {
      key = stem + " (" + copy + ")";
    }
    Item item = new Item(key, term, unit);
    items.put(key, item);
    byTerm.put(term, item);
  }

  private @Nullable Unit unit(Term.Aggregate total) {
    Unit unit = unit(total.operand());
    return unit != null && total.kind() == Term.Aggregate.Kind.INTEGRAL
        ? unit.times(Unit.HOUR)
        : unit;
  }

  private @Nullable Unit unit(Term term) {
    if (term instanceof Term.Ref ref) {
      return model.definition(ref.name()).head().unit();
    }
    return term instanceof Term.InMode ? Unit.PLAIN : null;
  }

  private boolean isHeldVariable(Term term) {
    return term instanceof Term.Ref ref
        && model.definition(ref.name()) instanceof Definition.Variable;
  }

  /** Whether the start that a state gives a definition leaves its value one step earlier open. */
  private static boolean forgetsItsPast(Definition definition) {
    if (definition instanceof Definition.Variable x) {
      return x.cadence() instanceof Cadence.Every || x.cadence() == Cadence.Plain.ONCE;
    }
    return definition instanceof Definition.Series
        || definition instanceof Definition.Dynamics
        || (definition instanceof Definition.Modes modes
            && modes.cadence() instanceof Cadence.Every)
        || (definition instanceof Definition.Let let && let.before() != null);
  }
}
