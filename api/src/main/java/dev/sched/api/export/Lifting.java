package dev.sched.api.export;

import dev.sched.api.export.Formula.Code;
import dev.sched.api.export.Names.Name;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.network.Activation;
import dev.sched.runtime.network.Layer;
import dev.sched.runtime.network.Network;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem in full space: a column for each node, with the node's number, and a row to define it.
 */
final class Lifting {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final double LARGEST_BIG_M = 1e6;

  /** Derived bounds are widened by this share, so that they help a solver but never bind. */
  private static final double MARGIN = 1e-4;

  private final Problem problem;
  private final Graph graph;
  private final Names names;
  private final Box box;
  private final LinearProgram linear = new LinearProgram();
  private final List<Name> columns = new ArrayList<>();
  private final List<Name> rows = new ArrayList<>();
  private final Map<Integer, Formula> nonlinear = new HashMap<>();

  private Lifting(Problem problem, Names names) {
    this.problem = problem;
    this.graph = problem.graph();
    this.names = names;
    box = Objects.requireNonNullElseGet(Propagator.bounds(problem), () -> Box.declared(problem));
  }

  static Program of(Problem problem, Names names) {
    return new Lifting(problem, names).run();
  }

  private Program run() {
    for (int node = 0; node < graph.size(); node++) {
      if (graph.op(node) == Op.VARIABLE) {
        Variable variable = problem.variables().get(graph.variable(node));
        column(names.node(node), variable.lower(), variable.upper());
        linear.setInteger(node, variable.kind() == Variable.Kind.INTEGER);
      } else {
        column(names.node(node), -widened(-box.lower(node)), widened(box.upper(node)));
      }
    }
    for (int node = 0; node < graph.size(); node++) {
      if (graph.op(node) != Op.VARIABLE) {
        define(node);
      }
    }
    for (int index = 0; index < problem.constraints().size(); index++) {
      require(problem.constraints().get(index), names.constraint(index));
    }
    Affine objective = problem.objective();
    linear.setOffset(objective.constant());
    for (int term = 0; term < objective.size(); term++) {
      linear.setCost(objective.node(term), objective.coefficient(term));
    }
    return new Program(linear, columns, rows, nonlinear, names.goal());
  }

  private static double widened(double upper) {
    return Math.abs(upper) < 1e12 ? upper + MARGIN * Math.abs(upper) : INFINITY;
  }

  private void define(int node) {
    Name name = names.node(node);
    if (graph.op(node) == Op.AFFINE) {
      equate(node, graph.form(node), null);
      return;
    }
    List<Formula> x =
        IntStream.range(0, graph.arity(node))
            .<Formula>mapToObj(position -> new Formula.Column(graph.operand(node, position)))
            .toList();
    Affine first = Affine.of(graph.operand(node, 0));
    switch (graph.op(node)) {
      case PRODUCT -> equate(node, Affine.ZERO, Code.TIMES.of(x.get(0), x.get(1)));
      case QUOTIENT -> equate(node, Affine.ZERO, Code.OVER.of(x.get(0), x.get(1)));
      case POWER ->
          equate(
              node,
              Affine.ZERO,
              Code.POWER.of(x.get(0), new Formula.Constant(graph.exponent(node))));
      case FUNCTION -> equate(node, Affine.ZERO, function(graph.function(node), x.get(0)));
      case SELECT ->
          equate(
              node,
              Affine.of(graph.operand(node, 2)),
              Code.TIMES.of(x.get(0), Code.MINUS.of(x.get(1), x.get(2))));
      case CURVE -> equate(node, curve(graph.curve(node), first, name), null);
      case MAX -> {
        Affine largest = first;
        for (int position = 1; position < x.size(); position++) {
          Affine rival = Affine.of(graph.operand(node, position));
          largest = rival.plus(relu(largest.minus(rival), name));
        }
        equate(node, largest, null);
      }
      default -> equate(node, network(node, name), null);
    }
  }

  private static Formula function(Function function, Formula x) {
    return switch (function) {
      case EXP -> Code.EXP.of(x);
      case LOG -> Code.LOG.of(x);
      case SIN -> Code.SIN.of(x);
      case COS -> Code.COS.of(x);
      case SIGMOID -> Code.OVER.of(new Formula.Constant(1), Code.EXP.of(x.times(-1)).plus(1));
      case TANH -> Code.OVER.of(new Formula.Constant(-2), Code.EXP.of(x.times(2)).plus(1)).plus(1);
      case SOFTPLUS -> Code.LOG.of(Code.EXP.of(x).plus(1));
    };
  }

  /** The first segment's line, and a hinge at each inner point. */
  private Affine curve(Curve curve, Affine x, Name name) {
    Affine value = x.plus(-curve.x(0)).times(curve.slope(0)).plus(curve.y(0));
    for (int point = 1; point < curve.points() - 1; point++) {
      double bend = curve.slope(point) - curve.slope(point - 1);
      value = value.plus(relu(x.plus(-curve.x(point)), name).times(bend));
    }
    return value;
  }

  private Affine relu(Affine x, Name name) {
    Formula argument = column(x, name.plus("gap"));
    return column(Code.PLUS.of(argument, Code.ABS.of(argument)).times(0.5), name.plus("hinge"));
  }

  private Affine network(int node, Name name) {
    List<Affine> values =
        IntStream.range(0, graph.arity(node))
            .mapToObj(at -> Affine.of(graph.operand(node, at)))
            .toList();
    for (Layer layer : ((Network) graph.mapping(node)).layers()) {
      List<Affine> next = new ArrayList<>();
      for (int neuron = 0; neuron < layer.neurons(); neuron++) {
        Affine.Sum sum = new Affine.Sum().add(layer.bias(neuron));
        for (int input = 0; input < layer.inputs(); input++) {
          sum.add(layer.weight(neuron, input), values.get(input));
        }
        next.add(activate(layer.activation(neuron), sum.build(), name));
      }
      values = next;
    }
    return values.get(graph.output(node));
  }

  private Affine activate(Activation activation, Affine x, Name name) {
    return switch (activation.kind()) {
      case LINEAR -> x;
      case RECTIFIER -> x.times(activation.leak()).plus(relu(x, name).times(1 - activation.leak()));
      case TANH -> neuron(Function.TANH, x, name);
      case SIGMOID -> neuron(Function.SIGMOID, x, name);
      case SOFTPLUS -> neuron(Function.SOFTPLUS, x, name);
    };
  }

  private Affine neuron(Function function, Affine x, Name name) {
    return column(function(function, column(x, name.plus("input"))), name.plus("neuron"));
  }

  private void require(Constraint constraint, Name name) {
    Affine form = constraint.form();
    if (!constraint.isGuarded()) {
      row(name, form, null, constraint.lower(), constraint.upper());
      return;
    }
    for (int sign : new int[] {-1, 1}) {
      double side = sign < 0 ? constraint.lower() : constraint.upper();
      if (!Double.isFinite(side)) {
        continue;
      }
      Affine excess = form.plus(-side).times(sign);
      Interval reach = box.range(excess);
      if (reach.upper() <= LARGEST_BIG_M) {
        Affine off = Affine.ONE.minus(constraint.guard());
        row(name, excess.minus(off.times(Math.max(0, reach.upper()))), null, -INFINITY, 0);
      } else {
        Formula product =
            Code.TIMES.of(
                column(constraint.guard(), name.plus("when")), column(excess, name.plus("excess")));
        row(name, Affine.ZERO, product, -INFINITY, 0);
      }
    }
  }

  private int column(Name name, double lower, double upper) {
    columns.add(name);
    return linear.addColumn(0, lower, upper);
  }

  private Formula column(Affine value, Name name) {
    int column = value.isNode() ? value.node(0) : column(name, -INFINITY, INFINITY);
    if (!value.isNode()) {
      equate(column, value, null);
    }
    return new Formula.Column(column);
  }

  private Affine column(Formula value, Name name) {
    int column = column(name, -INFINITY, INFINITY);
    equate(column, Affine.ZERO, value);
    return Affine.of(column);
  }

  private void equate(int column, Affine form, @Nullable Formula formula) {
    row(columns.get(column).plus("def"), form.minus(Affine.of(column)), formula, 0, 0);
  }

  private void row(Name name, Affine form, @Nullable Formula formula, double lower, double upper) {
    int[] terms = IntStream.range(0, form.size()).map(form::node).toArray();
    double[] weights = IntStream.range(0, form.size()).mapToDouble(form::coefficient).toArray();
    int row =
        linear.addRow(new Row(terms, weights, lower - form.constant(), upper - form.constant()));
    rows.add(name);
    if (formula != null) {
      nonlinear.put(row, formula);
    }
  }
}
