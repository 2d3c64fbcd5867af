package dev.sched.runtime.chain;

import java.util.ArrayList;
import java.util.List;

/** Consecutive sites of one chain, from inclusive to exclusive, that are swept as a whole. */
record Block(int from, int to) {
  /**
   * Cuts the chains into blocks of at most the length and the number of lattice points. Within the
   * second half of each, the cut goes where the duals of the ramp limits are least.
   */
  static List<Block> cut(
      Decomposition parts, Mesh mesh, Ranges ranges, double[] duals, int length, double points) {
    List<Block> blocks = new ArrayList<>();
    List<Site> sites = parts.sites;
    int from = 0;
    while (from < sites.size()) {
      int to = from + 1;
      double used = mesh.points(sites.get(from), ranges);
      for (; to < sites.size() && sites.get(to).linked && to - from < length; to++) {
        used += mesh.points(sites.get(to), ranges);
        if (used > points) {
          break;
        }
      }
      if (to < sites.size() && sites.get(to).linked) {
        int last = to;
        for (int at = last - 1; at > (from + last) / 2; at--) {
          to = tension(sites, at, duals) < tension(sites, to, duals) ? at : to;
        }
      }
      blocks.add(new Block(from, to));
      from = to;
    }
    return blocks;
  }

  private static double tension(List<Site> sites, int at, double[] duals) {
    double tension = 0;
    for (int near = at - 1; near <= Math.min(at + 1, sites.size() - 1); near++) {
      for (Item item : sites.get(near).items) {
        if (item.rampRow >= 0) {
          tension +=
              (near == at ? 3 : 1) * Math.abs(duals[item.rampRow]) * (item.upper - item.lower);
        }
      }
    }
    return tension;
  }
}
