package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Spells discrete nodes in binaries, so that products become switches and functions tables. */
final class Products {
  private record Key(Condition condition, Affine base) {}

  /** A choice, and the value that a node takes under each of its options. */
  private record Table(Choice choice, double[] values) {}

  private final Problem problem;
  private final Graph graph;
  private final Draft draft;
  private final Affine[] forms;
  private final Map<Key, Integer> switches = new HashMap<>();
  private final Map<Affine, Condition> conditions = new HashMap<>();
  private final Map<Integer, Affine> spellings = new HashMap<>();
  private final Map<Integer, Table> tables = new HashMap<>();
  private @Nullable Discreteness discreteness;

  Products(Problem problem, Draft draft, Affine[] forms) {
    this.problem = problem;
    this.graph = problem.graph();
    this.draft = draft;
    this.forms = forms;
  }

  /** The form of a product, quotient, power or function that has a discrete operand. */
  Affine flatten(int node) {
    Discreteness discrete = discrete();
    int first = graph.operand(node, 0);
    int last = graph.operand(node, graph.arity(node) - 1);
    if (graph.op(node) == Op.QUOTIENT && discrete.isFew(last)) {
      return times(tabulate(last, divisor -> 1 / divisor), forms[first]);
    }
    if (first == last && graph.op(node) != Op.PRODUCT && discrete.isFew(first)) {
      return tabulate(first, Discreteness.function(graph, node));
    }
    if (graph.op(node) == Op.PRODUCT || (graph.op(node) == Op.POWER && graph.exponent(node) == 2)) {
      if (discrete.isFactor(first)
          && (!discrete.isFactor(last) || discrete.size(first) <= discrete.size(last))) {
        return times(spell(first), forms[last]);
      }
      if (discrete.isFactor(last)) {
        return times(spell(last), forms[first]);
      }
    }
    throw new IllegalArgumentException("node " + node + " is not linear");
  }

  /** The condition that a form is 1, for a form that is 0 or 1 at every feasible point. */
  Condition condition(Affine indicator) {
    Table table = tableOf(indicator);
    if (table != null) {
      BitSet options = new BitSet();
      for (int option = 0; option < table.values().length; option++) {
        options.set(option, table.values()[option] > 0.5);
      }
      return new Condition(table.choice(), options);
    }
    Condition opposite = conditions.get(Affine.ONE.minus(indicator));
    if (opposite != null) {
      return condition(Affine.ONE.minus(opposite.indicator()));
    }
    Condition named = conditions.get(indicator);
    if (named == null) {
      Affine column = Affine.of(draft.column(new Range(0, 1), Variable.Kind.IMPLIED_INTEGER));
      draft.demand(indicator.minus(column), Range.at(0));
      named = condition(column);
      conditions.put(indicator, named);
    }
    return named;
  }

  /** The form where the indicator is 1, and 0 where it is 0. */
  Affine switched(Affine indicator, Affine form) {
    if (indicator.isConstant() || form.isConstant()) {
      return indicator.isConstant()
          ? form.times(Math.rint(indicator.constant()))
          : indicator.times(form.constant());
    }
    Condition condition = condition(indicator);
    Affine.Sum result = new Affine.Sum().add(form.constant(), condition.indicator());
    Affine.Sum others = new Affine.Sum();
    for (int term = 0; term < form.size(); term++) {
      int option = condition.choice().optionOf(form.node(term));
      if (option < 0) {
        others.addNode(form.coefficient(term), form.node(term));
      } else if (condition.holdsUnder(option)) {
        result.addNode(form.coefficient(term), form.node(term));
      }
    }
    Affine rest = others.build();
    if (!rest.isConstant()) {
      Multiple multiple = Multiple.of(rest);
      result.addNode(
          multiple.scale(),
          switches.computeIfAbsent(new Key(condition, multiple.base()), this::column));
    }
    return result.build();
  }

  private int column(Key key) {
    int result =
        key.base().isNode() && draft.isBinary(key.base().node(0))
            ? draft.column(new Range(0, 1), Variable.Kind.IMPLIED_INTEGER)
            : draft.column(Range.ALL, Variable.Kind.CONTINUOUS);
    draft.relations.add(new Relation.Switched(result, key.condition(), key.base()));
    return result;
  }

  private Affine times(Affine binaries, Affine form) {
    Affine.Sum sum = new Affine.Sum().add(binaries.constant(), form);
    for (int term = 0; term < binaries.size(); term++) {
      sum.add(binaries.coefficient(term), switched(Affine.of(binaries.node(term)), form));
    }
    return sum.build();
  }

  /** A factor as a form over binary columns. */
  private Affine spell(int node) {
    Affine form = forms[node];
    if (IntStream.range(0, form.size()).allMatch(term -> draft.isBinary(form.node(term)))) {
      return form;
    }
    Affine spelled = spellings.get(node);
    if (spelled == null) {
      spelled =
          switch (graph.op(node)) {
            case VARIABLE -> bits(form);
            case AFFINE -> {
              Affine.Sum sum = new Affine.Sum().add(graph.constant(node));
              for (int at = 0; at < graph.arity(node); at++) {
                sum.add(graph.coefficient(node, at), spell(graph.operand(node, at)));
              }
              yield sum.build();
            }
            default -> tabulate(node, value -> value);
          };
      spellings.put(node, spelled);
    }
    return spelled;
  }

  private Affine bits(Affine integer) {
    Range range = draft.bounds(integer);
    Affine.Sum sum = new Affine.Sum().add(range.lower());
    for (int weight = 1; weight <= range.upper() - range.lower(); weight *= 2) {
      sum.addNode(weight, draft.binary());
    }
    Affine bits = sum.build();
    draft.demand(integer.minus(bits), Range.at(0));
    return bits;
  }

  /** A function of a node of few values. A value at which it is undefined is ruled out. */
  private Affine tabulate(int node, DoubleUnaryOperator function) {
    Table table = tableOf(forms[node]);
    if (table == null) {
      table = tables.computeIfAbsent(node, this::oneHot);
    }
    double[] results = Arrays.stream(table.values()).map(function).toArray();
    draft.demand(
        table.choice().indicator(option -> !Double.isFinite(results[option])), Range.atMost(0));
    return table
        .choice()
        .form(Arrays.stream(results).map(y -> Double.isFinite(y) ? y : Double.NaN).toArray());
  }

  private Table oneHot(int node) {
    double[] values = discrete().values(node);
    Choice choice = draft.oneOf(values.length);
    draft.demand(Draft.sum(choice.columns()), Range.at(1));
    draft.demand(forms[node].minus(choice.form(values)), Range.at(0));
    return new Table(choice, values);
  }

  private @Nullable Table tableOf(Affine form) {
    if (form.isConstant() || !draft.isBinary(form.node(0))) {
      return null;
    }
    Choice choice = draft.choices.of(form.node(0));
    double[] values = choice.values(form);
    return values == null ? null : new Table(choice, values);
  }

  private Discreteness discrete() {
    if (discreteness == null) {
      discreteness = new Discreteness(problem, draft.choices);
    }
    return discreteness;
  }
}
