package dev.sched.runtime.eval;

import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Mapping;
import dev.sched.runtime.graph.Op;
import java.util.Arrays;
import java.util.IdentityHashMap;

/** Evaluates a graph by walking its nodes. */
public final class Interpreter implements Evaluator {
  private final Graph graph;
  private final IdentityHashMap<Mapping, Mapping.Kernel> kernels = new IdentityHashMap<>();
  private final double[] arguments;
  private final double[] slopes;

  public Interpreter(Graph graph) {
    this.graph = graph;
    int widest = 1;
    for (int node = 0; node < graph.size(); node++) {
      if (graph.op(node) != Op.AFFINE) {
        widest = Math.max(widest, graph.arity(node));
      }
    }
    arguments = new double[widest];
    slopes = new double[widest];
  }

  /** The largest number of operands of a node that is not AFFINE. */
  public int widest() {
    return slopes.length;
  }

  @Override
  public boolean forward(double[] point, double[] values) {
    boolean defined = true;
    for (int node = 0; node < graph.size(); node++) {
      double value =
          graph.op(node) == Op.VARIABLE ? point[graph.variable(node)] : value(node, values);
      values[node] = value;
      defined &= Double.isFinite(value);
    }
    return defined;
  }

  @Override
  public void reverse(double[] values, double[] adjoints, double[] gradient) {
    for (int node = graph.size() - 1; node >= 0; node--) {
      if (graph.op(node) == Op.VARIABLE) {
        gradient[graph.variable(node)] = adjoints[node];
      } else if (adjoints[node] != 0) {
        pull(node, values, adjoints);
      }
    }
  }

  @Override
  public void relax(double[] point, McCormick relaxation) {
    for (int node = 0; node < graph.size(); node++) {
      relaxation.relax(node, point);
    }
  }

  /** Passes one node's adjoint on to its operands. */
  public void pull(int node, double[] values, double[] adjoints) {
    boolean affine = graph.op(node) == Op.AFFINE;
    if (!affine) {
      partials(node, values, slopes);
    }
    for (int position = graph.arity(node) - 1; position >= 0; position--) {
      double slope = affine ? graph.coefficient(node, position) : slopes[position];
      if (slope != 0) {
        adjoints[graph.operand(node, position)] += adjoints[node] * slope;
      }
    }
  }

  /** The value of one node, from the values of its operands. */
  public double value(int node, double[] values) {
    return switch (graph.op(node)) {
      case VARIABLE -> values[node];
      case AFFINE -> sum(node, values);
      case PRODUCT -> operand(node, 0, values) * operand(node, 1, values);
      case QUOTIENT -> operand(node, 0, values) / operand(node, 1, values);
      case FUNCTION -> graph.function(node).value(operand(node, 0, values));
      case POWER -> power(operand(node, 0, values), graph.exponent(node));
      case CURVE -> graph.curve(node).value(operand(node, 0, values));
      case MAX -> operand(node, largest(node, values), values);
      case SELECT -> operand(node, chosen(node, values), values);
      case MAPPING -> kernel(node).value(graph.output(node), gather(node, values));
    };
  }

  /** Writes the derivative of one node by each of its operands. */
  public void partials(int node, double[] values, double[] partials) {
    int arity = graph.arity(node);
    double x = arity == 0 ? 0 : operand(node, 0, values);
    switch (graph.op(node)) {
      case VARIABLE, AFFINE -> {
        for (int position = 0; position < arity; position++) {
          partials[position] = graph.coefficient(node, position);
        }
      }
      case PRODUCT -> {
        partials[0] = operand(node, 1, values);
        partials[1] = x;
      }
      case QUOTIENT -> {
        partials[0] = 1 / operand(node, 1, values);
        partials[1] = -x * partials[0] * partials[0];
      }
      case FUNCTION -> partials[0] = graph.function(node).slope(x);
      case POWER -> partials[0] = graph.exponent(node) * power(x, graph.exponent(node) - 1);
      case CURVE -> {
        Curve curve = graph.curve(node);
        partials[0] = curve.slope(curve.segment(x));
      }
      case MAX, SELECT -> {
        Arrays.fill(partials, 0, arity, 0);
        partials[graph.op(node) == Op.MAX ? largest(node, values) : chosen(node, values)] = 1;
      }
      case MAPPING -> kernel(node).gradient(graph.output(node), gather(node, values), partials);
    }
  }

  private static double power(double x, double exponent) {
    if (exponent == 1) {
      return x;
    }
    return exponent == 2 ? x * x : Math.pow(x, exponent);
  }

  private double operand(int node, int position, double[] values) {
    return values[graph.operand(node, position)];
  }

  private double sum(int node, double[] values) {
    double sum = graph.constant(node);
    int arity = graph.arity(node);
    for (int position = 0; position < arity; position++) {
      sum += graph.coefficient(node, position) * operand(node, position, values);
    }
    return sum;
  }

  private int largest(int node, double[] values) {
    int best = 0;
    for (int position = 1; position < graph.arity(node); position++) {
      double rival = operand(node, position, values);
      if (rival > operand(node, best, values) || Double.isNaN(rival)) {
        best = position;
      }
    }
    return best;
  }

  private int chosen(int node, double[] values) {
    return operand(node, 0, values) > 0.5 ? 1 : 2;
  }

  private double[] gather(int node, double[] values) {
    for (int position = 0; position < graph.arity(node); position++) {
      arguments[position] = operand(node, position, values);
    }
    return arguments;
  }

  private Mapping.Kernel kernel(int node) {
    return kernels.computeIfAbsent(graph.mapping(node), Mapping::kernel);
  }
}
