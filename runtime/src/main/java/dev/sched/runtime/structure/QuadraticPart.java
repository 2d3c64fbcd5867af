package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Bases;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Expansion;
import dev.sched.runtime.bounds.Expansion.Expanded;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Rounding;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * An objective with the states of its linear dynamics multiplied out. Within the error it is
 *
 * <pre>rest + leaves' matrix leaves - sum of borrowed(z) * z^2.</pre>
 *
 * Squares and products of states go into the matrix whole. Any other function of a state lends it
 * the curvature that it has throughout.
 */
public final class QuadraticPart {
  private static final double FADE = 1e-11;
  private static final int MOST_TERMS = 1000;
  private static final long MOST_ENTRIES = 10_000_000;
  private static final double MOST_WORK = 2e9;

  private final Graph graph;
  private final Bases bases;
  private final Box box;
  private final Expansion expansion;
  private final Band matrix = new Band();
  private final List<Integer> leaves = new ArrayList<>();
  private final int[] indexOf;
  private final double[] linear;
  private final double[] squared;
  private final Map<Integer, Double> products = new HashMap<>();
  private final Map<Integer, Double> borrowed = new TreeMap<>();
  private final BitSet factors = new BitSet();
  private double constant;
  private double error;
  private double work;
  private int nested;

  private QuadraticPart(Propagator propagator, Box box) {
    this.box = box;
    graph = propagator.problem().graph();
    bases = propagator.bases();
    expansion = new Expansion(graph, bases, box, FADE, MOST_TERMS);
    indexOf = new int[graph.size()];
    Arrays.fill(indexOf, -1);
    linear = new double[graph.size()];
    squared = new double[graph.size()];
  }

  /**
   * The objective on the box; null if it has no such terms, if their memory is too long to multiply
   * out, or if a leaf has no bounds.
   */
  public static @Nullable QuadraticPart of(Propagator propagator, Box box, Control control) {
    QuadraticPart part = new QuadraticPart(propagator, box);
    Affine objective = propagator.problem().objective();
    part.sort(objective);
    boolean done = part.nested > 1 && part.expand(control);
    double allowed = 1e-7 * Math.max(1, box.range(objective).width());
    return done && part.error < Math.min(allowed, Double.MAX_VALUE) ? part : null;
  }

  public Band matrix() {
    return matrix;
  }

  /** The node of each row of the matrix. */
  public List<Integer> leaves() {
    return leaves;
  }

  public Affine rest() {
    Affine.Sum sum = new Affine.Sum().add(constant);
    for (int node = 0; node < linear.length; node++) {
      if (linear[node] != 0) {
        sum.addNode(linear[node], node);
      }
    }
    return sum.build();
  }

  public Map<Integer, Double> borrowed() {
    return borrowed;
  }

  public double error() {
    return error;
  }

  private void sort(Affine objective) {
    constant = objective.constant();
    Map<Integer, List<Integer>> curvesByState = new TreeMap<>();
    for (int term = 0; term < objective.size(); term++) {
      int node = objective.node(term);
      double weight = objective.coefficient(term);
      int first = graph.arity(node) > 0 ? graph.operand(node, 0) : node;
      if (graph.op(node) == Op.POWER && graph.exponent(node) == 2 && isNested(first)) {
        squared[first] += weight;
        nested++;
      } else if (graph.op(node) == Op.PRODUCT
          && !bases.isCurve(node)
          && (isFactor(first) || isFactor(graph.operand(node, 1)))) {
        products.put(node, weight);
        factors.set(first);
        factors.set(graph.operand(node, 1));
        nested += isNested(first) && isNested(graph.operand(node, 1)) ? 1 : 0;
      } else {
        linear[node] += weight;
        if (bases.isCurve(node) && isNested(bases.of(node))) {
          curvesByState.computeIfAbsent(bases.of(node), x -> new ArrayList<>()).add(node);
        }
      }
    }
    curvesByState.forEach(this::borrow);
  }

  private boolean isNested(int node) {
    return isNested(graph, bases, node);
  }

  private boolean isFactor(int node) {
    return isNested(node) || bases.isCurve(node);
  }

  /** Whether the node is a state that is driven by other states or by curves. */
  static boolean isNested(Graph graph, Bases bases, int node) {
    boolean state = bases.isState(node);
    for (int position = 0; state && position < graph.arity(node); position++) {
      int operand = graph.operand(node, position);
      if (graph.op(operand) == Op.AFFINE || bases.isCurve(operand)) {
        return true;
      }
    }
    return false;
  }

  /** Leaves the state's curves, with its square, as flat as they can be without bending over. */
  private void borrow(int state, List<Integer> curves) {
    Affine.Sum function = new Affine.Sum();
    curves.forEach(curve -> function.addNode(linear[curve], curve));
    Interval curvature =
        Curvature.enclose(graph, state, function.build(), box.get(state))
            .curvature()
            .plus(2 * squared[state]);
    // Any weight is exact. Few digits let steps that differ only in price share one curve.
    double scale = linear[curves.get(0)];
    double share = curvature.isEmpty() ? 0 : curvature.clamp(0) / 2 / scale;
    double weight = scale * Double.longBitsToDouble(Double.doubleToLongBits(share) & (-1L << 46));
    if (weight != squared[state]) {
      borrowed.put(state, weight - squared[state]);
    }
    squared[state] = weight;
    nested += weight == 0 ? 0 : 1;
  }

  private boolean expand(Control control) {
    Map<Integer, Expanded> kept = new HashMap<>();
    for (int node = 0; node < graph.size(); node++) {
      if (expansion.isState(node)) {
        expansion.visit(node);
        if (linear[node] != 0 || squared[node] != 0 || factors.get(node)) {
          Expanded state = expansion.expanded(node);
          addLinear(linear[node], state.form());
          error += linear[node] == 0 ? 0 : Math.abs(linear[node]) * state.error();
          linear[node] = 0;
          addProduct(squared[node], state, state);
          if (factors.get(node)) {
            kept.put(node, state);
          }
        }
        expansion.release(node);
      } else if (graph.op(node) == Op.PRODUCT && products.containsKey(node)) {
        addProduct(
            products.get(node),
            kept.computeIfAbsent(graph.operand(node, 0), QuadraticPart::leaf),
            kept.computeIfAbsent(graph.operand(node, 1), QuadraticPart::leaf));
      }
      if (work > MOST_WORK
          || matrix.entries() > MOST_ENTRIES
          || (node % 1024 == 0 && control.shouldStop())) {
        return false;
      }
    }
    return matrix.size() > 0;
  }

  private static Expanded leaf(int node) {
    return new Expanded(Affine.of(node), 0);
  }

  private void addLinear(double weight, Affine form) {
    constant += weight * form.constant();
    for (int term = 0; weight != 0 && term < form.size(); term++) {
      linear[form.node(term)] += weight * form.coefficient(term);
    }
  }

  private void addProduct(double weight, Expanded left, Expanded right) {
    if (weight == 0) {
      return;
    }
    Affine a = left.form();
    Affine b = right.form();
    addLinear(weight * a.constant(), b);
    addLinear(weight * b.constant(), a.plus(-a.constant()));
    int[] rows = indices(a);
    int[] columns = indices(b);
    boolean square = a.equals(b);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < (square ? i + 1 : columns.length); j++) {
        double share = square || rows[i] == columns[j] ? 1 : 0.5;
        matrix.add(rows[i], columns[j], share * weight * a.coefficient(i) * b.coefficient(j));
      }
    }
    work += (double) rows.length * columns.length;
    double sizeA = magnitude(a) + left.error();
    double sizeB = magnitude(b) + right.error();
    double rounding = MOST_TERMS * Rounding.EPSILON * sizeA * sizeB;
    error += Math.abs(weight) * (left.error() * sizeB + right.error() * sizeA + rounding);
  }

  private int[] indices(Affine form) {
    int[] indices = new int[form.size()];
    for (int term = 0; term < indices.length; term++) {
      int node = form.node(term);
      if (indexOf[node] < 0) {
        indexOf[node] = leaves.size();
        leaves.add(node);
      }
      indices[term] = indexOf[node];
    }
    return indices;
  }

  private double magnitude(Affine form) {
    double sum = Math.abs(form.constant());
    for (int term = 0; term < form.size(); term++) {
      sum += Math.abs(form.coefficient(term)) * box.get(form.node(term)).magnitude();
    }
    return sum;
  }
}
