package dev.sched.runtime.eval;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;

/** Finds the MAX nodes that a problem only pushes down, so that node >= each operand is exact. */
public final class Epigraphs {
  private static final int DOWN = 1;
  private static final int UP = 2;

  private Epigraphs() {}

  /** For each node, whether it is such a MAX. */
  public static boolean[] find(Problem problem) {
    Graph graph = problem.graph();
    int[] pushes = new int[graph.size()];
    push(problem.objective(), DOWN, pushes);
    for (Constraint constraint : problem.constraints()) {
      int down = constraint.upper() < Double.POSITIVE_INFINITY ? DOWN : 0;
      int up = constraint.lower() > Double.NEGATIVE_INFINITY ? UP : 0;
      push(constraint.form(), down | up, pushes);
      push(constraint.guard(), DOWN | UP, pushes);
    }
    boolean[] found = new boolean[graph.size()];
    for (int node = graph.size() - 1; node >= 0; node--) {
      Op op = graph.op(node);
      found[node] = op == Op.MAX && pushes[node] == DOWN;
      int passed = found[node] ? DOWN : DOWN | UP;
      for (int position = 0; position < graph.arity(node); position++) {
        pushes[graph.operand(node, position)] |=
            op == Op.AFFINE ? signed(pushes[node], graph.coefficient(node, position)) : passed;
      }
    }
    return found;
  }

  private static void push(Affine form, int directions, int[] pushes) {
    for (int term = 0; term < form.size(); term++) {
      pushes[form.node(term)] |= signed(directions, form.coefficient(term));
    }
  }

  private static int signed(int directions, double coefficient) {
    boolean oneWay = directions == DOWN || directions == UP;
    return coefficient < 0 && oneWay ? directions ^ (DOWN | UP) : directions;
  }
}
