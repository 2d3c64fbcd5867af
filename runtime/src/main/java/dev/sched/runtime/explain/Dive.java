package dev.sched.runtime.explain;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.milp.Reformulation;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A MILP's linear relaxation, rounded from the start of the horizon on. That settles most problems
 * of an explanation in less time than a MILP solver takes to presolve them.
 */
final class Dive {
  private static final double WHOLE = 1e-7;
  private static final int MOST_SOLVES = 300;

  private final Problem problem;
  private final Reformulation form;
  private final LpSession session;
  private final Control control;

  private Dive(Problem problem, Reformulation form, LpSession session, Control control) {
    this.problem = problem;
    this.form = form;
    this.session = session;
    this.control = control;
  }

  /** What the relaxation shows, and the rounding too if that is asked for. */
  static Outcome run(Problem problem, boolean round, Settings settings, Control control) {
    LpBackend backend = Backends.of(settings.backend());
    Reformulation form = Reformulation.of(problem);
    try (LpSession session = backend.open(form.program())) {
      LpSolution root = session.solve(control);
      double bound = root.isOptimal() ? root.objective() : Double.NEGATIVE_INFINITY;
      double[] point =
          round && root.isOptimal() ? new Dive(problem, form, session, control).round(root) : null;
      double objective =
          point == null
              ? Double.POSITIVE_INFINITY
              : new Feasibility(problem).objective(point, WHOLE);
      Status status = Status.UNKNOWN;
      if (Double.isFinite(objective)) {
        status = settings.closes(objective, bound) ? Status.OPTIMAL : Status.FEASIBLE;
      } else if (root.state() == LpSolution.State.INFEASIBLE
          && (backend.name().equals("highs")
              || session.safeBound(root, control) == Double.POSITIVE_INFINITY)) {
        status = Status.INFEASIBLE;
      }
      return new Outcome(
          status,
          Double.isFinite(objective) ? point : null,
          objective,
          bound,
          List.of(),
          backend.name(),
          0);
    }
  }

  private double @Nullable [] round(LpSolution root) {
    LinearProgram program = form.program();
    int[] integers = program.integerColumns();
    int[] stages = form.stages();
    LpSolution solution = root;
    for (int solves = 0; solves < MOST_SOLVES && solution.isOptimal(); solves++) {
      double[] x = solution.values();
      int chosen = -1;
      for (int column : integers) {
        if (Math.abs(x[column] - Math.rint(x[column])) > WHOLE
            && (chosen < 0
                || stages[column] < stages[chosen]
                || (stages[column] == stages[chosen] && x[column] > x[chosen]))) {
          chosen = column;
        }
      }
      if (chosen < 0) {
        double[] point = Arrays.copyOf(x, problem.variables().size());
        Arrays.setAll(point, at -> program.isInteger(at) ? Math.rint(x[at]) : x[at]);
        return point;
      }
      // What is settled stays so; else a flat objective lets each solve undo the one before.
      for (int column : integers) {
        if (stages[column] >= 0 && stages[column] < stages[chosen]) {
          session.setBounds(column, Math.rint(x[column]), Math.rint(x[column]));
        }
      }
      double lower = session.program().lower(chosen);
      double upper = session.program().upper(chosen);
      session.setBounds(chosen, Math.ceil(x[chosen]), upper);
      solution = session.solve(control);
      if (solution.state() == LpSolution.State.INFEASIBLE) {
        session.setBounds(chosen, lower, Math.floor(x[chosen]));
        solution = session.solve(control);
      }
    }
    return null;
  }
}
