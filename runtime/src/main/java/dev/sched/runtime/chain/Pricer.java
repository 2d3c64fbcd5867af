package dev.sched.runtime.chain;

import dev.sched.runtime.lp.DualBound;
import dev.sched.runtime.solve.Control;
import java.util.List;

/** The Lagrangian bound: the rows are priced by duals, and each block is swept on its own. */
final class Pricer {
  /** Covers the rounding of the sweeps and of the lattice, as a share of the terms' sizes. */
  private static final double ROUNDING = 2e-11;

  final Mesh mesh;
  final List<Block> blocks;

  /** The rows that need no dual. */
  final boolean[] enforced;

  private final Decomposition parts;
  private final Sweep plain;
  private final Sweep remembering;
  private final Control control;

  /**
   * A proven bound, with the cheapest paths.
   *
   * @param prices one per item
   * @param values one per item, along the paths
   * @param understated how much of the paths' cost the lattice loses
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Priced(
      double bound, double[] duals, double[] prices, double[] values, double understated) {}

  Pricer(Decomposition parts, Mesh mesh, List<Block> blocks, Control control) {
    this.parts = parts;
    this.mesh = mesh;
    this.blocks = blocks;
    this.control = control;
    enforced = mesh.enforcedRows(blocks);
    plain = new PlainSweep(parts, mesh);
    remembering = new MemorySweep(parts, mesh, control);
  }

  /** The bound within the ranges; -infinity if time runs out. */
  Priced price(double[] anyDuals, Ranges ranges) {
    double[] duals = anyDuals.clone();
    for (int row = 0; row < duals.length; row++) {
      double side =
          duals[row] > 0 ? parts.program.row(row).lower() : parts.program.row(row).upper();
      duals[row] =
          enforced[row] || !Double.isFinite(side) || !Double.isFinite(duals[row]) ? 0 : duals[row];
    }
    double[] prices = new double[parts.items.size()];
    for (int item = 0; item < prices.length; item++) {
      prices[item] = parts.items.get(item).price(duals);
    }
    double[] values = new double[prices.length];
    double bound = DualBound.of(parts.program, duals);
    double understated = 0;
    for (Block block : blocks) {
      Sweep sweep = sweep(block);
      double cost =
          control.shouldStop() ? Double.NEGATIVE_INFINITY : sweep.minimize(block, ranges, prices);
      if (Double.isInfinite(cost)) {
        return new Priced(cost, duals, prices, values, 0);
      }
      bound += cost;
      understated += sweep.trace(prices, values);
    }
    return new Priced(bound - rounding(duals, values), duals, prices, values, understated);
  }

  /** Cuts from the ranges what cannot be part of a schedule that costs less than the cutoff. */
  void narrow(Priced priced, double cutoff, Ranges ranges) {
    for (Block block : blocks) {
      if (!control.shouldStop()) {
        Sweep sweep = sweep(block);
        double cost = sweep.minimize(block, ranges, priced.prices);
        sweep.narrow(priced.prices, cost + cutoff - priced.bound, ranges);
      }
    }
    mesh.followStates(ranges);
  }

  private Sweep sweep(Block block) {
    return parts.sites.get(block.from()).stage == null ? plain : remembering;
  }

  private double rounding(double[] duals, double[] values) {
    double size = 0;
    for (int at = 0; at < values.length; at++) {
      Item item = parts.items.get(at);
      double weight = Math.abs(item.cost);
      for (int entry = 0; entry < item.rows.length; entry++) {
        weight += Math.abs(duals[item.rows[entry]] * item.coefficients[entry]);
      }
      size += weight * (Math.abs(values[at]) + Math.abs(item.lower) + Math.abs(item.upper));
    }
    return ROUNDING * size;
  }
}
