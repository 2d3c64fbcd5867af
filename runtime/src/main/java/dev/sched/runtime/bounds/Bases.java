package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;

/**
 * Finds the curves of a graph. A node's base is the deepest node that alone decides its value: for
 * exp(x + y) * (x + y)^2 it is x + y. A node that no other decides is its own base.
 */
public final class Bases {
  /** A deeper expression is a recursion over time, and starts a new curve. */
  private static final int DEEPEST = 12;

  private static final int CONSTANT = -1;

  private final Graph graph;
  private final int[] base;
  private final byte[] depth;
  private final boolean[] bent;
  final boolean[] states;

  public Bases(Graph graph) {
    this.graph = graph;
    base = new int[graph.size()];
    depth = new byte[graph.size()];
    bent = new boolean[graph.size()];
    states = new boolean[graph.size()];
    for (int node = 0; node < base.length; node++) {
      classify(node);
      states[node] = graph.op(node) == Op.AFFINE && !isJoin(node);
    }
  }

  private void classify(int node) {
    Op op = graph.op(node);
    int shared = CONSTANT;
    int deepest = 0;
    boolean single = op != Op.VARIABLE && op != Op.SELECT && op != Op.MAPPING;
    boolean nonlinear = op != Op.AFFINE;
    for (int position = 0; single && position < graph.arity(node); position++) {
      int operand = graph.operand(node, position);
      if (base[operand] != CONSTANT) {
        single = shared == CONSTANT || shared == base[operand];
        shared = base[operand];
        deepest = Math.max(deepest, depth[operand]);
        nonlinear |= bent[operand];
      }
    }
    single &= deepest < DEEPEST;
    base[node] = single ? shared : node;
    depth[node] = (byte) (single ? deepest + 1 : 0);
    bent[node] = single && nonlinear && shared != CONSTANT;
  }

  /** The node's base; a constant is its own. */
  public int of(int node) {
    return base[node] == CONSTANT ? node : base[node];
  }

  /** Whether the node is a nonlinear function of its base. */
  public boolean isCurve(int node) {
    return bent[node];
  }

  /** Whether the node is a sum that is no polynomial or the like, as a state of dynamics is. */
  public boolean isState(int node) {
    return states[node];
  }

  /** Whether the node is a curve that joins several paths from its base, as a polynomial does. */
  public boolean isJoin(int node) {
    if (!bent[node] || graph.arity(node) < 2) {
      return false;
    }
    // A sum with a bent sum among its terms is a state of linear dynamics.
    for (int position = 0;
        graph.op(node) == Op.AFFINE && position < graph.arity(node);
        position++) {
      int operand = graph.operand(node, position);
      if (graph.op(operand) == Op.AFFINE && bent[operand]) {
        return false;
      }
    }
    return true;
  }
}
