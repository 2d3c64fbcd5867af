package dev.sched.runtime.chain;

import java.util.Arrays;

/**
 * Dynamic programming over the lattice points of one block.
 *
 * <p>Its minimum also bounds every path between the points. Round each variable to a neighbouring
 * point, up if its place in the cell exceeds one random threshold for all steps. That keeps every
 * ramp limit of whole periods, and on average costs the interpolant of the tables, which lies below
 * the true cost. So some lattice path costs no more than the real one.
 */
final class Sweep {
  private final Decomposition parts;
  private final Mesh mesh;
  private final WindowMinimum window = new WindowMinimum();
  private final int[] indices = new int[3];
  private final int[] later = new int[3];
  private Patch[] patches = {};
  private int[] starts = {};

  /** The cheapest way to each point, its own cost included. */
  private double[] reached = {};

  Sweep(Decomposition parts, Mesh mesh) {
    this.parts = parts;
    this.mesh = mesh;
  }

  /** The least cost of a path at these prices of the items; +infinity if there is none. */
  double forward(Block block, Ranges ranges, double[] prices) {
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
      charge(patches[step], prices, reached, starts[step]);
    }
    return reached[starts[length - 1] + cheapestEnd()];
  }

  /**
   * Writes the items' values along the last sweep's best path, and returns how much the tables
   * understate its cost.
   */
  double trace(double[] prices, double[] values) {
    double understated = 0;
    int point = cheapestEnd();
    for (int step = patches.length - 1; step >= 0; step--) {
      Patch patch = patches[step];
      Site site = patch.site;
      int place = patch.locate(point, later);
      for (int axis = 0; axis < patch.axes.length; axis++) {
        values[site.first + axis] = patch.axes[axis].points[later[axis]];
      }
      for (int surface = 0; surface < site.surfaces.size(); surface++) {
        int item = site.first + site.dimensions() + surface;
        int sign = prices[item] < 0 ? -1 : 1;
        Table table = mesh.table(site, surface, sign);
        values[item] = sign * table.at(place);
        understated += Math.abs(prices[item]) * (table.value(place) - table.at(place));
        // A point may lie up to a cell beyond a limit, which a mix then meets only on average.
        Item own = parts.items.get(item);
        double beyond = Math.max(values[item] - own.mostValue, own.leastValue - values[item]);
        understated += Math.max(0, beyond) * Math.abs(prices[item] - own.cost);
      }
      point = step == 0 ? 0 : cheapestBefore(step, 0, 0);
    }
    return understated;
  }

  /**
   * Narrows the ranges to the cells that a path costing at most the limit can pass, after a sweep.
   * A cell is out when all its corners are.
   */
  void narrow(double[] prices, double limit, Ranges ranges) {
    double[] ahead = new double[patches[patches.length - 1].size];
    for (int step = patches.length - 1; step >= 0; step--) {
      narrow(step, ahead, limit, ranges);
      if (step > 0) {
        charge(patches[step], prices, ahead, 0);
        double[] before = new double[patches[step - 1].size];
        window.apply(ahead, 0, patches[step], before, 0, patches[step - 1], false);
        ahead = before;
      }
    }
  }

  private void narrow(int step, double[] ahead, double limit, Ranges ranges) {
    Patch patch = patches[step];
    int[] least = {Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE};
    int[] most = {-1, -1, -1};
    for (int point = 0; point < patch.size; point++) {
      if (reached[starts[step] + point] + ahead[point] <= limit) {
        patch.locate(point, indices);
        for (int axis = 0; axis < patch.axes.length; axis++) {
          least[axis] = Math.min(least[axis], indices[axis]);
          most[axis] = Math.max(most[axis], indices[axis]);
        }
      }
    }
    for (int axis = 0; axis < patch.axes.length && most[axis] >= 0; axis++) {
      double[] points = patch.axes[axis].points;
      int item = patch.site.first + axis;
      double from = points[Math.max(0, least[axis] - 1)];
      double to = points[Math.min(points.length - 1, most[axis] + 1)];
      ranges.lower()[item] = Math.max(ranges.lower()[item], Math.min(from, ranges.upper()[item]));
      ranges.upper()[item] = Math.min(ranges.upper()[item], Math.max(to, ranges.lower()[item]));
    }
  }

  /** Adds each point's own cost. */
  private void charge(Patch patch, double[] prices, double[] costs, int at) {
    Site site = patch.site;
    int last = patch.axes.length - 1;
    int length = patch.count[last];
    double[] points = patch.axes[last].points;
    int first = patch.first[last];
    double slope = prices[site.first + last];
    for (int line = 0; line < patch.size; line += length) {
      patch.locate(line, indices);
      double base = 0;
      for (int axis = 0; axis < last; axis++) {
        base += prices[site.first + axis] * patch.axes[axis].points[indices[axis]];
      }
      for (int point = 0; point < length; point++) {
        costs[at + line + point] += base + slope * points[first + point];
      }
    }
    for (int surface = 0; surface < site.surfaces.size(); surface++) {
      double price = prices[site.first + site.dimensions() + surface];
      Table table = mesh.table(site, surface, price < 0 ? -1 : 1);
      for (int line = 0; line < patch.size && price != 0; line += length) {
        charge(table, patch.locate(line, indices), Math.abs(price), costs, at + line, length);
      }
      Item item = site.items.get(site.dimensions() + surface);
      forbid(patch, surface, 1, item.mostValue, costs, at);
      forbid(patch, surface, -1, -item.leastValue, costs, at);
    }
  }

  /** No feasible point is rounded to one around which sign * surface is all above its limit. */
  private void forbid(Patch patch, int surface, int sign, double limit, double[] costs, int at) {
    if (limit == Double.POSITIVE_INFINITY) {
      return;
    }
    Table table = mesh.table(patch.site, surface, sign);
    double lenient = limit + 1e-12 * Math.abs(limit);
    int length = patch.count[patch.axes.length - 1];
    for (int line = 0; line < patch.size; line += length) {
      int place = patch.locate(line, indices);
      for (int point = 0; point < length; point++) {
        if (table.at(place + point) > lenient && table.leastAround(place + point) > lenient) {
          costs[at + line + point] = Double.POSITIVE_INFINITY;
        }
      }
    }
  }

  private static void charge(
      Table table, int place, double weight, double[] costs, int at, int length) {
    double[] floors = table.floors;
    for (int point = 0; point < length; point++) {
      double floor = floors[place + point];
      costs[at + point] += weight * (Double.isNaN(floor) ? table.at(place + point) : floor);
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

  /** The cheapest point before the step from which the traced point can be reached. */
  private int cheapestBefore(int step, int axis, int prefix) {
    Patch before = patches[step - 1];
    int from = Math.max(0, later[axis] - patches[step].mostStep[axis] - before.first[axis]);
    int to =
        Math.min(
            before.count[axis] - 1,
            later[axis] - patches[step].leastStep[axis] - before.first[axis]);
    int best = -1;
    for (int index = from; index <= to; index++) {
      int point = prefix * before.count[axis] + index;
      point = axis + 1 < before.axes.length ? cheapestBefore(step, axis + 1, point) : point;
      if (best < 0 || reached[starts[step - 1] + point] < reached[starts[step - 1] + best]) {
        best = point;
      }
    }
    return best;
  }
}
