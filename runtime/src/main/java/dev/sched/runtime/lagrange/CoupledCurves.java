package dev.sched.runtime.lagrange;

import dev.sched.runtime.bounds.Arcs;
import dev.sched.runtime.bounds.Bases;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Operations;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.bounds.Tape;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.lagrange.Forest.Link;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.structure.Band;
import dev.sched.runtime.structure.QuadraticPart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A problem in which each variable traces a curve, and the curves meet only in a quadratic form and
 * a few linear rows. Its objective is
 *
 * <pre>constant + costs . x + sum of squares(i) w(i)^2 + the links of a forest + w' convex w,</pre>
 *
 * where x holds the coordinates of all curves, and w those that are leaves of the quadratic form.
 */
public final class CoupledCurves {
  /** Each binding row adds a point to the mix, and an equation always binds. */
  private static final int MOST_ROWS = 64;

  private static final int ROWS_PER_EQUATION = 4;

  /** Beyond this share of the separable terms' range, the convex part is no mere correction. */
  private static final double MOST_CONVEX_SHARE = 0.1;

  /** For each variable, its curve: the variable itself, then its other coordinates. */
  final Tape[] tapes;

  /** Where each variable's coordinates start, and last, how many there are. */
  final int[] starts;

  final Interval[] domains;
  final boolean[] whole;
  final double[] costs;
  final double[] squares;
  final double constant;

  /** One-sided: each is at least its lower bound. */
  final List<Row> rows = new ArrayList<>();

  /** The coordinate and the variable of each leaf. */
  final int[] leaves;

  final int[] owners;
  final List<Link> links;
  final Band convex;
  private final double convexShare;

  private CoupledCurves(
      Propagator propagator,
      Box box,
      QuadraticPart part,
      List<Affine> forms,
      List<Set<Integer>> nodesByVariable) {
    Problem problem = propagator.problem();
    int variables = nodesByVariable.size();
    tapes = new Tape[variables];
    starts = new int[variables + 1];
    domains = new Interval[variables];
    whole = new boolean[variables];
    Map<Tape, Tape> shared = new HashMap<>();
    int[] coordinateOf = new int[box.size()];
    for (int i = 0; i < variables; i++) {
      int[] nodes = nodesByVariable.get(i).stream().mapToInt(x -> x).toArray();
      tapes[i] = shared.computeIfAbsent(new Tape(problem.graph(), nodes[0], nodes), tape -> tape);
      starts[i + 1] = starts[i] + nodes.length;
      domains[i] = box.get(nodes[0]);
      whole[i] = problem.variables().get(i).isWhole();
      for (int k = 0; k < nodes.length; k++) {
        coordinateOf[nodes[k]] = starts[i] + k;
      }
    }
    Affine rest = part.rest();
    constant = rest.constant() - part.error();
    costs = new double[starts[variables]];
    for (int term = 0; term < rest.size(); term++) {
      costs[coordinateOf[rest.node(term)]] = rest.coefficient(term);
    }
    forms.forEach(form -> rows.add(row(form, coordinateOf)));
    leaves = part.leaves().stream().mapToInt(leaf -> coordinateOf[leaf]).toArray();
    owners = part.leaves().stream().mapToInt(leaf -> owner(propagator, leaf)).toArray();
    double[] scales = part.leaves().stream().mapToDouble(x -> box.width(x) + 1e-9).toArray();
    links = Forest.of(part.matrix(), scales, owners, variables);
    Band others = part.matrix().copy();
    links.forEach(link -> others.add(link.leaf(), link.parentLeaf(), -link.entry()));
    convex = others.convexPart(scales);
    squares = new double[costs.length];
    double taken = 0;
    double all = 0;
    for (int term = 0; term < rest.size(); term++) {
      all += Math.abs(rest.coefficient(term)) * box.width(rest.node(term));
    }
    for (int i = 0; i < leaves.length; i++) {
      squares[leaves[i]] = others.get(i, i) - convex.get(i, i);
      taken += convex.get(i, i) * scales[i] * scales[i];
      all += Math.abs(others.get(i, i)) * scales[i] * scales[i];
    }
    convexShare = taken / all;
  }

  /** The propagator's problem in this form; null if it is not, or is coupled too strongly. */
  public static @Nullable CoupledCurves of(Propagator propagator, Box box, QuadraticPart part) {
    Problem problem = propagator.problem();
    List<Integer> used = new ArrayList<>(part.leaves());
    addNodes(part.rest(), used);
    List<Affine> rows = rows(propagator);
    if (rows == null) {
      return null;
    }
    rows.forEach(row -> addNodes(row, used));
    for (int node = 0; node < box.size(); node++) {
      if (problem.graph().op(node) == Op.VARIABLE || Operations.isPartial(problem.graph(), node)) {
        used.add(node);
      }
    }
    if (!part.borrowed().isEmpty()
        || used.stream()
            .anyMatch(node -> owner(propagator, node) < 0 || !box.get(node).isBounded())) {
      return null;
    }
    List<Set<Integer>> nodes = new ArrayList<>();
    problem.variables().forEach(variable -> nodes.add(new TreeSet<>()));
    used.forEach(node -> nodes.get(owner(propagator, node)).add(node));
    CoupledCurves curves = new CoupledCurves(propagator, box, part, rows, nodes);
    return curves.convexShare <= MOST_CONVEX_SHARE && curves.isDefinedThroughout() ? curves : null;
  }

  private boolean isDefinedThroughout() {
    Arcs arcs = new Arcs();
    for (int i = 0; i < tapes.length; i++) {
      if (!arcs.of(tapes[i], domains[i]).isBounded()
          || !Arrays.stream(tapes[i].values(domains[i].lower())).allMatch(Double::isFinite)
          || !Arrays.stream(tapes[i].values(domains[i].upper())).allMatch(Double::isFinite)) {
        return false;
      }
    }
    return true;
  }

  private static int owner(Propagator propagator, int node) {
    Bases bases = propagator.bases();
    Graph graph = propagator.problem().graph();
    return graph.op(bases.of(node)) == Op.VARIABLE ? graph.variable(bases.of(node)) : -1;
  }

  private static void addNodes(Affine form, List<Integer> nodes) {
    for (int term = 0; term < form.size(); term++) {
      nodes.add(form.node(term));
    }
  }

  /** The constraints as forms that must not be negative, without states; null if too many. */
  private static @Nullable List<Affine> rows(Propagator propagator) {
    Graph graph = propagator.problem().graph();
    List<Affine> rows = new ArrayList<>();
    int count = 0;
    for (Constraint constraint : propagator.problem().constraints()) {
      Affine form = constraint.form();
      if (!constraint.isGuarded() && form.size() == 1 && graph.op(form.node(0)) == Op.VARIABLE) {
        continue;
      }
      count += constraint.lower() == constraint.upper() ? ROWS_PER_EQUATION : 1;
      if (constraint.isGuarded() || count > MOST_ROWS) {
        return null;
      }
      form = withoutStates(propagator, form);
      if (Double.isFinite(constraint.lower())) {
        rows.add(form.plus(-constraint.lower()));
      }
      if (Double.isFinite(constraint.upper())) {
        rows.add(form.times(-1).plus(constraint.upper()));
      }
    }
    return rows;
  }

  /** Substitutes the sums of several variables' terms, from the last node to the first. */
  private static Affine withoutStates(Propagator propagator, Affine form) {
    Graph graph = propagator.problem().graph();
    NavigableMap<Integer, Double> weights = new TreeMap<>();
    Affine.Sum sum = new Affine.Sum();
    for (int term = 0; term < form.size(); term++) {
      weights.put(form.node(term), form.coefficient(term));
    }
    while (!weights.isEmpty()) {
      int node = weights.lastKey();
      double weight = Objects.requireNonNull(weights.remove(node));
      if (graph.op(node) == Op.AFFINE && !propagator.bases().isJoin(node)) {
        sum.add(weight * graph.constant(node));
        for (int i = 0; i < graph.arity(node); i++) {
          weights.merge(graph.operand(node, i), weight * graph.coefficient(node, i), Double::sum);
        }
      } else {
        sum.addNode(weight, node);
      }
    }
    return sum.build();
  }

  private static Row row(Affine form, int[] coordinateOf) {
    int[] columns = new int[form.size()];
    double[] values = new double[form.size()];
    for (int term = 0; term < columns.length; term++) {
      columns[term] = coordinateOf[form.node(term)];
      values[term] = form.coefficient(term);
    }
    return new Row(columns, values, -form.constant(), Double.POSITIVE_INFINITY);
  }

  int variables() {
    return tapes.length;
  }

  /** All coordinates, given the variables. */
  double[] coordinates(double[] point) {
    double[] coordinates = new double[costs.length];
    for (int i = 0; i < point.length; i++) {
      System.arraycopy(tapes[i].values(point[i]), 0, coordinates, starts[i], tapes[i].outputs());
    }
    return coordinates;
  }

  /** The objective without its convex part. */
  double treeValue(double[] x) {
    double sum = constant;
    for (int k = 0; k < x.length; k++) {
      sum += (costs[k] + squares[k] * x[k]) * x[k];
    }
    for (Link link : links) {
      sum += 2 * link.entry() * x[leaves[link.leaf()]] * x[leaves[link.parentLeaf()]];
    }
    return sum;
  }
}
