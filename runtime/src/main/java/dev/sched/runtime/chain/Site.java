package dev.sched.runtime.chain;

import java.util.ArrayList;
import java.util.List;

/** Up to three variables and the functions of them that the linear rows use. */
final class Site {
  /** The variables' nodes. */
  final int[] nodes;

  /** Sites of one family share a lattice. */
  final int family;

  /** The variables, then one value per surface. */
  final List<Item> items = new ArrayList<>();

  final List<Surface> surfaces = new ArrayList<>();

  /** Whether ramp limits tie it to the site before. */
  boolean linked;

  /** The place of its first item among all. */
  int first;

  Site(int[] nodes, int family) {
    this.nodes = nodes;
    this.family = family;
    for (int variable = 0; variable < nodes.length; variable++) {
      items.add(new Item());
    }
  }

  int dimensions() {
    return nodes.length;
  }

  int end() {
    return first + items.size();
  }

  Item variable(int node) {
    return items.get(dimension(node));
  }

  int dimension(int node) {
    int dimension = 0;
    while (nodes[dimension] != node) {
      dimension++;
    }
    return dimension;
  }

  Item valueOf(Surface surface) {
    if (!surfaces.contains(surface)) {
      surfaces.add(surface);
      items.add(new Item());
    }
    return items.get(nodes.length + surfaces.indexOf(surface));
  }
}
