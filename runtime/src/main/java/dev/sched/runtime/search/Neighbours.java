package dev.sched.runtime.search;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;

/** The local search of a problem without continuous variables: steps of one, while they help. */
final class Neighbours {
  /** A walk evaluates at most this many nodes. */
  private static final int MOST_WORK = 400_000;

  private final Context context;
  private final Problem problem;
  private final Feasibility feasibility;
  private final double[] point;
  private double miss = Double.POSITIVE_INFINITY;
  private double objective = Double.POSITIVE_INFINITY;
  private long work;

  private Neighbours(Context context, Feasibility feasibility, double[] start) {
    this.context = context;
    this.feasibility = feasibility;
    problem = context.formulation().original();
    point = start.clone();
  }

  /** Walks towards feasibility, and then downhill. The end need not be feasible. */
  static double[] walk(Context context, Feasibility feasibility, double[] start) {
    Neighbours walk = new Neighbours(context, feasibility, start);
    boolean moved = walk.improves();
    while (moved) {
      moved = walk.stepOne() || walk.stepTwo();
    }
    return walk.point;
  }

  private boolean stepOne() {
    boolean moved = false;
    for (int move = 0; move < 2 * point.length && work < MOST_WORK; move++) {
      moved |= tryMove(move);
    }
    return moved;
  }

  private boolean stepTwo() {
    for (int first = 0; first < 2 * point.length && work < MOST_WORK; first++) {
      if (step(first)) {
        for (int second = first + 2 - first % 2;
            second < 2 * point.length && work < MOST_WORK;
            second++) {
          if (tryMove(second)) {
            return true;
          }
        }
        point[first / 2] -= direction(first);
      }
    }
    return false;
  }

  private boolean tryMove(int move) {
    if (!step(move)) {
      return false;
    }
    boolean better = improves();
    point[move / 2] -= better ? 0 : direction(move);
    return better;
  }

  private boolean step(int move) {
    Variable variable = context.problem().variables().get(move / 2);
    boolean inside =
        context.root().get(variable.node()).contains(point[move / 2] + direction(move));
    point[move / 2] += inside ? direction(move) : 0;
    return inside;
  }

  private static int direction(int move) {
    return move % 2 == 0 ? -1 : 1;
  }

  /** Whether the point as it stands is the best so far, which it then becomes. */
  private boolean improves() {
    work += problem.graph().size() + problem.constraints().size();
    if (feasibility.violation(point) == Double.POSITIVE_INFINITY) {
      return false;
    }
    double total = 0;
    for (Constraint constraint : problem.constraints()) {
      total += Math.max(0, Feasibility.violation(constraint, feasibility.values()) - 1e-10);
    }
    double value = problem.objective().value(feasibility.values());
    boolean better = total < miss || (total == miss && value < objective);
    miss = better ? total : miss;
    objective = better ? value : objective;
    return better;
  }
}
