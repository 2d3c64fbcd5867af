package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;

/**
 * For each node, what uses it: nodes by their index, constraint c as (nodes + c), and the objective
 * as the constraint after the last.
 */
public final class Incidence {
  private final int[] starts;
  private final int[] users;
  private final boolean[] whole;

  private interface Visitor {
    void visit(int node, int user);
  }

  public Incidence(Problem problem) {
    Graph graph = problem.graph();
    int[] counts = new int[graph.size() + 1];
    forEachUse(problem, (node, user) -> counts[node + 1]++);
    for (int node = 0; node < graph.size(); node++) {
      counts[node + 1] += counts[node];
    }
    int[] found = new int[counts[graph.size()]];
    int[] next = counts.clone();
    forEachUse(problem, (node, user) -> found[next[node]++] = user);
    starts = counts;
    users = found;
    whole = new boolean[graph.size()];
    for (int node = 0; node < whole.length; node++) {
      whole[node] = findWhole(problem, node);
    }
  }

  public int users(int node) {
    return starts[node + 1] - starts[node];
  }

  public int user(int node, int position) {
    return users[starts[node] + position];
  }

  /** Whether the node is a whole number at every feasible point. */
  public boolean isWhole(int node) {
    return whole[node];
  }

  private boolean findWhole(Problem problem, int node) {
    Graph graph = problem.graph();
    Op op = graph.op(node);
    boolean keeps =
        switch (op) {
          case VARIABLE -> problem.variables().get(graph.variable(node)).isWhole();
          case AFFINE -> graph.constant(node) % 1 == 0;
          case POWER -> graph.exponent(node) > 0 && graph.exponent(node) % 1 == 0;
          case PRODUCT, MAX, SELECT -> true;
          default -> false;
        };
    for (int position = 0; keeps && position < graph.arity(node); position++) {
      keeps =
          whole[graph.operand(node, position)]
              && (op != Op.AFFINE || graph.coefficient(node, position) % 1 == 0);
    }
    return keeps;
  }

  private static void forEachUse(Problem problem, Visitor visitor) {
    Graph graph = problem.graph();
    int user = 0;
    for (; user < graph.size(); user++) {
      for (int position = 0; position < graph.arity(user); position++) {
        visitor.visit(graph.operand(user, position), user);
      }
    }
    for (Constraint constraint : problem.constraints()) {
      forEachTerm(constraint.form(), user, visitor);
      forEachTerm(constraint.guard(), user++, visitor);
    }
    forEachTerm(problem.objective(), user, visitor);
  }

  private static void forEachTerm(Affine form, int user, Visitor visitor) {
    for (int term = 0; term < form.size(); term++) {
      visitor.visit(form.node(term), user);
    }
  }
}
