package dev.sched.runtime.eval;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import java.util.List;

/**
 * Judges points of one problem, for one thread. A miss is measured as it stands, or as a share of
 * the largest term of its row where that term exceeds 1.
 */
public final class Feasibility {
  private final Problem problem;
  private final Evaluator evaluator;
  private final double[] values;
  private Cause cause = Cause.NONE;
  private int index;
  private double amount;

  /** What a point misses. */
  public enum Cause {
    NONE,
    /** A node has no value. */
    UNDEFINED,
    BOUND,
    INTEGRALITY,
    CONSTRAINT
  }

  /** A miss; the index is that of the node, the variable or the constraint. */
  public record Violation(Cause cause, int index, double amount) {}

  public Feasibility(Problem problem) {
    this(problem, new TieredEvaluator(problem.graph()));
  }

  public Feasibility(Problem problem, Evaluator evaluator) {
    this.problem = problem;
    this.evaluator = evaluator;
    this.values = new double[problem.graph().size()];
  }

  /** The size of the point's worst miss: 0 if it has none, +infinity if a node is undefined. */
  public double violation(double[] point) {
    cause = Cause.NONE;
    index = -1;
    amount = 0;
    if (!evaluator.forward(point, values)) {
      int node = 0;
      while (Double.isFinite(values[node])) {
        node++;
      }
      note(Cause.UNDEFINED, node, Double.POSITIVE_INFINITY);
      return amount;
    }
    List<Variable> variables = problem.variables();
    for (int at = 0; at < variables.size(); at++) {
      Variable variable = variables.get(at);
      double x = point[at];
      double outside = Math.max(variable.lower() - x, x - variable.upper());
      note(Cause.BOUND, at, outside / Math.max(1, Math.abs(x)));
      if (variable.isWhole()) {
        note(Cause.INTEGRALITY, at, Math.abs(x - Math.rint(x)));
      }
    }
    List<Constraint> constraints = problem.constraints();
    for (int at = 0; at < constraints.size(); at++) {
      note(Cause.CONSTRAINT, at, violation(constraints.get(at), values));
    }
    return amount;
  }

  /** How far one constraint is missed, given the value of every node. */
  public static double violation(Constraint constraint, double[] values) {
    if (constraint.guard().value(values) < 0.5) {
      return 0;
    }
    double value = constraint.form().value(values);
    double outside = Math.max(constraint.lower() - value, value - constraint.upper());
    if (Double.isNaN(value)) {
      return Double.POSITIVE_INFINITY;
    }
    return outside > 0 ? outside / scale(constraint.form(), values) : 0;
  }

  /** The size of the form's largest term, or 1 if that is more. */
  public static double scale(Affine form, double[] values) {
    double scale = 1;
    for (int term = 0; term < form.size(); term++) {
      scale = Math.max(scale, Math.abs(form.coefficient(term) * values[form.node(term)]));
    }
    return scale;
  }

  /** The point's worst miss, with its place. */
  public Violation worst(double[] point) {
    violation(point);
    return new Violation(cause, index, amount);
  }

  /** The point's objective if it is feasible within the tolerance, and +infinity otherwise. */
  public double objective(double[] point, double tolerance) {
    return violation(point) <= tolerance
        ? problem.objective().value(values)
        : Double.POSITIVE_INFINITY;
  }

  /** The value of every node at the last point judged; the next call overwrites it. */
  public double[] values() {
    return values;
  }

  private void note(Cause kind, int at, double miss) {
    if (miss > amount) {
      cause = kind;
      index = at;
      amount = miss;
    }
  }
}
