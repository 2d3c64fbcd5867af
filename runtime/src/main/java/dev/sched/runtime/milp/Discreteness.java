package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Which nodes take only a few values, or can be spelled in a few binaries. */
final class Discreteness {
  /** Past this many values, spatial branching is the better way to treat an integer. */
  static final int MOST_VALUES = 128;

  private static final int MOST_DIGITS = 512;
  private static final int CONTINUOUS = MOST_DIGITS + 1;
  private static final double[] TOO_MANY = new double[MOST_VALUES + 1];

  private final Problem problem;
  private final Graph graph;
  private final Choices choices;
  private final int[] sizes;
  private final Map<Integer, double[]> values = new HashMap<>();

  Discreteness(Problem problem, Choices choices) {
    this.problem = problem;
    this.graph = problem.graph();
    this.choices = choices;
    this.sizes = new int[graph.size()];
    for (int node = 0; node < sizes.length; node++) {
      sizes[node] = measure(node);
    }
  }

  /** Whether the node's values can be listed. */
  boolean isFew(int node) {
    return sizes[node] < CONTINUOUS && values(node).length <= MOST_VALUES;
  }

  /** Whether the node is affine in nodes whose values can be listed. */
  boolean isFactor(int node) {
    if (sizes[node] >= CONTINUOUS || graph.op(node) != Op.AFFINE) {
      return isFew(node);
    }
    return IntStream.range(0, graph.arity(node)).allMatch(at -> isFactor(graph.operand(node, at)));
  }

  /** About how many binaries it takes to spell a factor. */
  int size(int node) {
    return sizes[node];
  }

  /** For a node of few values, a list that holds them all, ascending. */
  double[] values(int node) {
    double[] known = values.get(node);
    if (known == null) {
      known = list(node);
      values.put(node, known);
    }
    return known;
  }

  /** The function of a node that has one operand. */
  static DoubleUnaryOperator function(Graph graph, int node) {
    return switch (graph.op(node)) {
      case FUNCTION -> graph.function(node)::value;
      case CURVE -> graph.curve(node)::value;
      default -> x -> Math.pow(x, graph.exponent(node));
    };
  }

  private int measure(int node) {
    if (graph.op(node) == Op.VARIABLE) {
      Variable variable = problem.variables().get(graph.variable(node));
      double span = Math.max(1, Math.floor(variable.upper()) - Math.ceil(variable.lower()));
      return variable.isWhole() && span < MOST_VALUES ? 1 + Math.getExponent(span) : CONTINUOUS;
    }
    int size = graph.op(node) == Op.MAPPING ? CONTINUOUS : 1;
    for (int at = 0; at < graph.arity(node) && size < CONTINUOUS; at++) {
      boolean condition = at == 0 && graph.op(node) == Op.SELECT;
      size += condition ? 1 : sizes[graph.operand(node, at)];
    }
    return Math.min(size, CONTINUOUS);
  }

  private double[] list(int node) {
    return switch (graph.op(node)) {
      case VARIABLE -> {
        Variable variable = problem.variables().get(graph.variable(node));
        yield DoubleStream.iterate(
                Math.ceil(variable.lower()) + 0.0, x -> x <= variable.upper(), x -> x + 1)
            .limit(MOST_VALUES + 1)
            .toArray();
      }
      case AFFINE -> sums(node);
      case PRODUCT -> pairs(operand(node, 0), operand(node, 1), (a, b) -> a * b);
      case QUOTIENT -> pairs(operand(node, 0), operand(node, 1), (a, b) -> a / b);
      case FUNCTION, POWER, CURVE -> {
        DoubleUnaryOperator function = function(graph, node);
        yield pairs(operand(node, 0), new double[1], (a, unused) -> function.applyAsDouble(a));
      }
      case MAX -> union(node, 0);
      case SELECT -> union(node, 1);
      case MAPPING -> TOO_MANY;
    };
  }

  private double[] operand(int node, int position) {
    return values(graph.operand(node, position));
  }

  private double[] union(int node, int first) {
    return distinct(
        IntStream.range(first, graph.arity(node))
            .mapToObj(at -> operand(node, at))
            .flatMapToDouble(
                list ->
                    list.length > MOST_VALUES
                        ? IntStream.range(0, list.length).asDoubleStream()
                        : Arrays.stream(list)));
  }

  /** The binaries of one choice exclude each other, so a match has one value per arm. */
  private double[] sums(int node) {
    double[] sums = {graph.constant(node)};
    Map<Choice, double[]> arms = new LinkedHashMap<>();
    for (int at = 0; at < graph.arity(node); at++) {
      int operand = graph.operand(node, at);
      double coefficient = graph.coefficient(node, at);
      if (graph.op(operand) == Op.VARIABLE
          && Choices.isBinary(problem.variables().get(graph.variable(operand)))) {
        Choice choice = choices.of(graph.variable(operand));
        double[] arm = arms.computeIfAbsent(choice, key -> new double[key.options()]);
        arm[choice.optionOf(graph.variable(operand))] = coefficient;
      } else {
        sums = pairs(sums, values(operand), (a, b) -> sum(a, coefficient * b));
      }
    }
    for (double[] arm : arms.values()) {
      sums = pairs(sums, arm, Discreteness::sum);
    }
    return sums;
  }

  private static double sum(double a, double b) {
    return Math.abs(a + b) <= 4 * Math.ulp(a) ? 0 : a + b;
  }

  private static double[] pairs(double[] left, double[] right, DoubleBinaryOperator operation) {
    if (left.length > MOST_VALUES || right.length > MOST_VALUES) {
      return TOO_MANY;
    }
    return distinct(
        Arrays.stream(left)
            .flatMap(a -> Arrays.stream(right).map(b -> operation.applyAsDouble(a, b))));
  }

  private static double[] distinct(DoubleStream stream) {
    double[] sorted = stream.filter(Double::isFinite).sorted().toArray();
    int kept = 0;
    for (double value : sorted) {
      if (kept == 0 || value - sorted[kept - 1] > 8 * Math.ulp(value)) {
        sorted[kept++] = value;
      }
    }
    return kept > MOST_VALUES ? TOO_MANY : Arrays.copyOf(sorted, kept);
  }
}
