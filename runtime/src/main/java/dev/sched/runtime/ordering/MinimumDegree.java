package dev.sched.runtime.ordering;

import java.util.Arrays;

/**
 * An elimination order with little fill, by approximate minimum degree on the quotient graph
 * (Amestoy, Davis and Duff, 1996). Vertices with very many neighbours go last. Ties go to the
 * vertex touched last, which makes the elimination of a chain run along it.
 */
public final class MinimumDegree {
  private static final int[] NONE = {};

  private final int[][] neighbours;
  private final int[][] cliquesOf;
  private final int[][] members;
  private final boolean[] gone;
  private final int[] marked;
  private final int[] counted;
  private final int[] outside;
  private final int[] scratch;
  private final int[] degree;
  private final int[] first;
  private final int[] next;
  private final int[] previous;
  private int least;

  /** Clique number v is made by eliminating vertex v; those that are given follow. */
  private MinimumDegree(int[][] adjacency, int[][] cliques) {
    int size = adjacency.length;
    neighbours = adjacency.clone();
    cliquesOf = new int[size][];
    members = new int[size + cliques.length][];
    Arrays.fill(members, NONE);
    int[] counts = new int[size];
    for (int[] clique : cliques) {
      for (int vertex : clique) {
        counts[vertex]++;
      }
    }
    Arrays.setAll(cliquesOf, vertex -> counts[vertex] == 0 ? NONE : new int[counts[vertex]]);
    for (int clique = 0; clique < cliques.length; clique++) {
      members[size + clique] = cliques[clique];
      for (int vertex : cliques[clique]) {
        cliquesOf[vertex][--counts[vertex]] = size + clique;
      }
    }
    gone = new boolean[size];
    marked = new int[size];
    counted = new int[members.length];
    outside = new int[members.length];
    scratch = new int[size + 1];
    degree = new int[size];
    first = new int[size + 1];
    next = new int[size];
    previous = new int[size];
    Arrays.fill(first, -1);
  }

  /** The vertices in the order of elimination, given each one's distinct neighbours. */
  public static int[] ofNeighbours(int[][] adjacency) {
    return new MinimumDegree(adjacency, new int[0][]).run(Double.POSITIVE_INFINITY);
  }

  /** The order for a union of cliques; empty if its factor takes more multiplications. */
  public static int[] ofCliques(int vertices, int[][] cliques, double mostWork) {
    int[][] adjacency = new int[vertices][];
    Arrays.fill(adjacency, NONE);
    return new MinimumDegree(adjacency, cliques).run(mostWork);
  }

  private int[] run(double mostWork) {
    int[] order = new int[gone.length];
    int end = order.length;
    double crowded = Math.max(50, 4 * Math.sqrt(order.length));
    for (int vertex = order.length - 1; vertex >= 0; vertex--) {
      if (neighbours[vertex].length > crowded) {
        gone[vertex] = true;
        order[--end] = vertex;
      } else {
        enqueue(vertex, firstDegree(vertex));
      }
    }
    double work = 0;
    for (int at = 0; at < end && work <= mostWork; at++) {
      while (first[least] < 0) {
        least++;
      }
      order[at] = first[least];
      eliminate(order[at], at + 1);
      double joined = members[order[at]].length;
      work += joined * joined;
    }
    return work <= mostWork ? order : NONE;
  }

  private int firstDegree(int vertex) {
    int stamp = -1 - vertex;
    marked[vertex] = stamp;
    int count = 0;
    for (int clique : cliquesOf[vertex]) {
      count = collect(members[clique], count, stamp);
    }
    return neighbours[vertex].length + count;
  }

  private void eliminate(int pivot, int stamp) {
    dequeue(pivot);
    gone[pivot] = true;
    int count = collect(neighbours[pivot], 0, stamp);
    for (int clique : cliquesOf[pivot]) {
      count = collect(members[clique], count, stamp);
      members[clique] = NONE;
    }
    int[] joined = Arrays.copyOf(scratch, count);
    members[pivot] = joined;
    for (int vertex : joined) {
      for (int clique : cliquesOf[vertex]) {
        if (counted[clique] != stamp) {
          counted[clique] = stamp;
          outside[clique] = members[clique].length;
        }
        outside[clique]--;
      }
    }
    for (int vertex : joined) {
      int reach = joined.length - 1;
      int kept = 0;
      for (int clique : cliquesOf[vertex]) {
        if (outside[clique] > 0) {
          scratch[kept++] = clique;
          reach += outside[clique];
        }
      }
      scratch[kept++] = pivot;
      cliquesOf[vertex] = Arrays.copyOf(scratch, kept);
      kept = 0;
      for (int other : neighbours[vertex]) {
        if (!gone[other] && marked[other] != stamp) {
          scratch[kept++] = other;
        }
      }
      if (kept < neighbours[vertex].length) {
        neighbours[vertex] = Arrays.copyOf(scratch, kept);
      }
      dequeue(vertex);
      int grown = Math.max(0, degree[vertex] + joined.length - 2);
      enqueue(vertex, Math.min(gone.length, Math.min(grown, reach + kept)));
    }
  }

  private int collect(int[] vertices, int from, int stamp) {
    int count = from;
    for (int vertex : vertices) {
      if (!gone[vertex] && marked[vertex] != stamp) {
        marked[vertex] = stamp;
        scratch[count++] = vertex;
      }
    }
    return count;
  }

  private void enqueue(int vertex, int newDegree) {
    degree[vertex] = newDegree;
    previous[vertex] = -1;
    next[vertex] = first[newDegree];
    if (next[vertex] >= 0) {
      previous[next[vertex]] = vertex;
    }
    first[newDegree] = vertex;
    least = Math.min(least, newDegree);
  }

  private void dequeue(int vertex) {
    if (previous[vertex] >= 0) {
      next[previous[vertex]] = next[vertex];
    } else {
      first[degree[vertex]] = next[vertex];
    }
    if (next[vertex] >= 0) {
      previous[next[vertex]] = previous[vertex];
    }
  }
}
