package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Operations;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import java.util.BitSet;

/**
 * Which way the objective and the constraints push each node. A node that is only pushed down needs
 * only be bounded from below: a convex function there needs no branching at all.
 */
public final class Pressure {
  private final BitSet down = new BitSet();
  private final BitSet up = new BitSet();

  /** The pressure on each node, within a box that holds the feasible points. */
  public Pressure(Problem problem, Box box) {
    push(problem.objective(), true, false);
    for (Constraint constraint : problem.constraints()) {
      push(
          constraint.form(),
          Double.isFinite(constraint.upper()),
          Double.isFinite(constraint.lower()));
      push(constraint.guard(), true, true);
    }
    Graph graph = problem.graph();
    for (int node = graph.size() - 1; node >= 0; node--) {
      if (graph.op(node) == Op.AFFINE) {
        push(graph.form(node), down.get(node), up.get(node));
      } else if (down.get(node) || up.get(node) || mayBeUndefined(graph, node, box)) {
        for (int position = 0; position < graph.arity(node); position++) {
          // A maximum and a choice rise with each of their branches.
          boolean rising =
              graph.op(node) == Op.MAX || (graph.op(node) == Op.SELECT && position > 0);
          push(
              Affine.of(graph.operand(node, position)),
              !rising || down.get(node),
              !rising || up.get(node));
        }
      }
    }
  }

  private static boolean mayBeUndefined(Graph graph, int node, Box box) {
    return Operations.isPartial(graph, node)
        && box.get(graph.operand(node, graph.arity(node) - 1)).contains(0);
  }

  private void push(Affine form, boolean downwards, boolean upwards) {
    for (int term = 0; term < form.size(); term++) {
      boolean rising = form.coefficient(term) > 0;
      if (downwards) {
        (rising ? down : up).set(form.node(term));
      }
      if (upwards) {
        (rising ? up : down).set(form.node(term));
      }
    }
  }

  /** +1 if the node needs only a lower bound, -1 if only an upper one, and otherwise 0. */
  public int side(int node) {
    return (down.get(node) ? 1 : 0) - (up.get(node) ? 1 : 0);
  }

  /** Whether a relaxation gains from taking the node too low (sign > 0) or too high (sign < 0). */
  public boolean needsBound(int node, double sign) {
    return sign > 0 ? down.get(node) : sign < 0 && up.get(node);
  }
}
