package dev.sched.runtime.local;

import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.interval.Power;
import java.util.Arrays;

/** The graph at the current iterate: values, first and second derivatives, with smooth kinks. */
final class SmoothModel {
  private static final double DIFFERENCE_STEP = 1e-7;

  final Structure structure;
  final Region region;
  final Kinks kinks;
  final double[] values;
  final double[] adjoints;

  /** The derivative along each edge. */
  final double[] slopes;

  /** How far each node moves when the unknowns move by their own scales; 0 if it cannot. */
  final double[] scales;

  /** Whether scales follow the size of the values, and not the width of the bounds. */
  boolean closeUp;

  private final Graph graph;
  private final Interpreter interpreter;
  private final double[] partials;

  SmoothModel(Structure structure) {
    this.structure = structure;
    graph = structure.graph;
    region = new Region(structure);
    kinks = new Kinks(structure);
    interpreter = new Interpreter(graph);
    values = new double[graph.size()];
    adjoints = new double[graph.size()];
    scales = new double[graph.size()];
    slopes = new double[graph.edges()];
    partials = new double[interpreter.widest()];
  }

  /** Evaluates the graph as it stands, kinks and all. Returns whether every node is defined. */
  boolean load(double[] point) {
    return interpreter.forward(point, values);
  }

  /** Copies the variables out. */
  void store(double[] point) {
    for (int node : structure.unknowns) {
      if (graph.op(node) == Op.VARIABLE) {
        point[graph.variable(node)] = values[node];
      }
    }
  }

  /** Recomputes what depends on the unknowns. An undefined node becomes 0, and gives false. */
  boolean forward() {
    boolean defined = true;
    for (int node : structure.computed) {
      if (region.moving[node]) {
        double value =
            structure.isKink(node) ? kinks.value(node, values) : interpreter.value(node, values);
        defined &= Double.isFinite(value);
        values[node] = Double.isFinite(value) ? value : 0;
      }
    }
    return defined;
  }

  /** Gives each unknown a scale that is a power of two, so that scaling is exact. */
  void scaleUnknowns() {
    double widest = closeUp ? 1 : 1e3;
    for (int node : structure.unknowns) {
      double size = Math.max(1, Math.abs(values[node]));
      double width = region.upper[node] - region.lower[node];
      double scale = Math.scalb(1.0, Math.getExponent(width <= widest * size ? width : size));
      scales[node] = region.moving[node] ? scale : 0;
    }
  }

  /** Computes the slopes, taking 0 for one that is not finite, and the scales of the nodes. */
  void differentiate() {
    for (int node : structure.computed) {
      boolean affine = graph.op(node) == Op.AFFINE;
      boolean moving = region.moving[node];
      if (moving && structure.isKink(node)) {
        kinks.partials(node, values, partials);
      } else if (moving && !affine) {
        interpreter.partials(node, values, partials);
      }
      double scale = 0;
      int edge = structure.firstEdge[node];
      for (int position = 0; position < graph.arity(node); position++) {
        double slope = affine ? graph.coefficient(node, position) : moving ? partials[position] : 0;
        slopes[edge + position] = Double.isFinite(slope) ? slope : 0;
        scale =
            Math.max(
                scale, Math.abs(slopes[edge + position]) * scales[graph.operand(node, position)]);
      }
      scales[node] = scale < 1e-100 ? 0 : scale;
    }
  }

  /** The size of the form's steepest term, on the scales of its nodes. */
  double steepness(Affine form) {
    double steepest = 0;
    for (int term = 0; term < form.size(); term++) {
      steepest = Math.max(steepest, Math.abs(form.coefficient(term)) * scales[form.node(term)]);
    }
    return steepest;
  }

  /** Computes the adjoints of the weighted objective plus the weighted rows. */
  void reverse(double objectiveWeight, double[] rowWeights) {
    Arrays.fill(adjoints, 0);
    seed(structure.problem.objective(), objectiveWeight);
    for (int row = 0; row < rowWeights.length; row++) {
      if (rowWeights[row] != 0) {
        seed(structure.rows[row], rowWeights[row]);
      }
    }
    for (int at = structure.computed.length - 1; at >= 0; at--) {
      int node = structure.computed[at];
      double adjoint = adjoints[node];
      int edge = structure.firstEdge[node];
      for (int position = graph.arity(node) - 1; position >= 0 && adjoint != 0; position--) {
        adjoints[graph.operand(node, position)] += adjoint * slopes[edge + position];
      }
    }
  }

  /** Writes the second derivatives of a node by one operand and each of the later ones. */
  void curvatures(int node, int position, double[] row) {
    double x = values[graph.operand(node, 0)];
    switch (graph.op(node)) {
      case PRODUCT -> {
        row[0] = 0;
        row[1] = position == 0 ? 1 : 0;
      }
      case QUOTIENT -> {
        double y = values[graph.operand(node, 1)];
        row[0] = 0;
        row[1] = position == 0 ? -1 / (y * y) : 2 * x / (y * y * y);
      }
      case FUNCTION -> row[0] = graph.function(node).curvature(x);
      case POWER -> row[0] = new Power(graph.exponent(node)).curvature(x);
      case CURVE -> row[0] = kinks.curvature(node, values);
      case MAX -> {
        row[0] = kinks.curvature(node, values);
        row[1] = position == 0 ? -row[0] : row[0];
      }
      default -> differences(node, position, row);
    }
  }

  private void differences(int node, int position, double[] row) {
    int operand = graph.operand(node, position);
    double before = values[operand];
    values[operand] += DIFFERENCE_STEP * Math.max(scales[operand], 1e-2 * Math.abs(before));
    double step = values[operand] - before;
    interpreter.partials(node, values, partials);
    values[operand] = before;
    int copies = 0;
    for (int other = 0; other < graph.arity(node); other++) {
      copies += graph.operand(node, other) == operand ? 1 : 0;
    }
    for (int other = position; other < graph.arity(node); other++) {
      row[other] = (partials[other] - slopes[structure.firstEdge[node] + other]) / (step * copies);
    }
  }

  private void seed(Affine form, double weight) {
    for (int term = 0; term < form.size(); term++) {
      adjoints[form.node(term)] += weight * form.coefficient(term);
    }
  }
}
