package dev.sched.runtime.recursion;

import dev.sched.runtime.lp.Row;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Solves {@link Flows} for every level at once. Where rows and columns form no cycle, the least
 * cost behind a column is a function of that column alone: functions add up at a column, and are
 * convolved at a row. All are convex, but for the cost of the future, which hangs on the last
 * level.
 *
 * <p>Two kinds of row may be left out to break a cycle, which makes this a relaxation: an
 * inequality on a level, and an equation that only defines one of its columns.
 */
final class Forest {
  private static final int BALANCE = 0;
  private static final int NEEDED = 1;
  private static final int DEFINITION = 2;
  private static final int ON_LEVEL = 3;

  /** A column, and the rows that lead away from the root. */
  private static final class Node {
    final int column;
    final List<Link> links = new ArrayList<>();

    /** The column's own cost, and that of the links which do not lead to the future. */
    Polyline convex;

    @Nullable Link toFuture;
    boolean seesFuture;

    Node(int column, Polyline own) {
      this.column = column;
      convex = own;
    }
  }

  /**
   * A row, as the sum of its parent's term, its children's terms and a slack, which is 0.
   *
   * @param children the one that sees the future is last
   * @param before for each child, the least cost of the slack and the earlier terms by their sum
   */
  private record Link(Row row, int parent, List<Node> children, List<Polyline> before) {}

  private final Flows flows;
  private final double[] costs;
  private final List<Row> edges = new ArrayList<>();
  private final List<Row> definitions = new ArrayList<>();
  private final List<Node> roots = new ArrayList<>();
  private final int[] degrees;
  private double constant;

  private Forest(Flows flows) {
    this.flows = flows;
    costs = flows.costs.clone();
    degrees = new int[costs.length];
    for (Row row : flows.rows) {
      for (int column : row.columns()) {
        degrees[column]++;
      }
    }
  }

  /** The forest of the flows, or null if a cycle remains. */
  static @Nullable Forest of(Flows flows) {
    Forest forest = new Forest(flows);
    if (!flows.mayBeFeasible()) {
      forest.constant = Double.POSITIVE_INFINITY;
      return forest;
    }
    if (!forest.chooseEdges()) {
      return null;
    }
    boolean[] placed = new boolean[flows.columns.length];
    if (flows.before >= 0) {
      forest.roots.add(forest.grow(flows.before, placed));
    }
    for (int column = 0; column < placed.length; column++) {
      if (!placed[column]) {
        forest.roots.add(forest.grow(column, placed));
      }
    }
    return forest;
  }

  /**
   * The least cost from this period on by the level before it, given that from the next period on
   * by the level after it. A level that does not exist is 0.
   */
  Polyline costToGo(Polyline future) {
    if (constant == Double.POSITIVE_INFINITY) {
      return Polyline.NOWHERE;
    }
    Polyline byLevel = flows.before < 0 ? Polyline.line(0, 0, 0) : cost(roots.get(0), future);
    double rest = constant + (flows.after < 0 ? future.least() : 0);
    for (int at = flows.before < 0 ? 0 : 1; at < roots.size(); at++) {
      rest += cost(roots.get(at), future).least();
    }
    return rest == Double.POSITIVE_INFINITY ? Polyline.NOWHERE : byLevel.moved(0, rest);
  }

  /** Writes the best values of the period's own columns into a point that holds the level. */
  void decide(Polyline future, double[] point) {
    double[] values = new double[costs.length];
    for (Node root : roots) {
      double value =
          root.column == flows.before
              ? point[flows.columns[root.column]]
              : cost(root, future).placeOfLeast();
      assign(root, value, future, values);
    }
    for (Row row : definitions) {
      int column = defined(row);
      values[column] += (row.lower() - row.activity(values)) / row.coefficient(column);
    }
    for (int column = 0; column < values.length; column++) {
      if (column != flows.before) {
        point[flows.columns[column]] = snapped(column, values[column]);
      }
    }
  }

  private double snapped(int column, double value) {
    double lower = flows.lowers[column];
    double upper = flows.uppers[column];
    double bound = value - lower < upper - value ? lower : upper;
    return Math.abs(value - bound) <= 1e-3 * Polyline.reach(bound) ? bound : value;
  }

  /** Takes the rows that close no cycle, those first that cannot be left out. */
  private boolean chooseEdges() {
    int[] trees = new int[costs.length];
    for (int column = 0; column < trees.length; column++) {
      trees[column] = column;
    }
    for (int kind = BALANCE; kind <= ON_LEVEL; kind++) {
      for (Row row : flows.rows) {
        if (kind(row) != kind) {
          continue;
        }
        if (join(row, trees)) {
          edges.add(row);
        } else if (kind == DEFINITION) {
          price(row);
        } else if (kind != ON_LEVEL) {
          return false;
        }
      }
    }
    return true;
  }

  private int kind(Row row) {
    boolean equation = row.lower() == row.upper();
    if (row.coefficient(flows.before) != 0 || row.coefficient(flows.after) != 0) {
      return equation ? BALANCE : ON_LEVEL;
    }
    return equation && defined(row) >= 0 ? DEFINITION : NEEDED;
  }

  /** A column that stands in no other row, or -1. */
  private int defined(Row row) {
    int found = -1;
    for (int column : row.columns()) {
      found = degrees[column] == 1 && (found < 0 || flows.costs[column] != 0) ? column : found;
    }
    return found;
  }

  /** Joins the trees of the row's columns, unless two of them are in one already. */
  private static boolean join(Row row, int[] trees) {
    boolean[] met = new boolean[trees.length];
    for (int column : row.columns()) {
      if (met[trees[column]]) {
        return false;
      }
      met[trees[column]] = true;
    }
    int joined = trees[row.columns()[0]];
    for (int column = 0; column < trees.length; column++) {
      trees[column] = met[trees[column]] ? joined : trees[column];
    }
    return true;
  }

  /** Moves the cost of the column that the row defines to the others. */
  private void price(Row row) {
    int column = defined(row);
    double price = costs[column] / row.coefficient(column);
    for (int term = 0; term < row.size(); term++) {
      costs[row.columns()[term]] -= price * row.values()[term];
    }
    constant += price * row.lower();
    definitions.add(row);
  }

  private Node grow(int column, boolean[] placed) {
    placed[column] = true;
    Node node =
        new Node(column, Polyline.line(flows.lowers[column], flows.uppers[column], costs[column]));
    node.seesFuture = column == flows.after;
    for (int at = 0; at < edges.size(); at++) {
      if (edges.get(at).coefficient(column) == 0) {
        continue;
      }
      Link link = link(edges.remove(at), column, placed);
      node.links.add(link);
      if (link.children().get(link.children().size() - 1).seesFuture) {
        node.toFuture = link;
        node.seesFuture = true;
      } else {
        node.convex = cost(link, Polyline.NOWHERE).plus(node.convex);
      }
      at = -1;
    }
    return node;
  }

  private Link link(Row given, int parent, boolean[] placed) {
    List<Node> children = new ArrayList<>();
    for (int column : given.columns()) {
      if (column != parent) {
        Node child = grow(column, placed);
        children.add(child.seesFuture ? children.size() : 0, child);
      }
    }
    // The future has by far the most pieces, and so is spared the stretching.
    Row row = given.over(given.coefficient(children.get(children.size() - 1).column));
    double to = Math.min(row.upper(), Math.max(row.lower(), flows.extreme(row, -1)));
    double from = Math.max(row.lower(), Math.min(to, flows.extreme(row, 1)));
    List<Polyline> before = new ArrayList<>();
    before.add(Polyline.line(-to, -from, 0));
    for (int at = 0; at + 1 < children.size(); at++) {
      before.add(term(row, children.get(at), Polyline.NOWHERE).convolved(before.get(at)));
    }
    return new Link(row, parent, children, before);
  }

  /** The least cost behind a column, by its value. */
  private Polyline cost(Node node, Polyline future) {
    if (!node.seesFuture) {
      return node.convex;
    }
    return (node.toFuture == null ? future : cost(node.toFuture, future)).plus(node.convex);
  }

  /** The least cost behind a row, by the value of its parent. */
  private Polyline cost(Link link, Polyline future) {
    int last = link.children().size() - 1;
    return term(link.row(), link.children().get(last), future)
        .convolved(link.before().get(last))
        .stretched(-1 / link.row().coefficient(link.parent()));
  }

  private Polyline term(Row row, Node child, Polyline future) {
    return cost(child, future).stretched(row.coefficient(child.column));
  }

  private void assign(Node node, double value, Polyline future, double[] values) {
    values[node.column] = value;
    for (Link link : node.links) {
      double total = -link.row().coefficient(node.column) * value;
      for (int at = link.children().size() - 1; at >= 0; at--) {
        Node child = link.children().get(at);
        double share = term(link.row(), child, future).share(link.before().get(at), total);
        assign(child, share / link.row().coefficient(child.column), future, values);
        total -= share;
      }
    }
  }
}
