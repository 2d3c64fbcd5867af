package dev.sched.runtime.chain;

import dev.sched.runtime.lattice.Table;

/**
 * What a site's variables and surfaces cost at its lattice points, at given prices of the items.
 */
final class SiteCosts {
  private final Mesh mesh;
  private final int[] indices = new int[3];

  SiteCosts(Mesh mesh) {
    this.mesh = mesh;
  }

  /**
   * Writes the values of the variables and surfaces at a point, and returns how much the tables
   * understate its cost.
   */
  double describe(Patch patch, int point, double[] prices, double[] values) {
    Site site = patch.site;
    int place = patch.locate(point, indices);
    for (int axis = 0; axis < patch.axes.length; axis++) {
      values[site.first + axis] = patch.axes[axis].points[indices[axis]];
    }
    double understated = 0;
    for (int surface = 0; surface < site.surfaces.size(); surface++) {
      int item = site.first + site.dimensions() + surface;
      int sign = prices[item] < 0 ? -1 : 1;
      Table table = mesh.table(site, surface, sign);
      values[item] = sign * table.at(place);
      understated += Math.abs(prices[item]) * (table.value(place) - table.at(place));
      // A point may lie up to a cell beyond a limit, which a mix then meets only on average.
      Item own = site.items.get(site.dimensions() + surface);
      double beyond = Math.max(values[item] - own.mostValue, own.leastValue - values[item]);
      understated += Math.max(0, beyond) * Math.abs(prices[item] - own.cost);
    }
    return understated;
  }

  /** Adds each point's own cost. */
  void charge(Patch patch, double[] prices, double[] costs, int at) {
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
}
