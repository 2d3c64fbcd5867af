package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.structure.Pressure;
import java.util.Arrays;

/** Tallies, for each node, how much of a relaxation's error is owed to its width. */
public final class Blame {
  private static final double NO_ERROR = 1e-10;

  private final Box root;
  private final Box box;
  private final Pressure pressure;
  private final double[] prices;
  private final double unpriced;
  private final double[] charges;
  private final double[] hints;

  /**
   * An empty tally.
   *
   * @param prices for each node, what the objective pays for a unit of error in it
   * @param unpriced the charge for an error as wide as its node, whatever its price
   */
  public Blame(Box root, Box box, Pressure pressure, double[] prices, double unpriced) {
    this.pressure = pressure;
    this.root = root;
    this.box = box;
    this.prices = prices;
    this.unpriced = unpriced;
    charges = new double[box.size()];
    hints = new double[box.size()];
    Arrays.fill(hints, Double.NaN);
  }

  /** The cost of a node's having a value other than the true one, which may be undefined. */
  double cost(int node, double value, double truth) {
    double error = Math.abs(value - truth);
    if (!Double.isFinite(error)) {
      return 10 * unpriced;
    }
    if (error <= NO_ERROR * Math.max(1e-3, Math.abs(truth))
        || !pressure.needsBound(node, truth - value)) {
      return 0;
    }
    double reach = Math.min(box.width(node), 1 + Math.abs(truth) + Math.abs(value));
    return Math.abs(prices[node]) * Math.min(error, box.width(node))
        + unpriced * error / Math.max(error, reach);
  }

  double unpriced() {
    return unpriced;
  }

  /** The share of its width at the root that the node still has. */
  public double openness(int node) {
    double width = box.width(node);
    if (width == 0 || Double.isInfinite(width)) {
      return width == 0 ? 0 : 100;
    }
    return Double.isFinite(root.width(node))
        ? width / Math.max(width, root.width(node))
        : width / (width + 1 + Math.abs(box.get(node).clamp(0)));
  }

  public void charge(int node, double amount) {
    charges[node] += amount;
  }

  /** Charges a node that is best split at a kink or a pole. */
  public void charge(int node, double amount, double split) {
    if (amount > 0 && split > box.lower(node) && split < box.upper(node)) {
      hints[node] = split;
    }
    charge(node, amount);
  }

  /** Divides a charge among nodes by how open they are. */
  public void share(double amount, int... nodes) {
    double total = 0;
    for (int node : nodes) {
      total += openness(node);
    }
    for (int i = 0; total > 0 && i < nodes.length; i++) {
      charge(nodes[i], amount * openness(nodes[i]) / total);
    }
  }

  public double charged(int node) {
    return charges[node];
  }

  /** Where the node is best split; NaN if nothing is known. */
  public double hint(int node) {
    return hints[node];
  }
}
