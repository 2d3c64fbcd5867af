package dev.sched.runtime.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Builds a {@link Problem}. Expressions are {@link Affine} forms; each nonlinear operation folds
 * constants, or adds one node and returns a form in it.
 */
public final class ProblemBuilder {
  private static final double ROUNDING = 1e-9;

  private final Graph graph = new Graph();
  private final List<Variable> variables = new ArrayList<>();
  private final List<Constraint> constraints = new ArrayList<>();
  private int origin;
  private long nodeRequests;
  private int stage = Problem.NO_STAGE;

  public Graph graph() {
    return graph;
  }

  /** A variable built so far, by its index. */
  public Variable variable(int index) {
    return variables.get(index);
  }

  public int constraintCount() {
    return constraints.size();
  }

  public int origin() {
    return origin;
  }

  /** Tags what is built from now on, and returns the tag that was in force. */
  public int origin(int tag) {
    int before = origin;
    origin = tag;
    return before;
  }

  /** Sets the time step of the variables and constraints that are built from now on. */
  public void stage(int step) {
    stage = step;
  }

  public Affine variable(double lower, double upper) {
    return variable(lower, upper, Variable.Kind.CONTINUOUS);
  }

  public Affine variable(double lower, double upper, Variable.Kind kind) {
    return variables(lower, upper, kind, new int[] {stage}, 0);
  }

  /**
   * Alike variables in consecutive nodes, one for each of the stages from an index on.
   *
   * @return the first of them
   */
  public Affine variables(double lower, double upper, Variable.Kind kind, int[] stages, int from) {
    nodeRequests++;
    int first = graph.addVariables(variables.size(), stages.length - from, origin);
    for (int index = from; index < stages.length; index++) {
      variables.add(new Variable(first + index - from, lower, upper, kind, origin, stages[index]));
    }
    return Affine.of(first);
  }

  /**
   * Builds one step for each of the stages. From the regular step on, each must work on the forms
   * of the one before it, shifted by one node. If that step asks for no node, it therefore stands
   * for all later ones, which get its constraints, shifted, and are not run.
   */
  public void steps(int[] stages, int regular, IntConsumer step) {
    for (int index = 0; index < stages.length; index++) {
      long requests = nodeRequests;
      int firstRow = constraints.size();
      stage = stages[index];
      step.accept(index);
      if (index >= regular && requests == nodeRequests) {
        repeat(firstRow, stages, index);
        return;
      }
    }
  }

  private void repeat(int firstRow, int[] stages, int step) {
    Constraint[] rows =
        constraints.subList(firstRow, constraints.size()).toArray(new Constraint[0]);
    for (int later = step + 1; later < stages.length && rows.length > 0; later++) {
      for (Constraint row : rows) {
        constraints.add(row.shifted(later - step, stages[later]));
      }
    }
    stage = stages[stages.length - 1];
  }

  /** The same value as one node, so that a recursion over time stays sparse. */
  public Affine state(Affine form) {
    return form.isConstant() ? form : Affine.of(node(form));
  }

  public Affine product(Affine a, Affine b) {
    if (a.isConstant() || b.isConstant()) {
      return a.isConstant() ? b.times(a.constant()) : a.times(b.constant());
    }
    int left = node(a.over(scale(a)));
    int right = node(b.over(scale(b)));
    Affine product =
        left == right
            ? add(Op.POWER, 2, 0, left)
            : add(Op.PRODUCT, 0, 0, Math.min(left, right), Math.max(left, right));
    return product.times(scale(a) * scale(b));
  }

  public Affine quotient(Affine a, Affine b) {
    if (b.isConstant()) {
      return b.constant() == 0 ? undefined() : a.over(b.constant());
    }
    if (a.isConstant()) {
      return power(b, -1).times(a.constant());
    }
    int dividend = node(a.over(scale(a)));
    return add(Op.QUOTIENT, 0, 0, dividend, node(b.over(scale(b)))).times(scale(a) / scale(b));
  }

  public Affine power(Affine base, double exponent) {
    if (base.isConstant()) {
      return folded(Math.pow(base.constant(), exponent));
    }
    if (exponent == 0 || exponent == 1) {
      return exponent == 0 ? Affine.ONE : base;
    }
    return add(Op.POWER, exponent, 0, node(base));
  }

  public Affine apply(Function function, Affine x) {
    return x.isConstant()
        ? folded(function.value(x.constant()))
        : add(Op.FUNCTION, 0, graph.share(function), node(x));
  }

  /** The curve at x, with a constraint that confines x to the curve's range. */
  public Affine apply(Curve curve, Affine x) {
    require(x, curve.lower(), curve.upper());
    if (x.isConstant()) {
      return Affine.constant(curve.value(x.constant()));
    }
    return curve.points() == 2
        ? x.plus(-curve.x(0)).times(curve.slope(0)).plus(curve.y(0))
        : add(Op.CURVE, 0, graph.share(curve), node(x));
  }

  public Affine apply(Mapping mapping, int output, List<Affine> inputs) {
    double[] point = new double[inputs.size()];
    for (int input = 0; input < point.length; input++) {
      if (!inputs.get(input).isConstant()) {
        return add(Op.MAPPING, output, graph.share(mapping), nodes(inputs));
      }
      point[input] = inputs.get(input).constant();
    }
    return folded(mapping.values(point)[output]);
  }

  public Affine max(List<Affine> forms) {
    List<Affine> rivals = new ArrayList<>();
    double floor = Double.NEGATIVE_INFINITY;
    for (Affine form : forms) {
      if (form.isConstant()) {
        floor = Math.max(floor, form.constant());
      } else {
        rivals.add(form);
      }
    }
    if (rivals.isEmpty() || floor == Double.POSITIVE_INFINITY) {
      return Affine.constant(floor);
    }
    if (floor > Double.NEGATIVE_INFINITY) {
      rivals.add(Affine.constant(floor));
    }
    if (Collections.frequency(rivals, rivals.get(0)) == rivals.size()) {
      return rivals.get(0);
    }
    int[] operands = nodes(rivals);
    Arrays.sort(operands);
    int distinct = 1;
    for (int operand : operands) {
      if (operand != operands[distinct - 1]) {
        operands[distinct++] = operand;
      }
    }
    return add(Op.MAX, 0, 0, Arrays.copyOf(operands, distinct));
  }

  public Affine min(List<Affine> forms) {
    List<Affine> negated = new ArrayList<>(forms.size());
    for (Affine form : forms) {
      negated.add(form.times(-1));
    }
    return max(negated).times(-1);
  }

  public Affine abs(Affine x) {
    return max(List.of(x, x.times(-1)));
  }

  /** {@code then} where the condition is 1, {@code otherwise} where it is 0. */
  public Affine select(Affine condition, Affine then, Affine otherwise) {
    if (condition.isConstant()) {
      return condition.constant() > 0.5 ? then : otherwise;
    }
    Affine difference = then.minus(otherwise);
    return difference.isConstant()
        ? otherwise.plus(condition.times(difference.constant()))
        : add(Op.SELECT, 0, 0, node(condition), node(then), node(otherwise));
  }

  /** The operation of another graph's node, which is no variable, on operands of this one. */
  public Affine redo(Graph source, int node, List<Affine> x) {
    return switch (source.op(node)) {
      case VARIABLE -> throw new IllegalArgumentException("a variable is no operation");
      case AFFINE -> {
        Affine.Sum sum = new Affine.Sum().add(source.constant(node));
        for (int position = 0; position < x.size(); position++) {
          sum.add(source.coefficient(node, position), x.get(position));
        }
        yield state(sum.build());
      }
      case PRODUCT -> product(x.get(0), x.get(1));
      case QUOTIENT -> quotient(x.get(0), x.get(1));
      case FUNCTION -> apply(source.function(node), x.get(0));
      case POWER -> power(x.get(0), source.exponent(node));
      case CURVE -> apply(source.curve(node), x.get(0));
      case MAX -> max(x);
      case SELECT -> select(x.get(0), x.get(1), x.get(2));
      case MAPPING -> apply(source.mapping(node), source.output(node), x);
    };
  }

  public void require(Affine form, double lower, double upper) {
    requireWhen(Affine.ONE, form, lower, upper);
  }

  public void requireWhen(Affine guard, Affine form, double lower, double upper) {
    double constant = form.constant();
    double slack = ROUNDING * Math.max(1, Math.abs(constant));
    boolean holds = form.isConstant() && constant >= lower - slack && constant <= upper + slack;
    boolean free = lower == Double.NEGATIVE_INFINITY && upper == Double.POSITIVE_INFINITY;
    if (holds || free || (guard.isConstant() && guard.constant() < 0.5)) {
      return;
    }
    if (form.isConstant() && !guard.isConstant()) {
      require(guard, Double.NEGATIVE_INFINITY, 0);
      return;
    }
    Affine when = guard.isConstant() ? Affine.ONE : guard;
    constraints.add(
        new Constraint(
            form.plus(-constant), lower - constant, upper - constant, when, origin, stage));
  }

  /** The problem of minimising the objective. The builder must not be used afterwards. */
  public Problem minimize(Affine objective) {
    return new Problem(
        graph,
        Collections.unmodifiableList(variables),
        Collections.unmodifiableList(constraints),
        objective);
  }

  /** The node of a form. A constant becomes an AFFINE node without operands. */
  public int node(Affine form) {
    if (form.isNode()) {
      return form.node(0);
    }
    int[] operands = new int[form.size()];
    double[] weights = new double[form.size()];
    for (int term = 0; term < operands.length; term++) {
      operands[term] = form.node(term);
      weights[term] = form.coefficient(term);
    }
    nodeRequests++;
    return graph.intern(Op.AFFINE, operands, weights, form.constant(), 0, origin);
  }

  private int[] nodes(List<Affine> forms) {
    int[] nodes = new int[forms.size()];
    for (int index = 0; index < nodes.length; index++) {
      nodes[index] = node(forms.get(index));
    }
    return nodes;
  }

  private Affine add(Op op, double number, int detail, int... operands) {
    nodeRequests++;
    return Affine.of(graph.intern(op, operands, number, detail, origin));
  }

  /** The factor that is pulled out of a product, so that 2x * 3y and x * y share a node. */
  private static double scale(Affine form) {
    return form.size() == 1 && form.constant() == 0 ? form.coefficient(0) : 1;
  }

  private Affine folded(double value) {
    return Double.isFinite(value) ? Affine.constant(value) : undefined();
  }

  /** An expression that is undefined whatever is decided leaves no feasible point. */
  private Affine undefined() {
    require(Affine.ZERO, 1, 1);
    return Affine.ZERO;
  }
}
