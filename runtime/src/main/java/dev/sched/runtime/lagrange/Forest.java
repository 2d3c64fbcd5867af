package dev.sched.runtime.lagrange;

import dev.sched.runtime.structure.Band;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The strongest couplings between variables that form no cycle, by Kruskal's method. */
final class Forest {
  /** The entry of the matrix that couples a leaf of one variable to a leaf of its parent. */
  record Link(int leaf, int parentLeaf, double entry) {}

  private record Edge(int i, int j, double strength) {}

  private static final int CANDIDATES_PER_ROW = 4;

  private Forest() {}

  /**
   * The links, each after those of its variable's children.
   *
   * @param owners the variable of each leaf
   */
  static List<Link> of(Band matrix, double[] scales, int[] owners, int variables) {
    Comparator<Edge> strongestFirst = Comparator.comparingDouble(edge -> -edge.strength);
    List<Edge> edges = new ArrayList<>();
    for (int i = 0; i < matrix.size(); i++) {
      List<Edge> row = new ArrayList<>();
      for (int j = matrix.first(i); j < i; j++) {
        row.add(new Edge(i, j, Math.abs(matrix.get(i, j)) * scales[i] * scales[j]));
      }
      row.sort(strongestFirst);
      edges.addAll(row.subList(0, Math.min(CANDIDATES_PER_ROW, row.size())));
    }
    edges.sort(strongestFirst);
    int[] sets = new int[variables];
    List<List<Link>> around = new ArrayList<>();
    for (int variable = 0; variable < variables; variable++) {
      sets[variable] = variable;
      around.add(new ArrayList<>());
    }
    for (Edge edge : edges) {
      int a = find(sets, owners[edge.i]);
      int b = find(sets, owners[edge.j]);
      if (a != b && edge.strength > 0) {
        sets[a] = b;
        double entry = matrix.get(edge.i, edge.j);
        around.get(owners[edge.j]).add(new Link(edge.i, edge.j, entry));
        around.get(owners[edge.i]).add(new Link(edge.j, edge.i, entry));
      }
    }
    return leavesFirst(around, owners);
  }

  private static List<Link> leavesFirst(List<List<Link>> around, int[] owners) {
    List<Link> links = new ArrayList<>();
    boolean[] reached = new boolean[around.size()];
    for (int root = 0; root < reached.length; root++) {
      int next = links.size();
      for (int variable = reached[root] ? -1 : root; variable >= 0; ) {
        reached[variable] = true;
        around.get(variable).stream().filter(x -> !reached[owners[x.leaf]]).forEach(links::add);
        variable = next < links.size() ? owners[links.get(next++).leaf] : -1;
      }
    }
    Collections.reverse(links);
    return links;
  }

  private static int find(int[] sets, int member) {
    int at = member;
    while (sets[at] != at) {
      sets[at] = sets[sets[at]];
      at = sets[at];
    }
    return at;
  }
}
