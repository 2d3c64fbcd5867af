package dev.sched.runtime.interior;

import java.util.Arrays;

/**
 * A fill-reducing order for a matrix given as a union of cliques, by approximate minimum degree on
 * the quotient graph (Amestoy, Davis and Duff, 1996). Ties go to the node touched last, which makes
 * the elimination of a chain run along it.
 */
final class MinimumDegree {
  private static final int[] NONE = {};

  private final int nodes;
  private final int[][] members;
  private final int[][] cliquesOf;
  private final int[] cliqueCounts;
  private final int[] outside;
  private final int[] seenAt;
  private final int[] markedAt;
  private final int[] degrees;
  private final int[] heads;
  private final int[] next;
  private final int[] previous;
  private final int[] scratch;
  private final int given;
  private int lowest;

  private MinimumDegree(int nodes, int[][] cliques) {
    this.nodes = nodes;
    given = cliques.length;
    members = Arrays.copyOf(cliques, given + nodes);
    cliquesOf = new int[nodes][];
    cliqueCounts = new int[nodes];
    outside = new int[members.length];
    seenAt = new int[members.length];
    markedAt = new int[nodes];
    degrees = new int[nodes];
    heads = new int[nodes + 1];
    next = new int[nodes];
    previous = new int[nodes];
    scratch = new int[nodes];
    Arrays.fill(heads, -1);
    for (int[] clique : cliques) {
      for (int node : clique) {
        cliqueCounts[node]++;
      }
    }
    Arrays.setAll(cliquesOf, node -> new int[cliqueCounts[node]]);
    Arrays.fill(cliqueCounts, 0);
    for (int clique = 0; clique < given; clique++) {
      for (int node : cliques[clique]) {
        cliquesOf[node][cliqueCounts[node]++] = clique;
      }
    }
    for (int node = nodes - 1; node >= 0; node--) {
      insert(node, gather(node, -1 - node));
    }
  }

  /**
   * The nodes in the order of their elimination; empty if the factor takes more work than allowed.
   */
  static int[] order(int nodes, int[][] cliques, double mostWork) {
    MinimumDegree graph = new MinimumDegree(nodes, cliques);
    int[] order = new int[nodes];
    double work = 0;
    for (int step = 0; step < nodes && work <= mostWork; step++) {
      while (graph.heads[graph.lowest] < 0) {
        graph.lowest++;
      }
      order[step] = graph.heads[graph.lowest];
      double neighbours = graph.eliminate(order[step], step + 1);
      work += neighbours * neighbours;
    }
    return work <= mostWork ? order : NONE;
  }

  /** Collects the node's neighbours in the scratch list, and counts them. */
  private int gather(int node, int stamp) {
    int count = 0;
    markedAt[node] = stamp;
    for (int at = 0; at < cliqueCounts[node]; at++) {
      for (int other : members[cliquesOf[node][at]]) {
        if (markedAt[other] != stamp) {
          markedAt[other] = stamp;
          scratch[count++] = other;
        }
      }
    }
    return count;
  }

  /** Replaces the pivot's cliques by one of all its neighbours, and returns their number. */
  private int eliminate(int pivot, int stamp) {
    remove(pivot);
    int[] joined = Arrays.copyOf(scratch, gather(pivot, stamp));
    for (int at = 0; at < cliqueCounts[pivot]; at++) {
      members[cliquesOf[pivot][at]] = NONE;
    }
    for (int node : joined) {
      for (int at = 0; at < cliqueCounts[node]; at++) {
        int clique = cliquesOf[node][at];
        outside[clique] = (seenAt[clique] == stamp ? outside[clique] : members[clique].length) - 1;
        seenAt[clique] = stamp;
      }
    }
    members[given + pivot] = joined;
    for (int node : joined) {
      long degree = joined.length - 1L;
      int kept = 0;
      for (int at = 0; at < cliqueCounts[node]; at++) {
        int clique = cliquesOf[node][at];
        if (outside[clique] > 0) {
          degree += outside[clique];
          cliquesOf[node][kept++] = clique;
        } else {
          members[clique] = NONE;
        }
      }
      cliquesOf[node][kept] = given + pivot;
      cliqueCounts[node] = kept + 1;
      remove(node);
      insert(node, (int) Math.min(Math.min(degree, nodes), degrees[node] + joined.length - 2L));
    }
    return joined.length;
  }

  private void insert(int node, int degree) {
    degrees[node] = Math.max(0, degree);
    int head = heads[degrees[node]];
    next[node] = head;
    previous[node] = -1;
    if (head >= 0) {
      previous[head] = node;
    }
    heads[degrees[node]] = node;
    lowest = Math.min(lowest, degrees[node]);
  }

  private void remove(int node) {
    if (previous[node] < 0) {
      heads[degrees[node]] = next[node];
    } else {
      next[previous[node]] = next[node];
    }
    if (next[node] >= 0) {
      previous[next[node]] = previous[node];
    }
  }
}
