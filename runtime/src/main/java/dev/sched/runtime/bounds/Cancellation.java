package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Graph;
import java.util.BitSet;

/**
 * Finds the linear dynamics in which terms may cancel, so that an {@link Expansion} is tighter than
 * intervals. Where the nodes can be given signs that make every coefficient positive, as those of a
 * store can, nothing cancels.
 */
final class Cancellation {
  private final int[] parent;

  /** Whether a node's sign is opposite to its parent's. */
  private final boolean[] flipped;

  /** The roots of the groups that no signs suit. */
  private final BitSet mixed = new BitSet();

  private Cancellation(int size) {
    parent = new int[size];
    flipped = new boolean[size];
    for (int node = 0; node < size; node++) {
      parent[node] = node;
    }
  }

  /** The states worth expanding. With a state come all the states that it depends on. */
  static BitSet states(Graph graph, Bases bases) {
    BitSet chained = new BitSet();
    for (int node = 0; node < graph.size(); node++) {
      for (int at = 0; bases.isState(node) && at < graph.arity(node); at++) {
        if (bases.isState(graph.operand(node, at))) {
          chained.set(node);
          chained.set(graph.operand(node, at));
        }
      }
    }
    Cancellation groups = new Cancellation(graph.size());
    for (int node = chained.nextSetBit(0); node >= 0; node = chained.nextSetBit(node + 1)) {
      for (int at = 0; at < graph.arity(node); at++) {
        groups.join(node, graph.operand(node, at), graph.coefficient(node, at) < 0);
      }
    }
    for (int node = chained.nextSetBit(0); node >= 0; node = chained.nextSetBit(node + 1)) {
      chained.set(node, groups.mixed.get(groups.root(node)));
    }
    return chained;
  }

  private void join(int a, int b, boolean opposite) {
    int rootA = root(a);
    int rootB = root(b);
    boolean flip = opposite ^ flipped[a] ^ flipped[b];
    int lower = Math.min(rootA, rootB);
    int higher = Math.max(rootA, rootB);
    if (mixed.get(higher) || (lower == higher && flip)) {
      mixed.set(lower);
    }
    if (lower != higher) {
      parent[higher] = lower;
      flipped[higher] = flip;
    }
  }

  /** Makes the root of the node's group its parent, and returns it. */
  private int root(int node) {
    while (parent[parent[node]] != parent[node]) {
      flipped[node] ^= flipped[parent[node]];
      parent[node] = parent[parent[node]];
    }
    return parent[node];
  }
}
