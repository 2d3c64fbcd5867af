package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Turns each node into a form over columns, and each constraint into a demand on such a form. */
final class Flattening {
  /** A shared form gets a column once repeating it would take more terms than this. */
  private static final int REPEATED_TERMS = 40;

  private static final int LONGEST_CHAIN_LINK = 60;
  private static final double WIDEST_SPREAD = 1e5;

  /** A binary whose coefficient is this many times any other in its row is a big-M switch. */
  private static final double BIG_M = 1e4;

  private final Problem problem;
  private final Graph graph;
  private final Draft draft;
  private final Affine[] forms;
  private final int[] stages;
  private final int[] uses;
  private final int[] lastAffineUse;
  private final Map<Integer, Relation.Curved> curves = new HashMap<>();
  private final Products products;

  Flattening(Problem problem, Draft draft) {
    this.problem = problem;
    this.graph = problem.graph();
    this.draft = draft;
    forms = new Affine[graph.size()];
    stages = new int[graph.size()];
    uses = new int[graph.size()];
    lastAffineUse = new int[graph.size()];
    products = new Products(problem, draft, forms);
  }

  /** Fills the draft, and returns the objective. */
  Affine run() {
    countUses();
    for (Variable variable : problem.variables()) {
      draft.source = new Source(-1, variable.node(), variable.stage());
      int column = draft.column(Range.ALL, variable.kind());
      forms[variable.node()] = Affine.of(column);
      Range declared = new Range(variable.lower(), variable.upper());
      Range bounds = draft.clipped(column, declared);
      if (bounds.isEmpty()) {
        draft.demand(Affine.ZERO, Range.EMPTY);
        bounds = Range.at(0);
      }
      draft.program.setBounds(column, bounds.lower(), bounds.upper());
    }
    BitSet needed = Linearity.neededNodes(problem);
    for (int node = 0; node < graph.size(); node++) {
      if (graph.op(node) != Op.VARIABLE && needed.get(node)) {
        draft.source = new Source(-1, node, stages[node]);
        forms[node] = flatten(node);
      }
    }
    for (int index = 0; index < problem.constraints().size(); index++) {
      Constraint constraint = problem.constraints().get(index);
      draft.source = new Source(index, -1, constraint.stage());
      demand(constraint);
    }
    return expand(problem.objective());
  }

  private void countUses() {
    Arrays.fill(lastAffineUse, Integer.MIN_VALUE);
    for (int node = 0; node < graph.size(); node++) {
      boolean variable = graph.op(node) == Op.VARIABLE;
      stages[node] =
          variable ? problem.variables().get(graph.variable(node)).stage() : Problem.NO_STAGE;
      for (int at = 0; at < graph.arity(node); at++) {
        stages[node] = Math.max(stages[node], stages[graph.operand(node, at)]);
        uses[graph.operand(node, at)]++;
      }
      for (int at = 0; graph.op(node) == Op.AFFINE && at < graph.arity(node); at++) {
        int operand = graph.operand(node, at);
        lastAffineUse[operand] = Math.max(lastAffineUse[operand], stages[node]);
      }
    }
    for (Constraint constraint : problem.constraints()) {
      for (int term = 0; term < constraint.form().size(); term++) {
        uses[constraint.form().node(term)]++;
      }
    }
  }

  private Affine flatten(int node) {
    return switch (graph.op(node)) {
      case AFFINE -> affine(node);
      case MAX -> largest(node);
      case CURVE -> curved(node);
      case SELECT -> {
        Affine otherwise = operand(node, 2);
        yield otherwise.plus(
            products.switched(operand(node, 0), operand(node, 1).minus(otherwise)));
      }
      case PRODUCT, QUOTIENT, POWER, FUNCTION -> products.flatten(node);
      case VARIABLE, MAPPING ->
          throw new IllegalArgumentException("node " + node + " is not linear");
    };
  }

  /** A state gets a column where it is handed to a later stage; within a stage it is inlined. */
  private Affine affine(int node) {
    Affine form = expand(graph.form(node));
    boolean chained = lastAffineUse[node] != Integer.MIN_VALUE;
    boolean column =
        ((long) form.size() * (uses[node] - 1) > REPEATED_TERMS && form.size() > 6)
            || (chained && lastAffineUse[node] > stages[node] && !form.isConstant())
            || (chained && (form.size() > LONGEST_CHAIN_LINK || isWidelySpread(form)));
    if (!column) {
      return form;
    }
    int result = draft.column(Range.ALL, Variable.Kind.CONTINUOUS);
    draft.relations.add(new Relation.State(result, form));
    return Affine.of(result);
  }

  private static boolean isWidelySpread(Affine form) {
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int term = 0; term < form.size(); term++) {
      least = Math.min(least, Math.abs(form.coefficient(term)));
      most = Math.max(most, Math.abs(form.coefficient(term)));
    }
    return most > WIDEST_SPREAD * least;
  }

  private Affine largest(int node) {
    int result = draft.column(Range.ALL, Variable.Kind.CONTINUOUS);
    List<Affine> operands =
        IntStream.range(0, graph.arity(node)).mapToObj(at -> operand(node, at)).toList();
    draft.relations.add(new Relation.Largest(result, operands));
    return Affine.of(result);
  }

  private Affine curved(int node) {
    Affine argument = operand(node, 0);
    if (argument.isConstant()) {
      return Affine.constant(graph.curve(node).value(argument.constant()));
    }
    int result = draft.column(Range.ALL, Variable.Kind.CONTINUOUS);
    Relation.Curved relation = new Relation.Curved(result, argument, graph.curve(node));
    draft.relations.add(relation);
    curves.put(result, relation);
    return Affine.of(result);
  }

  private void demand(Constraint constraint) {
    Affine form = expand(constraint.form());
    Range range = new Range(constraint.lower(), constraint.upper());
    // A bound on a curve is a bound on its argument, where the values allowed have no hole.
    while (!draft.faithful && form.size() == 1 && curves.containsKey(form.node(0))) {
      Relation.Curved curved = curves.get(form.node(0));
      List<Range> parts = Curves.preimage(curved.curve(), Multiple.of(form).toBase(range));
      if (parts.size() != 1) {
        break;
      }
      form = curved.argument();
      range = parts.get(0);
    }
    Affine guard = expand(constraint.guard());
    boolean holds = form.isConstant() && !range.meet(Range.at(form.constant())).isEmpty();
    if (holds || (guard.isConstant() && guard.constant() < 0.5)) {
      return;
    }
    if (guard.isConstant()) {
      demand(form, range);
    } else if (form.isConstant()) {
      draft.demand(guard, Range.atMost(0));
    } else {
      Condition condition = products.condition(guard);
      Range guarded = range;
      draft.demand(
          form, condition.choice(), option -> condition.holdsUnder(option) ? guarded : Range.ALL);
    }
  }

  /** A row such as x <= M * b says one thing where b is 1 and another where it is 0. */
  private void demand(Affine form, Range range) {
    int switchTerm = draft.faithful ? -1 : switchTerm(form);
    if (switchTerm < 0) {
      draft.demand(form, range);
      return;
    }
    int column = form.node(switchTerm);
    double coefficient = form.coefficient(switchTerm);
    Choice choice = draft.choices.of(column);
    draft.demand(
        form.minus(Affine.of(column).times(coefficient)),
        choice,
        option -> option == choice.optionOf(column) ? range.plus(-coefficient) : range);
  }

  private int switchTerm(Affine form) {
    int found = -1;
    double others = 0;
    for (int term = 0; term < form.size(); term++) {
      if (!draft.isBinary(form.node(term))) {
        others = Math.max(others, Math.abs(form.coefficient(term)));
      } else if (found >= 0) {
        return -1;
      } else {
        found = term;
      }
    }
    boolean switches =
        found >= 0
            && others > 0
            && (form.size() == 2 || Math.abs(form.coefficient(found)) > BIG_M * others);
    return switches ? found : -1;
  }

  private Affine operand(int node, int position) {
    return forms[graph.operand(node, position)];
  }

  private Affine expand(Affine overNodes) {
    if (overNodes.isConstant() || overNodes.isNode()) {
      return overNodes.isConstant() ? overNodes : forms[overNodes.node(0)];
    }
    Affine.Sum sum = new Affine.Sum().add(overNodes.constant());
    for (int term = 0; term < overNodes.size(); term++) {
      sum.add(overNodes.coefficient(term), forms[overNodes.node(term)]);
    }
    return sum.build();
  }
}
