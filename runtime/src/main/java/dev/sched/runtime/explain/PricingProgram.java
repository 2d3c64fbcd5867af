package dev.sched.runtime.explain;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.milp.Reformulation;
import dev.sched.runtime.solve.Control;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * The linear program that is left of a piecewise-linear problem on the pieces that a point uses. It
 * is built with its limits loose and then tightened, since a reformulation works bounds into its
 * rows.
 */
final class PricingProgram implements AutoCloseable {
  private static final double NEAR = 1e-6;

  private final Excerpt excerpt;
  private final Problem problem;
  private final LinearProgram program;
  private final LpSession session;
  private final Map<Integer, Integer> rows = new HashMap<>();

  private PricingProgram(Excerpt excerpt, Problem problem, Reformulation form, LpSession session) {
    this.excerpt = excerpt;
    this.problem = problem;
    this.program = form.program();
    this.session = session;
    for (int row = 0; row < program.rows(); row++) {
      rows.put(form.rowSource(row).constraint(), row);
    }
  }

  /** The problem is the excerpt's, and has no whole variables left. */
  static Optional<PricingProgram> of(
      Excerpt excerpt, Problem problem, double[] point, Solving solving) {
    LpBackend backend = Backends.of(solving.settings().backend());
    Reformulation form = Reformulation.faithful(problem);
    if (!form.guards().isEmpty()) {
      return Optional.empty();
    }
    LinearProgram program = form.program();
    if (program.integerColumns().length > 0) {
      LinearProgram pinned = program.copy();
      for (int column = 0; column < point.length; column++) {
        double reach = NEAR * Math.max(1, Math.abs(point[column]));
        pinned.setBounds(column, point[column] - reach, point[column] + reach);
      }
      double[] pieces = backend.solve(pinned, MilpRequest.ofGap(NEAR), solving.control()).point();
      if (pieces == null) {
        return Optional.empty();
      }
      for (int column : program.integerColumns()) {
        program.setBounds(column, Math.rint(pieces[column]), Math.rint(pieces[column]));
      }
    }
    LpSession session = backend.open(program);
    session.setTolerance(1e-9);
    return Optional.of(new PricingProgram(excerpt, problem, form, session));
  }

  /** The optimum, from the last basis; NaN if none is found. */
  double optimum(Control control) {
    LpSolution solution = session.solve(control);
    return solution.isOptimal() ? solution.objective() : Double.NaN;
  }

  /** Sets a limit this much tighter than the excerpt has it. */
  void tighten(Limit limit, double amount) {
    int index = excerpt.indexOf(limit);
    int row = limit.isOfRow() && index >= 0 ? rows.getOrDefault(index, -1) : -1;
    LinearProgram now = session.program();
    if (row >= 0) {
      Row stated = program.row(row);
      session.setRowBounds(
          row,
          limit.isUpper() ? now.row(row).lower() : stated.lower() + amount,
          limit.isUpper() ? stated.upper() - amount : now.row(row).upper());
    } else if (limit.isOfVariable() && index >= 0) {
      Variable stated = problem.variables().get(index);
      session.setBounds(
          index,
          limit.isUpper()
              ? now.lower(index)
              : Math.max(program.lower(index), stated.lower() + amount),
          limit.isUpper()
              ? Math.min(program.upper(index), stated.upper() - amount)
              : now.upper(index));
    }
  }

  @Override
  public void close() {
    session.close();
  }
}
