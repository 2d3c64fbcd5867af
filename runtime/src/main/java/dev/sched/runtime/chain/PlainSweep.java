package dev.sched.runtime.chain;

import java.util.Arrays;

/** Sweeps forwards over sites that only their ramp limits tie together. */
final class PlainSweep implements Sweep {
  private final Decomposition parts;
  private final Mesh mesh;
  private final WindowMinimum window = new WindowMinimum();
  private final SiteCosts siteCosts;
  private Patch[] patches = {};
  private int[] starts = {};

  /** The cheapest way to each point, its own cost included. */
  private double[] reached = {};

  PlainSweep(Decomposition parts, Mesh mesh) {
    this.parts = parts;
    this.mesh = mesh;
    siteCosts = new SiteCosts(mesh);
  }

  @Override
  public double minimize(Block block, Ranges ranges, double[] prices) {
    int length = block.to() - block.from();
    patches = new Patch[length];
    starts = new int[length + 1];
    for (int step = 0; step < length; step++) {
      Site site = parts.sites.get(block.from() + step);
      patches[step] = new Patch(site, mesh.axes(site), ranges);
      starts[step + 1] = starts[step] + patches[step].size;
    }
    if (reached.length < starts[length]) {
      reached = new double[starts[length]];
    }

    Arrays.fill(reached, 0, starts[1], 0);
    for (int step = 0; step < length; step++) {
      if (step > 0) {
        window.apply(
            reached,
            starts[step - 1],
            patches[step - 1],
            reached,
            starts[step],
            patches[step],
            true);
      }
      siteCosts.charge(patches[step], prices, reached, starts[step]);
    }
    return reached[starts[length - 1] + cheapestEnd()];
  }

  @Override
  public double trace(double[] prices, double[] values) {
    double understated = 0;
    int point = cheapestEnd();
    for (int step = patches.length - 1; step >= 0; step--) {
      understated += siteCosts.describe(patches[step], point, prices, values);
      if (step > 0) {
        point =
            patches[step - 1].cheapestNeighbour(
                patches[step], point, false, reached, starts[step - 1]);
      }
    }
    return understated;
  }

  @Override
  public void narrow(double[] prices, double limit, Ranges ranges) {
    double[] ahead = new double[patches[patches.length - 1].size];
    for (int step = patches.length - 1; step >= 0; step--) {
      double[] through = Arrays.copyOfRange(reached, starts[step], starts[step + 1]);
      for (int point = 0; point < through.length; point++) {
        through[point] += ahead[point];
      }
      patches[step].narrow(through, limit, ranges);
      if (step > 0) {
        siteCosts.charge(patches[step], prices, ahead, 0);
        double[] before = new double[patches[step - 1].size];
        window.apply(ahead, 0, patches[step], before, 0, patches[step - 1], false);
        ahead = before;
      }
    }
  }

  private int cheapestEnd() {
    int from = starts[patches.length - 1];
    int best = 0;
    for (int point = 1; point < patches[patches.length - 1].size; point++) {
      best = reached[from + point] < reached[from + best] ? point : best;
    }
    return best;
  }
}
