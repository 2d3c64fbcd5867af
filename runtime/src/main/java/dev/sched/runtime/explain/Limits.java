package dev.sched.runtime.explain;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Stages;
import dev.sched.runtime.graph.Variable;
import java.util.BitSet;
import java.util.List;

/** A problem with the limits that are open to question. Whatever they do not name always holds. */
public final class Limits {
  private final Problem problem;
  private final List<Limit> all;
  private final int[] latest;
  private final BitSet intricate = new BitSet();
  private final BitSet fixedRows = new BitSet();
  private final BitSet wholes = new BitSet();
  private final double[] lowers;
  private final double[] uppers;

  public Limits(Problem problem, List<Limit> all) {
    this.problem = problem;
    this.all = all;
    Graph graph = problem.graph();
    latest = Stages.latest(problem);
    for (int node = 0; node < graph.size(); node++) {
      boolean plain =
          graph.op(node) == Op.VARIABLE
              ? problem.variables().get(graph.variable(node)).kind()
                  != Variable.Kind.IMPLIED_INTEGER
              : graph.op(node) == Op.AFFINE;
      for (int position = 0; plain && position < graph.arity(node); position++) {
        plain = !intricate.get(graph.operand(node, position));
      }
      intricate.set(node, !plain);
    }
    fixedRows.set(0, problem.constraints().size());
    lowers = problem.variables().stream().mapToDouble(Variable::lower).toArray();
    uppers = problem.variables().stream().mapToDouble(Variable::upper).toArray();
    for (Limit limit : all) {
      switch (limit.kind()) {
        case VARIABLE_LOWER -> lowers[limit.index()] = Double.NEGATIVE_INFINITY;
        case VARIABLE_UPPER -> uppers[limit.index()] = Double.POSITIVE_INFINITY;
        case WHOLE -> wholes.set(limit.index());
        case ROW_LOWER, ROW_UPPER -> fixedRows.clear(limit.index());
        case DOMAIN -> {}
      }
    }
  }

  public Problem problem() {
    return problem;
  }

  public List<Limit> all() {
    return all;
  }

  /** The time step that a limit is stated for, or {@link Problem#NO_STAGE}. */
  public int stage(Limit limit) {
    if (limit.isOfRow()) {
      return row(limit).stage();
    }
    return limit.isOfVariable() ? variable(limit).stage() : latest[limit.index()];
  }

  /** The time step by which all is decided that a limit depends on. */
  int due(Limit limit) {
    int due = stage(limit);
    if (limit.isOfRow()) {
      Affine form = row(limit).form();
      for (int term = 0; term < form.size(); term++) {
        due = Math.max(due, latest[form.node(term)]);
      }
    }
    return due;
  }

  /** Whether a limit makes sense in a linear program: no guard, no curve and no whole number. */
  boolean isLinear(Limit limit) {
    if (!limit.isOfRow()) {
      return limit.isMeasurable();
    }
    Constraint row = row(limit);
    for (int term = 0; term < row.form().size(); term++) {
      if (intricate.get(row.form().node(term))) {
        return false;
      }
    }
    return !row.isGuarded();
  }

  /** What a measurable limit bounds. */
  Affine form(Limit limit) {
    return limit.isOfRow() ? row(limit).form() : Affine.of(variable(limit).node());
  }

  Affine guard(Limit limit) {
    return limit.isOfRow() ? row(limit).guard() : Affine.ONE;
  }

  double bound(Limit limit) {
    if (limit.isOfRow()) {
      return limit.isUpper() ? row(limit).upper() : row(limit).lower();
    }
    return limit.isUpper() ? variable(limit).upper() : variable(limit).lower();
  }

  /** The form that is positive where a measurable limit is missed. */
  Affine excess(Limit limit) {
    return form(limit).plus(-bound(limit)).times(limit.isUpper() ? 1 : -1);
  }

  /** The variables' lower bounds without any of the limits. */
  double[] bareLowers() {
    return lowers.clone();
  }

  double[] bareUppers() {
    return uppers.clone();
  }

  /** The variables that are whole by a limit. */
  BitSet questionedWholes() {
    return wholes;
  }

  /** The rows that no limit names. */
  BitSet fixedRows() {
    return fixedRows;
  }

  private Constraint row(Limit limit) {
    return problem.constraints().get(limit.index());
  }

  private Variable variable(Limit limit) {
    return problem.variables().get(limit.index());
  }
}
