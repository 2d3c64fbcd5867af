package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.local.LocalSolver;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds feasible points from the points of relaxations. Local solves grow rarer while they fail, by
 * counts and not by the clock, so that a search can be repeated. Serves one thread.
 */
final class Heuristics {
  /** A local solve converges, so that it gains next to nothing from what it misses. */
  private static final double TOLERANCE = 1e-7;

  /** A relaxation's point lies on the side that pays, and must do better. */
  private static final double STRICT_TOLERANCE = 1e-9;

  private static final double BACK_OFF = 1.15;
  private static final int MOST_REMEMBERED = 100_000;

  private final Context context;
  private final Feasibility feasibility;
  private final List<Variable> variables;
  private final boolean anyWhole;
  private final boolean anyContinuous;
  private final Set<Long> assignments = new HashSet<>();
  private final Schedule anyPoint = new Schedule();
  private final Schedule newAssignment = new Schedule();
  private @Nullable LocalSolver solver;
  private int solves;

  /** Lets ever more chances pass between two tries that fail. */
  private static final class Schedule {
    private double interval = 1;
    private double waited;

    boolean isDue() {
      return ++waited >= interval;
    }

    void tried(boolean success) {
      waited = 0;
      interval = success ? Math.max(1, interval / 3) : interval * BACK_OFF;
    }
  }

  Heuristics(Context context) {
    this.context = context;
    feasibility = new Feasibility(context.formulation().original());
    variables = context.problem().variables();
    anyWhole = variables.stream().anyMatch(Variable::isWhole);
    anyContinuous = variables.stream().anyMatch(variable -> !variable.isWhole());
  }

  /** Tries a caller's hint, in which NaN stands for any value. */
  void fromHint(double[] hint) {
    double[] values = new double[context.root().size()];
    for (int i = 0; i < variables.size(); i++) {
      int node = variables.get(i).node();
      values[node] = Double.isFinite(hint[i]) ? hint[i] : context.root().get(node).middle();
    }
    double[] point = context.formulation().variablesOf(values);
    offer(point, STRICT_TOLERANCE);
    descend(context.root(), point);
  }

  void fromPoint(double[] point) {
    offer(point, STRICT_TOLERANCE);
  }

  /** Tries a relaxation's point as it is, and if it is due, as the start of a local solve. */
  void fromRelaxation(Box box, double[] values) {
    double[] point = context.formulation().variablesOf(values);
    boolean first = !context.incumbent().exists();
    if (offer(point, STRICT_TOLERANCE) && first) {
      descend(context.root(), point);
      return;
    }
    if (anyWhole && isWhole(values) && isNew(point) && newAssignment.isDue()) {
      newAssignment.tried(descend(context.root(), point));
    } else if (anyPoint.isDue()) {
      anyPoint.tried(descend(solves % 2 == 0 ? context.root() : box, point));
    }
  }

  /** Tries all that can be made of a point in which the relaxation finds no error. */
  void insist(Box box, double[] values) {
    double[] point = context.formulation().variablesOf(values);
    if (!offer(point, STRICT_TOLERANCE) && !descend(box, point)) {
      offer(point, TOLERANCE);
    }
  }

  /** Tries the far corners of a box too small to split, where a domain may end exactly. */
  void fromCorners(Box box) {
    double[] lower = new double[box.size()];
    double[] upper = new double[box.size()];
    Arrays.setAll(lower, box::lower);
    Arrays.setAll(upper, box::upper);
    offer(context.formulation().variablesOf(lower), TOLERANCE);
    offer(context.formulation().variablesOf(upper), TOLERANCE);
  }

  private boolean descend(Box box, double[] start) {
    if (context.control().shouldStop()) {
      return false;
    }
    double before = context.incumbent().cutoff();
    if (!anyContinuous) {
      double[] near = Neighbours.walk(context, feasibility, start);
      offer(near, STRICT_TOLERANCE);
      return context.incumbent().objective() < before;
    }
    if (solver == null) {
      solver = new LocalSolver(context.formulation().smooth());
    }
    double[] lower = new double[start.length];
    double[] upper = new double[start.length];
    for (int i = 0; i < start.length; i++) {
      lower[i] = box.lower(variables.get(i).node());
      upper[i] = box.upper(variables.get(i).node());
    }
    solves++;
    solver
        .solve(lower, upper, start, context.control())
        .ifPresent(x -> offer(x.point(), TOLERANCE));
    return context.incumbent().objective() < before;
  }

  private boolean offer(double[] point, double tolerance) {
    return context.incumbent().offer(point, feasibility.objective(point, tolerance));
  }

  private boolean isWhole(double[] values) {
    for (Variable variable : variables) {
      double value = values[variable.node()];
      if (variable.isWhole() && Math.abs(value - Math.rint(value)) > 1e-6) {
        return false;
      }
    }
    return true;
  }

  private boolean isNew(double[] point) {
    long hash = 0;
    for (int i = 0; i < point.length; i++) {
      hash = variables.get(i).isWhole() ? hash * 1_000_003 + Math.round(point[i]) : hash;
    }
    return assignments.size() < MOST_REMEMBERED && assignments.add(hash);
  }
}
