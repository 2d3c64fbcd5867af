package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;

/**
 * A way to divide a box: one child has the node at most {@code below}, the other at least {@code
 * above}.
 *
 * @param value the node's value in the relaxation
 * @param fractional whether that value lies strictly between the two children
 * @param error for other splits, the charge of the node for the relaxation's error
 */
record Split(int node, double below, double above, double value, boolean fractional, double error) {
  /** What pseudocosts are measured per. */
  double units(boolean up) {
    return fractional ? Math.abs((up ? above : below) - value) : error;
  }

  void apply(Box box, boolean up) {
    box.set(
        node,
        up ? Math.max(above, box.lower(node)) : box.lower(node),
        up ? box.upper(node) : Math.min(below, box.upper(node)));
  }
}
