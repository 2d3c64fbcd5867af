package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A box that waits to be bounded: one side of a split of its parent's.
 *
 * @param split null at the root
 */
record Node(
    Patch parent,
    @Nullable Split split,
    boolean up,
    double parentBound,
    double bound,
    int depth,
    Bounder.@Nullable Legacy legacy) {
  /** The bounds in which a box differs from the root. */
  static final class Patch {
    private final int[] nodes;
    private final double[] ends;

    Patch(Box root, Box box) {
      nodes =
          IntStream.range(0, box.size())
              .filter(x -> box.lower(x) != root.lower(x) || box.upper(x) != root.upper(x))
              .toArray();
      ends = new double[2 * nodes.length];
      for (int i = 0; i < nodes.length; i++) {
        ends[2 * i] = box.lower(nodes[i]);
        ends[2 * i + 1] = box.upper(nodes[i]);
      }
    }
  }

  static Node root(Box root, double bound) {
    double none = Double.NEGATIVE_INFINITY;
    return new Node(new Patch(root, root), null, false, none, bound, 0, null);
  }

  Box box(Box root) {
    Box box = root.copy();
    for (int i = 0; i < parent.nodes.length; i++) {
      box.set(parent.nodes[i], parent.ends[2 * i], parent.ends[2 * i + 1]);
    }
    if (split != null) {
      split.apply(box, up);
    }
    return box;
  }

  Node withoutLegacy() {
    return new Node(parent, split, up, parentBound, bound, depth, null);
  }

  long bytes() {
    return 200 + 20L * parent.nodes.length + (legacy == null ? 0 : legacy.bytes());
  }
}
