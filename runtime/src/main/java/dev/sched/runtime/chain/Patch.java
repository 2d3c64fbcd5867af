package dev.sched.runtime.chain;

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
}
