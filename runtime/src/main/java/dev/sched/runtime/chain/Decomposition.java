package dev.sched.runtime.chain;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A problem as chains of sites, tied together by the rows of a linear program. */
final class Decomposition {
  private static final int OBJECTIVE = -1;
  private static final int FEW_SURFACES = 16;
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  /** The sites, each chain in its order. */
  final List<Site> sites = new ArrayList<>();

  /** The items of all sites, in their order. */
  final List<Item> items = new ArrayList<>();

  /** Every row, without the entries of the items. */
  final LinearProgram program = new LinearProgram();

  final Problem problem;
  private final Graph graph;
  private final Sites parts;
  private final Surfaces surfaces;
  private final boolean summed;
  private final Site[] found;
  private final int[] next;
  private final int[] previous;
  private final int[] columns;
  private final int[] definitions;
  private final int[] constraintRows;
  private final double[] constraintFactors;
  private final List<Item> entered = new ArrayList<>();
  private int widestSum;

  private Decomposition(Problem problem, Sites parts, Box box, boolean summed) {
    this.problem = problem;
    this.parts = parts;
    this.summed = summed;
    graph = problem.graph();
    surfaces = new Surfaces(graph);
    found = new Site[parts.members.size()];
    next = filled(found.length);
    previous = filled(found.length);
    columns = filled(graph.size());
    definitions = filled(graph.size());
    constraintRows = filled(problem.constraints().size());
    constraintFactors = new double[constraintRows.length];
    makeSites();
    makeColumns(box);
    enter(problem.objective(), OBJECTIVE);
    program.setOffset(problem.objective().constant());
    for (int at = 0; at < constraintRows.length; at++) {
      require(at, problem.constraints().get(at));
    }
    defineColumns();
    arrange(box);
  }

  /**
   * Decomposes a problem without integers or guards. A site's nodes in one row make one surface,
   * which keeps their cancellations, unless the weights then differ from step to step.
   */
  static Decomposition of(Problem problem, Sites parts, Box box) {
    Decomposition whole = new Decomposition(problem, parts, box, true);
    if (whole.surfaces.count() <= FEW_SURFACES
        || whole.widestSum == 1
        || whole.widestSum > FEW_SURFACES / 2) {
      return whole;
    }
    Decomposition apart = new Decomposition(problem, parts, box, false);
    return 4 * apart.surfaces.count() < whole.surfaces.count() ? apart : whole;
  }

  /** The rows' duals that match a local optimum's multipliers. */
  double[] duals(double[] multipliers) {
    double[] duals = new double[program.rows()];
    double[] adjoints = new double[graph.size()];
    spread(problem.objective(), 1, adjoints);
    for (int at = 0; at < multipliers.length; at++) {
      spread(problem.constraints().get(at).form(), -multipliers[at], adjoints);
      if (constraintRows[at] >= 0) {
        duals[constraintRows[at]] += multipliers[at] * constraintFactors[at];
      }
    }
    for (int node = graph.size() - 1; node >= 0; node--) {
      if (definitions[node] >= 0) {
        duals[definitions[node]] = -adjoints[node];
        for (int position = 0; position < graph.arity(node); position++) {
          adjoints[graph.operand(node, position)] +=
              adjoints[node] * graph.coefficient(node, position);
        }
      }
    }
    return duals;
  }

  /** A point with these values of the items and of the columns, if any; the rest is the base's. */
  double[] point(double[] base, double[] itemValues, double[] columnValues) {
    double[] point = base.clone();
    for (Site site : sites) {
      for (int dimension = 0; dimension < site.dimensions(); dimension++) {
        Item item = site.items.get(dimension);
        point[graph.variable(site.nodes[dimension])] =
            Math.max(item.lower, Math.min(item.upper, itemValues[site.first + dimension]));
      }
    }
    for (int at = 0; at < point.length && columnValues.length > 0; at++) {
      int column = columns[problem.variables().get(at).node()];
      point[at] = column < 0 ? point[at] : columnValues[column];
    }
    return point;
  }

  /** The problem with its sites' variables held to the ranges. */
  Problem within(Ranges ranges) {
    List<Variable> variables = new ArrayList<>(problem.variables());
    for (Site site : sites) {
      for (int dimension = 0; dimension < site.dimensions(); dimension++) {
        Variable wide = parts.variable(site.nodes[dimension]);
        int item = site.first + dimension;
        variables.set(
            graph.variable(wide.node()),
            new Variable(
                wide.node(),
                ranges.lower()[item],
                ranges.upper()[item],
                wide.kind(),
                wide.origin(),
                wide.stage()));
      }
    }
    return new Problem(graph, variables, problem.constraints(), problem.objective());
  }

  private void makeSites() {
    Map<List<Integer>, Integer> families = new HashMap<>();
    for (int at = 0; at < found.length; at++) {
      int[] nodes = parts.members.get(at);
      List<Integer> origins =
          Arrays.stream(nodes).mapToObj(node -> parts.variable(node).origin()).toList();
      found[at] = new Site(nodes, families.computeIfAbsent(origins, fresh -> families.size()));
      for (int node : nodes) {
        Item item = found[at].variable(node);
        item.lower = parts.variable(node).lower();
        item.upper = parts.variable(node).upper();
        item.boundRow = emptyRow();
        item.enter(item.boundRow, 1);
      }
    }
  }

  private void makeColumns(Box box) {
    for (int node = 0; node < graph.size(); node++) {
      if (parts.linear[node] || (graph.op(node) == Op.VARIABLE && parts.of(node) < 0)) {
        columns[node] = program.addColumn(0, box.lower(node), box.upper(node));
      }
    }
  }

  private void defineColumns() {
    for (int node = 0; node < graph.size(); node++) {
      if (parts.linear[node] && graph.op(node) == Op.AFFINE) {
        definitions[node] = addRow(graph.form(node).minus(Affine.of(node)), 0, 0);
      } else if (parts.linear[node]) {
        for (int position = 0; position < graph.arity(node); position++) {
          addRow(Affine.of(graph.operand(node, position)).minus(Affine.of(node)), -INFINITY, 0);
        }
      }
    }
  }

  private void require(int at, Constraint constraint) {
    Affine form = constraint.form();
    constraintFactors[at] = 1;
    if (form.size() != 1) {
      if (!limitChange(form, constraint.lower(), constraint.upper(), at)) {
        constraintRows[at] = addRow(form, constraint.lower(), constraint.upper());
      }
      return;
    }
    int node = form.node(0);
    double factor = form.coefficient(0);
    double least = (factor > 0 ? constraint.lower() : constraint.upper()) / factor;
    double most = (factor > 0 ? constraint.upper() : constraint.lower()) / factor;
    if (columns[node] >= 0) {
      int column = columns[node];
      program.setBounds(
          column, Math.max(least, program.lower(column)), Math.min(most, program.upper(column)));
      limitChangeThrough(node, least, most);
    } else if (graph.op(node) == Op.VARIABLE) {
      Item item = found[parts.of(node)].variable(node);
      item.lower = Math.max(item.lower, least);
      item.upper = Math.min(item.upper, most);
      constraintRows[at] = item.boundRow;
      constraintFactors[at] = factor;
    } else {
      constraintRows[at] = addRow(form, constraint.lower(), constraint.upper());
    }
  }

  /** Sees a ramp limit that is written on a named difference, or on its absolute value. */
  private void limitChangeThrough(int node, double least, double most) {
    if (graph.op(node) == Op.AFFINE && graph.arity(node) == 2) {
      limitChange(graph.form(node), least, most, -1);
    }
    for (int position = 0; graph.op(node) == Op.MAX && position < graph.arity(node); position++) {
      limitChange(graph.form(graph.operand(node, position)), -INFINITY, most, -1);
    }
  }

  /** Takes the row as a ramp limit between two sites, if it is one. */
  private boolean limitChange(Affine form, double lower, double upper, int constraint) {
    if (form.size() != 2
        || form.coefficient(0) != -form.coefficient(1)
        || graph.op(form.node(0)) != Op.VARIABLE
        || graph.op(form.node(1)) != Op.VARIABLE) {
      return false;
    }
    int before = parts.of(form.node(0));
    int after = parts.of(form.node(1));
    if (before < 0
        || after <= before
        || found[before].family != found[after].family
        || found[before].dimension(form.node(0)) != found[after].dimension(form.node(1))
        || (next[before] != after && (next[before] >= 0 || previous[after] >= 0))
        || skipsASite(before, after)) {
      return false;
    }
    next[before] = after;
    previous[after] = before;
    Item item = found[after].variable(form.node(1));
    double factor = form.coefficient(1);
    item.leastChange =
        Math.max(item.leastChange, ((factor > 0 ? lower : upper) - form.constant()) / factor);
    item.mostChange =
        Math.min(item.mostChange, ((factor > 0 ? upper : lower) - form.constant()) / factor);
    if (item.rampRow < 0) {
      item.rampRow = emptyRow();
      item.enter(item.rampRow, 1);
      found[before].variable(form.node(0)).enter(item.rampRow, -1);
    }
    program.setRow(
        item.rampRow, program.row(item.rampRow).withBounds(item.leastChange, item.mostChange));
    if (constraint >= 0) {
      constraintRows[constraint] = item.rampRow;
      constraintFactors[constraint] = factor;
    }
    return true;
  }

  /** Whether a site of the same family lies between the two in time, as where a horizon wraps. */
  private boolean skipsASite(int before, int after) {
    int between = before + 1;
    return between < after
        && found[between].family == found[before].family
        && stage(between) > stage(before)
        && stage(between) < stage(after);
  }

  private int stage(int site) {
    return parts.variable(found[site].nodes[0]).stage();
  }

  private int emptyRow() {
    return program.addRow(new Row(new int[0], new double[0], -INFINITY, INFINITY));
  }

  private int addRow(Affine form, double lower, double upper) {
    entered.clear();
    Row row = enter(form, program.rows());
    if (row.size() == 0 && entered.size() == 1) {
      Item item = entered.get(0);
      double factor = item.coefficients[item.coefficients.length - 1];
      item.leastValue =
          Math.max(item.leastValue, ((factor > 0 ? lower : upper) - form.constant()) / factor);
      item.mostValue =
          Math.min(item.mostValue, ((factor > 0 ? upper : lower) - form.constant()) / factor);
    }
    return program.addRow(row.withBounds(lower - form.constant(), upper - form.constant()));
  }

  /** Enters a form's site terms in their items, and returns its other terms. */
  private Row enter(Affine form, int row) {
    int[] rowColumns = new int[form.size()];
    double[] rowValues = new double[form.size()];
    int size = 0;
    Map<Integer, Affine.Sum> sums = new TreeMap<>();
    for (int term = 0; term < form.size(); term++) {
      int node = form.node(term);
      if (columns[node] >= 0 && row == OBJECTIVE) {
        program.setCost(columns[node], form.coefficient(term));
      } else if (columns[node] >= 0) {
        rowColumns[size] = columns[node];
        rowValues[size++] = form.coefficient(term);
      } else if (graph.op(node) == Op.VARIABLE) {
        enter(found[parts.of(node)].variable(node), row, form.coefficient(term));
      } else {
        sums.computeIfAbsent(summed ? parts.of(node) : node, key -> new Affine.Sum())
            .addNode(form.coefficient(term), node);
      }
    }
    for (Affine.Sum nodes : sums.values()) {
      Affine sum = nodes.build();
      Site site = found[parts.of(sum.node(0))];
      widestSum = Math.max(widestSum, sum.size());
      enter(
          site.valueOf(surfaces.of(sum.over(sum.coefficient(0)), site.nodes)),
          row,
          sum.coefficient(0));
    }
    return new Row(Arrays.copyOf(rowColumns, size), Arrays.copyOf(rowValues, size), 0, 0);
  }

  private void enter(Item item, int row, double coefficient) {
    entered.add(item);
    if (row == OBJECTIVE) {
      item.cost += coefficient;
    } else {
      item.enter(row, coefficient);
    }
  }

  private void arrange(Box box) {
    for (int head = 0; head < found.length; head++) {
      for (int at = previous[head] < 0 ? head : -1; at >= 0; at = next[at]) {
        Site site = found[at];
        site.linked = at != head;
        site.first = items.size();
        sites.add(site);
        items.addAll(site.items);
        for (int node : site.nodes) {
          bound(site.variable(node), box.lower(node), box.upper(node));
        }
      }
    }
  }

  /** Stated bounds are round numbers and suit a lattice; implied ones count where much tighter. */
  private void bound(Item item, double impliedLower, double impliedUpper) {
    double width =
        Math.max(impliedUpper - impliedLower, Math.abs(impliedLower) + Math.abs(impliedUpper));
    item.lower = impliedLower - item.lower > 2 * width ? impliedLower : item.lower;
    item.upper = item.upper - impliedUpper > 2 * width ? impliedUpper : item.upper;
    if (!(item.upper - item.lower < 1e15)
        || item.lower > item.upper
        || item.leastChange > item.mostChange) {
      throw new NoChain("a site's variable has no bounds, or crossed ones");
    }
    program.setRow(item.boundRow, program.row(item.boundRow).withBounds(item.lower, item.upper));
  }

  private static void spread(Affine form, double weight, double[] adjoints) {
    for (int term = 0; term < form.size(); term++) {
      adjoints[form.node(term)] += weight * form.coefficient(term);
    }
  }

  private static int[] filled(int size) {
    int[] array = new int[size];
    Arrays.fill(array, -1);
    return array;
  }
}
