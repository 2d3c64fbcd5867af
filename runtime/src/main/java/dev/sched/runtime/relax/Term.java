package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.structure.Pressure;

/**
 * A nonlinear relation between nodes, as a linear program sees it. A point holds a value for each
 * node, and need not meet the relation. Safe across threads.
 */
public interface Term {
  /** Offers cuts that outline the relation on the box, before any point is known. */
  void outline(Box box, Cuts cuts);

  /** Offers the cuts, valid on the box, that are most likely to cut off the point. */
  void separate(Box box, double[] point, Cuts cuts);

  /** Charges what the point misses of the relation to the nodes whose width allows it. */
  void blame(Box box, double[] point, Blame blame);

  /** Whether the node is a result of the relation. */
  boolean defines(int node);

  /** The nodes whose bounds shape the relaxation. */
  int[] arguments();

  /** Whether cuts alone can mend every error that matters, however wide the box. */
  default boolean isConvex(Box box, Pressure pressure) {
    return false;
  }

  /** Whether its cuts come from a formula, and not from a search. */
  default boolean isCheap() {
    return true;
  }
}
