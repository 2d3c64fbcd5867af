package dev.sched.runtime.milp;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.Recession;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The best point so far. A solver's point counts only once it has exact integers and meets the
 * constraints on the graph; one that does not is mended by an LP with its integers fixed.
 */
final class Incumbent {
  private static final double FEASIBLE = 1e-7;
  private static final double CLEAN = 1e-9;

  /** A point found at the time limit is still worth this much more time. */
  private static final double OVERTIME_SECONDS = 2;

  private final Problem problem;
  private final Reformulation form;
  private final Scaling scaling;
  private final Settings.Backend solver;
  private final Feasibility feasibility;
  private double @Nullable [] best;
  private double @Nullable [] columns;
  private double objective = Double.POSITIVE_INFINITY;
  private List<Integer> runaways = List.of();

  Incumbent(Problem problem, Reformulation form, Scaling scaling, Settings.Backend solver) {
    this.problem = problem;
    this.form = form;
    this.scaling = scaling;
    this.solver = solver;
    this.feasibility = new Feasibility(problem);
  }

  /** One value per variable. */
  double @Nullable [] point() {
    return best;
  }

  /** The best point that is known as scaled columns. */
  double @Nullable [] columns() {
    return columns;
  }

  double objective() {
    return objective;
  }

  /** The variables that grow without end from a feasible point; empty unless that is proven. */
  List<Integer> runaways() {
    return runaways;
  }

  /** Offers values of the variables, and says whether they are feasible. */
  boolean offerVariables(double[] values, double tolerance) {
    double[] point = new double[problem.variables().size()];
    for (int index = 0; index < point.length; index++) {
      Variable variable = problem.variables().get(index);
      double value = variable.isWhole() ? Math.rint(values[index]) : values[index];
      point[index] = Math.max(variable.lower(), Math.min(variable.upper(), value)) + 0.0;
    }
    double value =
        isFeasible(point, tolerance)
            ? problem.objective().value(feasibility.values())
            : Double.POSITIVE_INFINITY;
    if (value < objective) {
      objective = value;
      best = point;
    }
    return Double.isFinite(value);
  }

  /** Offers a solver's point of the scaled program, which need not have kept the guards. */
  void offer(
      double[] raw, LinearProgram program, List<Guard> guards, boolean unbounded, Control control) {
    if (!unbounded && program.violation(raw) <= CLEAN && offerColumns(raw, CLEAN)) {
      return;
    }
    LpBackend backend = Backends.of(solver);
    LinearProgram fixed = program.copy();
    for (int column : program.integerColumns()) {
      fixed.setBounds(column, Math.rint(raw[column]), Math.rint(raw[column]));
    }
    guards.stream()
        .filter(guard -> guard.isActive(raw))
        .forEach(guard -> fixed.addRow(guard.then()));
    Control time =
        Control.within(
            control.cancelled()
                ? OVERTIME_SECONDS / 4
                : Math.max(OVERTIME_SECONDS, control.secondsLeft()));
    for (double tolerance : new double[] {CLEAN, FEASIBLE}) {
      try (LpSession session = backend.open(fixed)) {
        session.setTolerance(tolerance);
        LpSolution solution = session.solve(time);
        if (solution.state() == LpSolution.State.UNBOUNDED) {
          proveUnbounded(session, time);
          return;
        }
        if (solution.isOptimal() && offerColumns(solution.values(), FEASIBLE)) {
          break;
        }
      }
    }
    if (offerColumns(raw, FEASIBLE)
        && unbounded
        && guards.stream().allMatch(guard -> guard.bigM() >= 0)) {
      // Only integers are left to run away.
      runaways = moved(Recession.ray(backend, program, time));
    }
  }

  /** A store of 1e10 J that runs empty is 0 only up to the rounding of the sums that led there. */
  private boolean isFeasible(double[] point, double tolerance) {
    Feasibility.Violation worst = feasibility.worst(point);
    if (worst.amount() <= tolerance || worst.cause() != Feasibility.Cause.CONSTRAINT) {
      return worst.amount() <= tolerance;
    }
    Graph graph = problem.graph();
    double[] values = feasibility.values();
    double[] sizes = Arrays.stream(values).map(Math::abs).toArray();
    double largest = Arrays.stream(sizes).max().orElse(0);
    for (int node = 0; node < sizes.length; node++) {
      for (int at = 0; graph.op(node) == Op.AFFINE && at < graph.arity(node); at++) {
        sizes[node] =
            Math.max(
                sizes[node],
                Math.min(
                    largest,
                    Math.abs(graph.coefficient(node, at)) * sizes[graph.operand(node, at)]));
      }
    }
    for (Constraint constraint : problem.constraints()) {
      double miss = Feasibility.violation(constraint, values);
      if (miss > tolerance
          && miss * Feasibility.scale(constraint.form(), values)
              > Range.ROUNDING * Feasibility.scale(constraint.form(), sizes)) {
        return false;
      }
    }
    return true;
  }

  private void proveUnbounded(LpSession session, Control control) {
    double[] ray = Recession.ray(Backends.of(solver), session.program(), control);
    session.setCosts(new double[session.program().columns()]);
    LpSolution any = session.solve(control);
    if (any.isOptimal() && offerColumns(any.values(), FEASIBLE)) {
      runaways = moved(ray);
    }
  }

  /** The variables that a ray moves, those that it pays to move first. */
  private List<Integer> moved(double @Nullable [] ray) {
    if (ray == null) {
      return List.of();
    }
    return IntStream.range(0, problem.variables().size())
        .filter(index -> Math.abs(ray[index]) > 1e-9)
        .boxed()
        .sorted(Comparator.comparingDouble(index -> ray[index] * form.program().cost(index)))
        .toList();
  }

  private boolean offerColumns(double[] point, double tolerance) {
    double[] values = new double[problem.variables().size()];
    Arrays.setAll(values, index -> point[index] * scaling.unit(index));
    double before = objective;
    boolean feasible = offerVariables(values, tolerance);
    columns = feasible && (objective < before || columns == null) ? point : columns;
    return feasible;
  }
}
