package dev.sched.api.explain;

import dev.sched.api.solve.Direct;
import dev.sched.api.solve.Engine;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.lower.Origin;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Term;
import dev.sched.runtime.explain.Limit;
import dev.sched.runtime.explain.Limits;
import dev.sched.runtime.explain.Solving;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.milp.Linearity;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows, bounds and domains of a lowered model, grouped into the rules that its author wrote.
 */
public final class Rules {
  private final Lowered lowered;
  private final Problem problem;
  private final List<Rule> rules = new ArrayList<>();
  private final Map<Key, Integer> numbers = new HashMap<>();
  private final Limits limits;

  /** Terms are deep and shared, so a rule is never hashed by its origin. */
  private record Key(Rule.Kind kind, Object subject) {}

  private Rules(Lowered lowered) {
    this.lowered = lowered;
    problem = lowered.problem();
    List<Limit> found = new ArrayList<>();
    for (int index = 0; index < problem.variables().size(); index++) {
      addVariable(index, found);
    }
    for (int index = 0; index < problem.constraints().size(); index++) {
      addRow(index, found);
    }
    Graph graph = problem.graph();
    for (int node = 0; node < graph.size(); node++) {
      if (hasDomain(graph, node)) {
        found.add(limit(Rule.Kind.DOMAIN, graph.origin(node), Limit.Kind.DOMAIN, node));
      }
    }
    limits = new Limits(problem, sorted(found));
  }

  public static Rules of(Lowered lowered) {
    return new Rules(lowered);
  }

  /** Solves each part of a problem on the path that suits that part. */
  public static Solving solving(Settings settings, Control control) {
    return new Solving(
        (part, start, asked, within) ->
            Direct.run(
                Linearity.firstNonlinearNode(part) < 0 ? Engine.MILP : Engine.GLOBAL,
                part,
                start,
                asked,
                within),
        settings,
        control);
  }

  public Lowered lowered() {
    return lowered;
  }

  public Limits limits() {
    return limits;
  }

  public Rule rule(int number) {
    return rules.get(number);
  }

  /** The limits of all rules of these kinds. */
  public List<Limit> of(Set<Rule.Kind> kinds) {
    return limits.all().stream().filter(each -> kinds.contains(rule(each.rule()).kind())).toList();
  }

  Set<Integer> elastic() {
    return IntStream.range(0, rules.size())
        .filter(number -> rule(number).isElastic())
        .boxed()
        .collect(Collectors.toSet());
  }

  /** The same rules at the same stages, from the lowering of a model with other modes blocks. */
  List<Limit> counterparts(Rules other, List<Limit> theirs) {
    Map<Integer, Set<Integer>> stages = new HashMap<>();
    theirs.stream()
        .collect(
            Collectors.groupingBy(
                Limit::rule, Collectors.mapping(other.limits::stage, Collectors.toSet())))
        .forEach(
            (number, own) -> {
              Rule rule = other.rule(number);
              stages.put(numbers.getOrDefault(key(rule.kind(), rule.origin()), -1), own);
            });
    return limits.all().stream()
        .filter(each -> stages.getOrDefault(each.rule(), Set.of()).contains(limits.stage(each)))
        .toList();
  }

  private void addVariable(int index, List<Limit> found) {
    Variable variable = problem.variables().get(index);
    Definition definition = declared(variable.origin());
    boolean isLevel = definition instanceof Definition.Storage && !variable.isWhole();
    if (!(definition instanceof Definition.Variable
        || definition instanceof Definition.State
        || isLevel)) {
      return;
    }
    int origin = variable.origin();
    if (variable.isWhole()) {
      found.add(limit(Rule.Kind.WHOLE, origin, Limit.Kind.WHOLE, index));
    }
    // That a binary lies in [0, 1] is what it means, and no rule.
    boolean binary = variable.isWhole() && variable.lower() >= 0 && variable.upper() <= 1;
    if (Double.isFinite(variable.lower()) && !(binary && isConstant(definition, false))) {
      found.add(limit(Rule.Kind.LOWER_BOUND, origin, Limit.Kind.VARIABLE_LOWER, index));
    }
    if (Double.isFinite(variable.upper()) && !(binary && isConstant(definition, true))) {
      found.add(limit(Rule.Kind.UPPER_BOUND, origin, Limit.Kind.VARIABLE_UPPER, index));
    }
  }

  private static boolean isConstant(@Nullable Definition definition, boolean upper) {
    return definition instanceof Definition.Variable variable
        && (upper ? variable.upper() : variable.lower()) instanceof Term.Constant constant
        && constant.value() == (upper ? 1 : 0);
  }

  private void addRow(int index, List<Limit> found) {
    Constraint row = problem.constraints().get(index);
    if (declared(row.origin()) instanceof Definition.Modes && isOneMode(row)) {
      return;
    }
    if (Double.isFinite(row.lower())) {
      found.add(limit(kind(row, false), row.origin(), Limit.Kind.ROW_LOWER, index));
    }
    if (Double.isFinite(row.upper())) {
      found.add(limit(kind(row, true), row.origin(), Limit.Kind.ROW_UPPER, index));
    }
  }

  private Rule.Kind kind(Constraint row, boolean upper) {
    Origin origin = lowered.origin(row.origin());
    if (origin instanceof Origin.Required) {
      return Rule.Kind.REQUIREMENT;
    } else if (origin instanceof Origin.Computed computed) {
      return computed.term() instanceof Term.Piecewise
              || computed.term() instanceof Term.Approximation
          ? Rule.Kind.RANGE
          : Rule.Kind.DOMAIN;
    }
    Definition definition = declared(row.origin());
    Rule.Kind bound = upper ? Rule.Kind.UPPER_BOUND : Rule.Kind.LOWER_BOUND;
    if (definition instanceof Definition.Modes) {
      return Rule.Kind.SEQUENCE;
    } else if (definition instanceof Definition.State) {
      return row.lower() == row.upper() ? Rule.Kind.DYNAMICS : bound;
    } else if (definition instanceof Definition.Storage store) {
      if (row.isGuarded() || uses(row.form(), true, row.origin())) {
        return Rule.Kind.EXCLUSIVE;
      }
      return store.initial() == null
              && row.form().size() > 1
              && uses(row.form(), false, row.origin())
          ? Rule.Kind.CYCLIC
          : bound;
    }
    return definition instanceof Definition.Variable ? bound : Rule.Kind.DOMAIN;
  }

  /** Whether a form holds a store's own variable: its whole switch, or its start level. */
  private boolean uses(Affine form, boolean whole, int origin) {
    return IntStream.range(0, form.size())
        .mapToObj(term -> variable(form.node(term)))
        .anyMatch(each -> each != null && each.origin() == origin && each.isWhole() == whole);
  }

  /** The row that says that exactly one mode is active. */
  private boolean isOneMode(Constraint row) {
    Affine form = row.form();
    return row.lower() == 1
        && row.upper() == 1
        && declared(row.origin()) instanceof Definition.Modes block
        && form.size() == block.modes().size()
        && IntStream.range(0, form.size())
            .allMatch(
                term -> {
                  Variable each = variable(form.node(term));
                  return form.coefficient(term) == 1
                      && each != null
                      && each.kind() == Variable.Kind.INTEGER;
                });
  }

  private @Nullable Variable variable(int node) {
    Graph graph = problem.graph();
    return graph.op(node) == Op.VARIABLE ? problem.variables().get(graph.variable(node)) : null;
  }

  private @Nullable Definition declared(int tag) {
    return lowered.origin(tag) instanceof Origin.Declared declared ? declared.definition() : null;
  }

  private static boolean hasDomain(Graph graph, int node) {
    return switch (graph.op(node)) {
      case QUOTIENT -> true;
      case FUNCTION -> graph.function(node) == Function.LOG;
      case POWER -> graph.exponent(node) < 0 || graph.exponent(node) % 1 != 0;
      default -> false;
    };
  }

  private Limit limit(Rule.Kind kind, int tag, Limit.Kind part, int index) {
    Origin origin = lowered.origin(tag);
    int number =
        numbers.computeIfAbsent(
            key(kind, origin),
            fresh -> {
              rules.add(new Rule(kind, origin, -1));
              return rules.size() - 1;
            });
    return new Limit(number, part, index);
  }

  private static Key key(Rule.Kind kind, Origin origin) {
    if (origin instanceof Origin.Required required) {
      return new Key(kind, new Same(required.requirement()));
    }
    return new Key(
        kind,
        origin instanceof Origin.Declared declared ? declared.definition().name() : origin.span());
  }

  /** Compares by identity. */
  private record Same(Object value) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Same that && value == that.value;
    }

    @Override
    public int hashCode() {
      return System.identityHashCode(value);
    }
  }

  /** Numbers the rules in the order of their kinds, guarded requirements before plain ones. */
  private List<Limit> sorted(List<Limit> found) {
    List<Rule> before = List.copyOf(rules);
    List<Integer> order =
        IntStream.range(0, before.size())
            .boxed()
            .sorted(
                Comparator.<Integer, Rule.Kind>comparing(number -> before.get(number).kind())
                    .thenComparing(number -> isPlain(before.get(number))))
            .toList();
    int[] renumbered = new int[order.size()];
    for (int number = 0; number < renumbered.length; number++) {
      renumbered[order.get(number)] = number;
      rules.set(number, before.get(order.get(number)));
    }
    numbers.replaceAll((key, number) -> renumbered[number]);
    return found.stream()
        .map(each -> new Limit(renumbered[each.rule()], each.kind(), each.index()))
        .toList();
  }

  private static boolean isPlain(Rule rule) {
    return !(rule.origin() instanceof Origin.Required required)
        || required.requirement().guard() == null;
  }
}
