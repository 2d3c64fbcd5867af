package dev.sched.runtime.explain;

import java.util.List;

/**
 * A point that misses some limits and meets the rest.
 *
 * @param point one value per variable; NaN for those that no limit in question uses
 * @param least whether it is proven that no point has a smaller worst miss, within 0.1 %
 */
public record Relaxation(double[] point, List<Miss> misses, boolean least) {
  /** By how much a limit is missed, in the unit of its form. */
  public record Miss(Limit limit, double amount) {}

  public double worst() {
    return misses.stream().mapToDouble(Miss::amount).max().orElse(0);
  }
}
