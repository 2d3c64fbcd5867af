package dev.sched.runtime.memory;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.structure.Rewriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The terms of an objective that are curves of the outputs of linear dynamics, as a
 * Hammerstein-Wiener block makes them, however the model was written.
 *
 * <p>The dynamics are driven by inputs: nodes that depend on the decisions of one step alone. A
 * step's state is made of the nodes that later steps still use.
 */
public final class WienerCosts {
  private static final int MOST_STATES = 48;
  private static final int NONE = -1;
  private static final int MIXED = -2;

  /** The problem without these terms, and without the linear cost of their inputs. */
  public final Problem rest;

  /** The inputs of each step, as sums of nodes of the rest. */
  public final List<List<Affine>> inputs = new ArrayList<>();

  final List<Step> steps = new ArrayList<>();

  private final Graph graph;
  private final int[] firstStage;
  private final int[] lastStage;

  /** The output of which a node is a curve; NONE where there is none below it, or MIXED. */
  private final int[] arguments;

  /** Whether a node is a nonlinear function of some output. */
  private final boolean[] bent;

  /** The objective's weight on each node, once the sums are multiplied out. */
  private final double[] weights;

  /** For each node of the dynamics, the last stage that uses it. */
  private final int[] lastUse;

  private final Affine[] curves;
  private final Map<Wiener, Wiener> functions = new HashMap<>();

  /**
   * One step of the dynamics. A row holds the weights on the states, those on the inputs, and a
   * constant.
   *
   * @param next the rows of the next step's states
   * @param inputCosts the linear cost of each input
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Step(int states, double[][] next, List<Output> outputs, double[] inputCosts) {}

  /** Costs weight * function(row). */
  @SuppressWarnings("ArrayRecordComponent")
  record Output(double[] row, double weight, Wiener function) {}

  private WienerCosts(Problem problem) {
    graph = problem.graph();
    firstStage = new int[graph.size()];
    lastStage = new int[graph.size()];
    arguments = new int[graph.size()];
    bent = new boolean[graph.size()];
    weights = new double[graph.size()];
    lastUse = new int[graph.size()];
    curves = new Affine[graph.size()];
    for (int node = 0; node < graph.size(); node++) {
      if (graph.op(node) == Op.VARIABLE) {
        firstStage[node] = problem.variables().get(graph.variable(node)).stage();
        lastStage[node] = firstStage[node];
        arguments[node] = NONE;
      } else {
        classify(node);
      }
    }
    Affine.Sum others = new Affine.Sum().add(multiplyOut(problem.objective()));
    takeCurves();
    if (!realize(nodesByStage(), others)) {
      steps.clear();
      rest = problem;
      return;
    }
    for (int node = 0; node < weights.length; node++) {
      if (weights[node] != 0) {
        others.addNode(weights[node], node);
      }
    }
    rest = copy(problem, others.build());
  }

  /** Null if there are no such terms, or their dynamics are too large or not linear. */
  public static @Nullable WienerCosts of(Problem problem) {
    WienerCosts costs = new WienerCosts(problem);
    return costs.steps.isEmpty() ? null : costs;
  }

  private void classify(int node) {
    Op op = graph.op(node);
    int first = Integer.MAX_VALUE;
    int last = Integer.MIN_VALUE;
    int argument = NONE;
    boolean others = op == Op.SELECT || op == Op.MAPPING;
    boolean curved = op != Op.AFFINE;
    for (int position = 0, arity = graph.arity(node); position < arity; position++) {
      int operand = graph.operand(node, position);
      first = Math.min(first, firstStage[operand]);
      last = Math.max(last, lastStage[operand]);
      int own = arguments[operand];
      curved |= bent[operand];
      others |= own == NONE || (argument != NONE && own != argument);
      argument = own == NONE ? argument : own;
    }
    firstStage[node] = first;
    lastStage[node] = last;
    bent[node] = curved && argument != NONE;
    if (curved) {
      arguments[node] = argument != NONE && others ? MIXED : argument;
    } else if (graph.arity(node) == 1 && argument >= 0) {
      arguments[node] = argument;
    } else {
      arguments[node] = first < last || hasSumBelow(node) ? node : NONE;
    }
  }

  private boolean hasSumBelow(int node) {
    for (int position = 0; position < graph.arity(node); position++) {
      if (graph.op(graph.operand(node, position)) == Op.AFFINE) {
        return true;
      }
    }
    return false;
  }

  /** Whether a node is a sum to see through. A sum of one step's curves is kept as one input. */
  private boolean isTransparent(int node) {
    if (graph.op(node) != Op.AFFINE) {
      return false;
    }
    if (arguments[node] != NONE || graph.arity(node) < 2 || hasSumBelow(node)) {
      return true;
    }
    for (int position = 0; position < graph.arity(node); position++) {
      if (graph.op(graph.operand(node, position)) != Op.VARIABLE) {
        return firstStage[node] < lastStage[node];
      }
    }
    return true;
  }

  /** Fills in the weights, and returns the constant. */
  private double multiplyOut(Affine objective) {
    double constant = objective.constant();
    for (int term = 0; term < objective.size(); term++) {
      weights[objective.node(term)] = objective.coefficient(term);
    }
    for (int node = weights.length - 1; node >= 0; node--) {
      if (weights[node] != 0 && isTransparent(node)) {
        constant += weights[node] * graph.constant(node);
        for (int position = 0, arity = graph.arity(node); position < arity; position++) {
          weights[graph.operand(node, position)] +=
              weights[node] * graph.coefficient(node, position);
        }
        weights[node] = 0;
      }
    }
    return constant;
  }

  /** Moves the weights of the outputs' curves to those. A maximum is left to its epigraph. */
  private void takeCurves() {
    for (int node = 0; node < weights.length; node++) {
      int argument = arguments[node];
      if (weights[node] != 0 && argument >= 0 && graph.op(node) != Op.MAX) {
        Affine curve = Affine.of(node).times(weights[node]);
        curves[argument] = curves[argument] == null ? curve : curves[argument].plus(curve);
        weights[node] = 0;
      }
    }
  }

  /** The nodes that the outputs depend on, each stage's in falling order. */
  private Map<Integer, List<Integer>> nodesByStage() {
    Map<Integer, List<Integer>> stages = new TreeMap<>();
    Arrays.fill(lastUse, Integer.MIN_VALUE);
    for (int node = lastUse.length - 1; node >= 0; node--) {
      if (curves[node] == null && lastUse[node] == Integer.MIN_VALUE) {
        continue;
      }
      stages.computeIfAbsent(lastStage[node], fresh -> new ArrayList<>()).add(node);
      for (int position = isTransparent(node) ? graph.arity(node) : 0; --position >= 0; ) {
        int operand = graph.operand(node, position);
        lastUse[operand] = Math.max(lastUse[operand], lastStage[node]);
      }
    }
    return stages;
  }

  /** Writes each stage's nodes as rows, and adds the constants of the inputs' costs to the sum. */
  private boolean realize(Map<Integer, List<Integer>> stages, Affine.Sum others) {
    double[][] rows = new double[graph.size()][];
    List<Integer> states = List.of();
    for (Map.Entry<Integer, List<Integer>> stage : stages.entrySet()) {
      List<Integer> nodes = stage.getValue();
      List<Integer> sources = new ArrayList<>(states);
      for (int node : nodes) {
        if (!isTransparent(node)) {
          sources.add(node);
          if (firstStage[node] != lastStage[node]) {
            return false;
          }
        }
      }
      if (states.size() > MOST_STATES || sources.size() == states.size()) {
        return false;
      }
      for (int at = 0; at < sources.size(); at++) {
        rows[sources.get(at)] = new double[sources.size() + 1];
        rows[sources.get(at)][at] = 1;
      }
      double[] costs = takeInputs(sources.subList(states.size(), sources.size()), rows, others);
      List<Integer> next = new ArrayList<>(states);
      next.removeIf(node -> lastUse[node] <= stage.getKey());
      List<Output> outputs = new ArrayList<>();
      for (int at = nodes.size() - 1; at >= 0; at--) {
        int node = nodes.get(at);
        rows[node] = rows[node] != null ? rows[node] : row(node, rows, sources.size());
        if (curves[node] != null) {
          Wiener function = new Wiener(graph, node, curves[node]);
          Wiener known = functions.putIfAbsent(function, function);
          outputs.add(
              new Output(
                  rows[node], curves[node].coefficient(0), known == null ? function : known));
        }
        if (lastUse[node] > stage.getKey()) {
          next.add(node);
        }
      }
      double[][] nextRows = new double[next.size()][];
      Arrays.setAll(nextRows, at -> rows[next.get(at)]);
      steps.add(new Step(states.size(), nextRows, outputs, costs));
      states = next;
    }
    return !steps.isEmpty();
  }

  /** Lists a step's inputs, without their constants, and returns their linear costs. */
  private double[] takeInputs(List<Integer> nodes, double[][] rows, Affine.Sum others) {
    List<Affine> forms = new ArrayList<>();
    double[] costs = new double[nodes.size()];
    for (int node : nodes) {
      Affine form = graph.op(node) == Op.AFFINE ? graph.form(node) : Affine.of(node);
      rows[node][rows[node].length - 1] = form.constant();
      others.add(weights[node] * form.constant());
      costs[forms.size()] = weights[node];
      weights[node] = 0;
      forms.add(form.plus(-form.constant()));
    }
    inputs.add(forms);
    return costs;
  }

  private double[] row(int node, double[][] rows, int sources) {
    double[] row = new double[sources + 1];
    row[sources] = graph.constant(node);
    for (int position = 0, arity = graph.arity(node); position < arity; position++) {
      double[] operand = rows[graph.operand(node, position)];
      double factor = graph.coefficient(node, position);
      for (int at = 0; at <= sources; at++) {
        row[at] += factor * operand[at];
      }
    }
    return row;
  }

  private Problem copy(Problem problem, Affine objective) {
    List<Affine> needed = new ArrayList<>(List.of(objective));
    inputs.forEach(needed::addAll);
    Rewriter copy = new Rewriter(problem);
    copy.copy(needed);
    inputs.forEach(forms -> forms.replaceAll(copy::translate));
    return copy.builder.minimize(copy.translate(objective));
  }
}
