package dev.sched.runtime.chain;

/**
 * Dynamic programming over the lattice points of one block.
 *
 * <p>Its minimum also bounds every path between the points. Round each variable to a neighbouring
 * point, up if its place in the cell exceeds one random threshold for all steps. That keeps every
 * ramp limit of whole periods, and on average costs the interpolant of the tables, which lies below
 * the true cost. So some lattice path costs no more than the real one.
 */
interface Sweep {
  /** A bound on the cost of a path at these prices of the items; +infinity if there is none. */
  double minimize(Block block, Ranges ranges, double[] prices);

  /**
   * Writes the items' values along the last sweep's best path, such that they cost its bound, and
   * returns by how much that understates the path's true cost.
   */
  double trace(double[] prices, double[] values);

  /**
   * Narrows the ranges to the cells that a path costing at most the limit can pass, after a sweep.
   */
  void narrow(double[] prices, double limit, Ranges ranges);
}
