package dev.sched.runtime.explain;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A smaller problem that holds only some limits of a larger one, and only the nodes that they use.
 * Change it first, then {@link #copy} it, and then add to its {@link #builder}.
 */
final class Excerpt {
  /** Curves are prolonged by this many times their width, so that their range is a row alone. */
  private static final double PROLONGED = 100;

  private static final double TOLERANCE = 1e-6;

  private final Limits limits;
  private final Problem source;
  private final Graph graph;
  private final ProblemBuilder builder = new ProblemBuilder();
  private final double[] lowers;
  private final double[] uppers;
  private final BitSet fractional = new BitSet();
  private final BitSet fixed = new BitSet();
  private final BitSet lowerRows = new BitSet();
  private final BitSet upperRows = new BitSet();
  private final Map<Integer, double[]> rowShifts = new HashMap<>();
  private final BitSet live = new BitSet();

  /** Nodes on which a guard or a nonlinear node depends: their 0 or 1 must stay whole. */
  private final BitSet switching = new BitSet();

  private final Map<Curve, Curve> prolonged = new HashMap<>();
  private final List<Integer> variables = new ArrayList<>();
  private Affine[] copies = new Affine[0];
  private int[] rowCopies = new int[0];
  private boolean continuous;
  private boolean lenient;

  Excerpt(Limits limits, List<Limit> kept) {
    this.limits = limits;
    source = limits.problem();
    graph = source.graph();
    lowers = limits.bareLowers();
    uppers = limits.bareUppers();
    fractional.or(limits.questionedWholes());
    for (Limit limit : kept) {
      switch (limit.kind()) {
        case VARIABLE_LOWER -> lowers[limit.index()] = limits.bound(limit);
        case VARIABLE_UPPER -> uppers[limit.index()] = limits.bound(limit);
        case WHOLE -> fractional.clear(limit.index());
        case ROW_LOWER -> lowerRows.set(limit.index());
        case ROW_UPPER -> upperRows.set(limit.index());
        case DOMAIN -> live.set(limit.index());
      }
    }
    rows().stream().forEach(this::markRow);
    closeDownwards();
    limits.fixedRows().stream().filter(this::touchesLive).forEach(this::keepRow);
    closeDownwards();
  }

  /** Whether the kept rows depend on a variable. */
  boolean uses(int variable) {
    return live.get(source.variables().get(variable).node());
  }

  /** Takes in every variable and every fixed row, and the nodes of an objective. */
  Excerpt whole(Affine objective) {
    limits.fixedRows().stream().forEach(this::keepRow);
    source.variables().forEach(variable -> live.set(variable.node()));
    mark(objective, live);
    closeDownwards();
    return this;
  }

  Excerpt continuous() {
    continuous = true;
    return this;
  }

  /** Leaves out the rows that no free variable can mend. */
  Excerpt lenient() {
    lenient = true;
    return this;
  }

  /** Puts far bounds in the place of those that were left out; false if none was. */
  boolean boxIn(double times) {
    boolean changed = false;
    for (int index = 0; index < lowers.length; index++) {
      Variable variable = source.variables().get(index);
      if (uses(index) && (lowers[index] != variable.lower() || uppers[index] != variable.upper())) {
        double reach = times * Math.max(size(variable.lower()), size(variable.upper()));
        lowers[index] = Math.max(lowers[index], variable.lower() - reach);
        uppers[index] = Math.min(uppers[index], variable.upper() + reach);
        changed = true;
      }
    }
    return changed;
  }

  void loosen(Limit limit, double amount) {
    if (limit.isOfRow()) {
      rowShifts.computeIfAbsent(limit.index(), row -> new double[2])[limit.isUpper() ? 1 : 0] =
          amount;
    } else if (limit.isUpper()) {
      uppers[limit.index()] += amount;
    } else {
      lowers[limit.index()] -= amount;
    }
  }

  void fix(int variable, double value) {
    fixed.set(variable);
    lowers[variable] = value;
    uppers[variable] = value;
  }

  Excerpt copy() {
    copies = new Affine[live.length()];
    rowCopies = new int[source.constraints().size()];
    Arrays.fill(rowCopies, -1);
    live.stream()
        .forEach(
            node -> {
              builder.origin(graph.origin(node));
              copies[node] = copyNode(node);
            });
    rows().stream().forEach(this::copyRow);
    builder.stage(Problem.NO_STAGE);
    return this;
  }

  ProblemBuilder builder() {
    return builder;
  }

  /** A form of the source, over the copied nodes. */
  Affine form(Affine form) {
    return form.substitute(copies);
  }

  /** The index of a limit's constraint or variable in the copy; negative if it has none. */
  int indexOf(Limit limit) {
    return limit.isOfRow()
        ? rowCopies[limit.index()]
        : Collections.binarySearch(variables, limit.index());
  }

  /** A point of the source; NaN for the variables that were not copied. */
  double[] toSource(double[] point) {
    double[] values = new double[lowers.length];
    Arrays.setAll(values, index -> fixed.get(index) ? lowers[index] : Double.NaN);
    for (int index = 0; index < variables.size(); index++) {
      values[variables.get(index)] = point[index];
    }
    return values;
  }

  /** The copied variables' values; those added to the builder since come after them. */
  double[] fromSource(double[] point) {
    return variables.stream().mapToDouble(index -> point[index]).toArray();
  }

  private BitSet rows() {
    BitSet rows = (BitSet) lowerRows.clone();
    rows.or(upperRows);
    return rows;
  }

  private void keepRow(int row) {
    lowerRows.set(row);
    upperRows.set(row);
    markRow(row);
  }

  private void markRow(int row) {
    Constraint constraint = source.constraints().get(row);
    mark(constraint.form(), live);
    mark(constraint.guard(), live);
    mark(constraint.guard(), switching);
  }

  private boolean touchesLive(int row) {
    Affine form = source.constraints().get(row).form();
    for (int term = 0; term < form.size(); term++) {
      if (live.get(form.node(term))) {
        return true;
      }
    }
    return form.isConstant();
  }

  private static void mark(Affine form, BitSet nodes) {
    for (int term = 0; term < form.size(); term++) {
      nodes.set(form.node(term));
    }
  }

  private void closeDownwards() {
    for (int node = live.length() - 1; node >= 0; node = live.previousSetBit(node - 1)) {
      boolean switches = switching.get(node) || graph.op(node) != Op.AFFINE;
      for (int position = 0; position < graph.arity(node); position++) {
        live.set(graph.operand(node, position));
        if (switches) {
          switching.set(graph.operand(node, position));
        }
      }
    }
  }

  private Affine copyNode(int node) {
    if (graph.op(node) == Op.VARIABLE) {
      return copyVariable(graph.variable(node));
    }
    List<Affine> x = new ArrayList<>();
    for (int position = 0; position < graph.arity(node); position++) {
      x.add(copies[graph.operand(node, position)]);
    }
    return graph.op(node) == Op.CURVE
        ? builder.apply(prolonged.computeIfAbsent(graph.curve(node), Excerpt::prolong), x.get(0))
        : builder.redo(graph, node, x);
  }

  private Affine copyVariable(int index) {
    if (fixed.get(index)) {
      return Affine.constant(lowers[index]);
    }
    Variable variable = source.variables().get(index);
    boolean isSwitch =
        switching.get(variable.node()) && variable.lower() >= 0 && variable.upper() <= 1;
    // What implies that a variable is whole may be among the rows that were left out.
    boolean declared = variable.kind() == Variable.Kind.INTEGER && !fractional.get(index);
    variables.add(index);
    builder.stage(variable.stage());
    return !continuous && variable.isWhole() && (isSwitch || declared)
        ? builder.variable(
            Math.ceil(lowers[index]), Math.floor(uppers[index]), Variable.Kind.INTEGER)
        : builder.variable(lowers[index], uppers[index]);
  }

  private void copyRow(int row) {
    Constraint constraint = source.constraints().get(row);
    double[] shifts = rowShifts.getOrDefault(row, new double[2]);
    double lower = lowerRows.get(row) ? constraint.lower() - shifts[0] : Double.NEGATIVE_INFINITY;
    double upper = upperRows.get(row) ? constraint.upper() + shifts[1] : Double.POSITIVE_INFINITY;
    Affine form = form(constraint.form());
    Affine guard = form(constraint.guard());
    double slack = TOLERANCE * size(form.constant());
    boolean met = form.constant() >= lower - slack && form.constant() <= upper + slack;
    boolean settled =
        form.isConstant()
            && ((met && !constraint.form().isConstant()) || (lenient && guard.isConstant()));
    if (!settled) {
      builder.origin(constraint.origin());
      builder.stage(constraint.stage());
      int next = builder.constraintCount();
      builder.requireWhen(guard, form, lower, upper);
      rowCopies[row] = builder.constraintCount() > next ? next : -1;
    }
  }

  private static Curve prolong(Curve curve) {
    double[] xs = IntStream.range(0, curve.points()).mapToDouble(curve::x).toArray();
    double reach = PROLONGED * (curve.upper() - curve.lower());
    xs[0] -= reach;
    xs[xs.length - 1] += reach;
    return new Curve(xs, Arrays.stream(xs).map(curve::value).toArray());
  }

  private static double size(double value) {
    return Double.isFinite(value) ? Math.max(1, Math.abs(value)) : 1;
  }
}
