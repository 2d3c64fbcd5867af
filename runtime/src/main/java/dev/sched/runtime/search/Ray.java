package dev.sched.runtime.search;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.relax.Relaxation;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Proves a problem unbounded by a direction that leaves every nonlinear term and guard as it is.
 */
final class Ray {
  private Ray() {}

  /** The variables that move along such a ray from a feasible point; none if there is no ray. */
  static List<Integer> from(double[] point, Context context) {
    Problem problem = context.formulation().original();
    LinearProgram cone = directions(problem, point);
    LpSolution best;
    try (LpSession session = Backends.of(context.settings().backend()).open(cone)) {
      session.setTolerance(1e-10);
      best = session.solve(context.control());
    }
    if (!best.isOptimal() || !isExact(cone, best.values())) {
      return List.of();
    }
    return IntStream.range(0, point.length)
        .filter(i -> best.values()[problem.variables().get(i).node()] != 0)
        .boxed()
        .toList();
  }

  private static LinearProgram directions(Problem problem, double[] point) {
    Graph graph = problem.graph();
    double[] values = new double[graph.size()];
    new Interpreter(graph).forward(point, values);
    LinearProgram cone = new LinearProgram();
    for (int node = 0; node < graph.size(); node++) {
      if (graph.op(node) == Op.VARIABLE) {
        Variable variable = problem.variables().get(graph.variable(node));
        cone.addColumn(
            0, Math.max(-1, side(variable.lower())), Math.min(1, side(variable.upper())));
      } else if (graph.op(node) == Op.AFFINE) {
        cone.addColumn(0, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        Affine form = graph.form(node).minus(Affine.of(node));
        cone.addRow(Relaxation.row(form.plus(-form.constant()), 0, 0));
      } else {
        cone.addColumn(0, 0, 0);
        for (int position = 0; position < graph.arity(node); position++) {
          cone.setBounds(graph.operand(node, position), 0, 0);
        }
      }
    }
    for (Constraint constraint : problem.constraints()) {
      Affine guard = constraint.guard();
      cone.addRow(Relaxation.row(guard.plus(-guard.constant()), 0, 0));
      if (guard.value(values) > 0.5) {
        cone.addRow(
            Relaxation.row(constraint.form(), side(constraint.lower()), side(constraint.upper())));
      }
    }
    Affine objective = problem.objective();
    for (int term = 0; term < objective.size(); term++) {
      cone.setCost(objective.node(term), objective.coefficient(term));
    }
    return cone;
  }

  private static double side(double bound) {
    return Double.isFinite(bound) ? 0 : bound;
  }

  /** Whether the direction lowers the cost and keeps each row, up to the rounding of its terms. */
  private static boolean isExact(LinearProgram cone, double[] direction) {
    double costs = 0;
    for (int column = 0; column < direction.length; column++) {
      if (direction[column] * Math.signum(cone.lower(column) + cone.upper(column)) < 0
          || (cone.lower(column) == cone.upper(column) && direction[column] != 0)) {
        return false;
      }
      costs += Math.abs(cone.cost(column) * direction[column]);
    }
    for (int number = 0; number < cone.rows(); number++) {
      Row row = cone.row(number);
      double terms = 0;
      for (int term = 0; term < row.size(); term++) {
        terms += Math.abs(row.values()[term] * direction[row.columns()[term]]);
      }
      double activity = row.activity(direction);
      if (Math.max(row.lower() - activity, activity - row.upper()) > 1e-14 * terms) {
        return false;
      }
    }
    return cone.objective(direction) < -1e-9 * costs;
  }
}
