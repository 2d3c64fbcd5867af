package dev.sched.runtime.chain;

import dev.sched.runtime.lattice.Axis;

/** The lattice points that cover one site's ranges, numbered with the last axis running fastest. */
final class Patch {
  final Site site;
  final Axis[] axes;
  final int[] first;
  final int[] count;

  /** The least and the most by which each index may exceed that at the site before. */
  final int[] leastStep;

  final int[] mostStep;
  final int size;

  Patch(Site site, Axis[] axes, Ranges ranges) {
    this.site = site;
    this.axes = axes;
    first = new int[axes.length];
    count = new int[axes.length];
    leastStep = new int[axes.length];
    mostStep = new int[axes.length];
    int points = 1;
    for (int axis = 0; axis < axes.length; axis++) {
      int low = axes[axis].floor(ranges.lower()[site.first + axis]);
      int high = axes[axis].ceiling(ranges.upper()[site.first + axis]);
      first[axis] = Math.min(low, high);
      count[axis] = Math.abs(high - low) + 1;
      leastStep[axis] = -axes[axis].steps(-site.items.get(axis).leastChange);
      mostStep[axis] = axes[axis].steps(site.items.get(axis).mostChange);
      points *= count[axis];
    }
    size = points;
  }

  /** Writes a point's index on each axis, and returns its place in a table. */
  int locate(int point, int[] indices) {
    int rest = point;
    int place = 0;
    int stride = 1;
    for (int axis = axes.length - 1; axis >= 0; axis--) {
      indices[axis] = first[axis] + rest % count[axis];
      rest /= count[axis];
      place += indices[axis] * stride;
      stride *= axes[axis].points.length;
    }
    return place;
  }

  /**
   * Whether the ramp limits allow a step from every point of the patch before to every one here.
   */
  boolean isReachedFromAll(Patch before) {
    for (int axis = 0; axis < axes.length; axis++) {
      int shift = first[axis] - before.first[axis];
      if (shift + count[axis] - 1 > mostStep[axis]
          || shift - before.count[axis] + 1 < leastStep[axis]) {
        return false;
      }
    }
    return true;
  }

  /**
   * The cheapest point here that the ramp limits allow beside a point of the neighbouring patch.
   *
   * @param after whether this patch comes after the other
   * @param at where the costs of this patch's points begin
   */
  int cheapestNeighbour(Patch other, int point, boolean after, double[] costs, int at) {
    int[] from = new int[axes.length];
    int[] to = new int[axes.length];
    other.locate(point, from);
    for (int axis = 0; axis < axes.length; axis++) {
      int index = from[axis] - first[axis];
      from[axis] = Math.max(0, index + (after ? leastStep[axis] : -other.mostStep[axis]));
      to[axis] =
          Math.min(count[axis] - 1, index + (after ? mostStep[axis] : -other.leastStep[axis]));
    }
    return cheapest(from, to, 0, 0, costs, at);
  }

  /**
   * Narrows the site's ranges to the cells with a corner through which a path costs at most the
   * limit.
   */
  void narrow(double[] through, double limit, Ranges ranges) {
    int[] indices = new int[axes.length];
    int[] least = {Integer.MAX_VALUE, Integer.MAX_VALUE, Integer.MAX_VALUE};
    int[] most = {-1, -1, -1};
    for (int point = 0; point < size; point++) {
      if (through[point] <= limit) {
        locate(point, indices);
        for (int axis = 0; axis < axes.length; axis++) {
          least[axis] = Math.min(least[axis], indices[axis]);
          most[axis] = Math.max(most[axis], indices[axis]);
        }
      }
    }
    for (int axis = 0; axis < axes.length && most[axis] >= 0; axis++) {
      double[] points = axes[axis].points;
      int item = site.first + axis;
      double from = points[Math.max(0, least[axis] - 1)];
      double to = points[Math.min(points.length - 1, most[axis] + 1)];
      ranges.lower()[item] = Math.max(ranges.lower()[item], Math.min(from, ranges.upper()[item]));
      ranges.upper()[item] = Math.min(ranges.upper()[item], Math.max(to, ranges.lower()[item]));
    }
  }

  private int cheapest(int[] from, int[] to, int axis, int prefix, double[] costs, int at) {
    int best = -1;
    for (int index = from[axis]; index <= to[axis]; index++) {
      int point = prefix * count[axis] + index;
      point = axis + 1 < axes.length ? cheapest(from, to, axis + 1, point, costs, at) : point;
      best = best < 0 || costs[at + point] < costs[at + best] ? point : best;
    }
    return best;
  }
}
