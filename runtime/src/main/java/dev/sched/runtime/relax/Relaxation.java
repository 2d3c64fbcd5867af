package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Arc;
import dev.sched.runtime.bounds.Arcs;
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
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.relax.SelectTerm.Branches;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.structure.CurveGroup;
import dev.sched.runtime.structure.ModeRanges;
import dev.sched.runtime.structure.Pressure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem in normal form as a linear program with one column for each node: the rows that always
 * hold, and the terms that give cuts for the rest. Safe across threads.
 */
public final class Relaxation {
  private static final int MOST_HULL_OUTPUTS = 6;

  private static final double MOST_PROBING_WORK = 3e7;

  private final Propagator propagator;
  private final Graph graph;
  private final Box root;
  private final Pressure pressure;
  private final List<Row> rows = new ArrayList<>();
  private final List<Term> terms = new ArrayList<>();
  private final BitSet conditions = new BitSet();

  /** The nodes that a hull stands in for. */
  private final BitSet covered = new BitSet();

  private record Output(RelaxableMapping mapping, int index) {}

  /** The relaxation of the propagator's problem, for the root box and every box within it. */
  public Relaxation(Propagator propagator, Box root, Control control) {
    this.propagator = propagator;
    this.root = root;
    Problem problem = propagator.problem();
    graph = problem.graph();
    pressure = new Pressure(problem, root);
    problem.constraints().forEach(this::addConstraint);
    Arcs arcs = new Arcs();
    ModeRanges modes = new ModeRanges(problem, root);
    CurveGroup.all(propagator).forEach(group -> addHull(group, arcs, modes));
    Map<Output, List<Integer>> mapped = new LinkedHashMap<>();
    Map<Integer, List<Integer>> selects = new LinkedHashMap<>();
    for (int node = covered.nextClearBit(0); node < graph.size(); ) {
      if (graph.op(node) == Op.SELECT) {
        selects.computeIfAbsent(graph.operand(node, 0), x -> new ArrayList<>()).add(node);
      } else if (graph.op(node) == Op.MAPPING
          && graph.mapping(node) instanceof RelaxableMapping m) {
        mapped.computeIfAbsent(new Output(m, graph.output(node)), x -> new ArrayList<>()).add(node);
      } else {
        addNode(node);
      }
      node = covered.nextClearBit(node + 1);
    }
    mapped.forEach((output, nodes) -> addMapped(output, nodes, control));
    boolean probing = (double) selects.size() * graph.size() < MOST_PROBING_WORK;
    selects.forEach(
        (condition, nodes) -> addSelects(condition, nodes, probing && !control.shouldStop()));
    terms.addAll(ImpliedTerms.of(problem));
    terms.addAll(SwitchedMappings.terms(propagator, root, pressure, control));
  }

  public List<Row> rows() {
    return rows;
  }

  public List<Term> terms() {
    return terms;
  }

  public Pressure pressure() {
    return pressure;
  }

  /** Whether the node takes only whole values, by its kind or because it is a condition. */
  public boolean isWhole(int node) {
    return conditions.get(node) || propagator.incidence().isWhole(node);
  }

  /** Whether the node is a guard or the condition of a choice, and so is 0 or 1. */
  public boolean isCondition(int node) {
    return conditions.get(node);
  }

  private void addConstraint(Constraint constraint) {
    Affine form = constraint.form();
    if (!constraint.isGuarded()) {
      if (form.size() > 1) { // the box holds a plain bound
        rows.add(row(form, constraint.lower(), constraint.upper()));
      }
      return;
    }
    int guard = constraint.guard().node(0);
    conditions.set(guard);
    if (Double.isFinite(constraint.lower())) {
      terms.add(new GuardTerm(guard, form, constraint.lower()));
    }
    if (Double.isFinite(constraint.upper())) {
      terms.add(new GuardTerm(guard, form.times(-1), -constraint.upper()));
    }
  }

  /** lower <= form <= upper as a row over nodes. */
  public static Row row(Affine form, double lower, double upper) {
    int[] columns = new int[form.size()];
    double[] values = new double[form.size()];
    for (int term = 0; term < columns.length; term++) {
      columns[term] = form.node(term);
      values[term] = form.coefficient(term);
    }
    Interval sides = new Interval(lower, upper).plus(-form.constant());
    return new Row(columns, values, sides.lower(), sides.upper());
  }

  private void addHull(CurveGroup group, Arcs arcs, ModeRanges modes) {
    int[] nodes = group.coordinates();
    Switches switches = new Switches(group.base(), modes.of(group.base()), root);
    long bends = group.members().stream().filter(node -> graph.op(node) != Op.AFFINE).count();
    boolean elementary =
        bends == 1 && group.members().stream().allMatch(node -> graph.op(node) != Op.PRODUCT);
    boolean bounded = Arrays.stream(nodes).allMatch(node -> root.get(node).isBounded());
    if (!bounded || nodes.length == 1 || (elementary && switches.size() == 0)) {
      return;
    }
    Interval domain = root.get(group.base());
    boolean whole = propagator.incidence().isWhole(group.base());
    for (int from = 1; from < nodes.length; from += MOST_HULL_OUTPUTS) {
      int[] part =
          Arrays.copyOfRange(nodes, from - 1, Math.min(nodes.length, from + MOST_HULL_OUTPUTS));
      part[0] = group.base();
      Arc arc = arcs.of(new Tape(graph, part[0], part), domain);
      if (!arc.isBounded()) {
        return;
      }
      terms.add(new HullTerm(arc, part, whole, switches));
    }
    for (int node : group.members()) {
      // An output that is a plain function of the base or of another output keeps its envelope.
      boolean plain =
          group.outputs().contains(node)
              && IntStream.range(0, graph.arity(node))
                  .map(position -> graph.operand(node, position))
                  .allMatch(x -> !propagator.bases().isCurve(x) || group.outputs().contains(x));
      covered.set(node, !plain);
    }
  }

  private void addNode(int node) {
    int[] operands = operands(node);
    switch (graph.op(node)) {
      case AFFINE -> rows.add(row(graph.form(node).minus(Affine.of(node)), 0, 0));
      case PRODUCT -> terms.add(new ProductTerm(node, operands[0], operands[1], false));
      case QUOTIENT -> terms.add(new ProductTerm(operands[0], node, operands[1], true));
      case FUNCTION, POWER -> {
        boolean whole = propagator.incidence().isWhole(operands[0]);
        terms.add(new FunctionTerm(node, Operations.univariate(graph, node), operands[0], whole));
      }
      case CURVE -> terms.add(new PolylineTerm(node, graph.curve(node), operands[0]));
      case MAX -> {
        for (int operand : operands) {
          rows.add(row(Affine.of(node).minus(Affine.of(operand)), 0, Double.POSITIVE_INFINITY));
        }
        terms.add(new MaxTerm(node, operands));
      }
      default -> {}
    }
  }

  private void addMapped(Output output, List<Integer> nodes, Control control) {
    double[] lower = new double[output.mapping.inputs()];
    double[] upper = new double[lower.length];
    for (int input = 0; input < lower.length; input++) {
      Interval range = Interval.EMPTY;
      for (int node : nodes) {
        range = range.hull(root.get(graph.operand(node, input)));
      }
      lower[input] = range.lower();
      upper[input] = range.upper();
    }
    MappingRelaxation shared = output.mapping.relaxation(output.index, lower, upper, control);
    for (int node : nodes) {
      int sides = pressure.side(node);
      terms.add(new MappingTerm(node, output.mapping, output.index, operands(node), shared, sides));
    }
  }

  private void addSelects(int condition, List<Integer> nodes, boolean probing) {
    conditions.set(condition);
    Box on = probing ? given(condition, 1) : root;
    Box off = probing ? given(condition, 0) : root;
    for (int node : nodes) {
      terms.add(new SelectTerm(node, operands(node), branches(node, on), branches(node, off)));
    }
  }

  private @Nullable Box given(int condition, double value) {
    Box box = root.copy();
    box.set(condition, value, value);
    return propagator.tightenAfter(box, Double.POSITIVE_INFINITY, condition) ? box : null;
  }

  private Branches branches(int select, @Nullable Box box) {
    return box == null
        ? new Branches(Interval.EMPTY, Interval.EMPTY)
        : new Branches(box.get(graph.operand(select, 1)), box.get(graph.operand(select, 2)));
  }

  private int[] operands(int node) {
    return IntStream.range(0, graph.arity(node)).map(at -> graph.operand(node, at)).toArray();
  }
}
