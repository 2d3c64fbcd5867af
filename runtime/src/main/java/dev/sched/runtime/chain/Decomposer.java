package dev.sched.runtime.chain;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.lattice.NoChain;
import dev.sched.runtime.lattice.Surface;
import dev.sched.runtime.lattice.Surfaces;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.memory.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Sorts the terms and constraints of a plant into the sites and rows of a decomposition. */
final class Decomposer {
  private static final int OBJECTIVE = -1;
  private static final int FEW_SURFACES = 16;
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final Decomposition result;
  private final LinearProgram program;
  private final Graph graph;
  private final Sites parts;
  private final Surfaces surfaces;
  private final boolean summed;
  private final Site[] found;
  private final int[] next;
  private final int[] previous;
  private final int[] columns;
  private final List<Item> entered = new ArrayList<>();
  private int widestSum;

  private Decomposer(Plant plant, Box box, boolean summed) {
    this.summed = summed;
    parts = plant.sites();
    Problem problem = parts.problem;
    graph = problem.graph();
    result = new Decomposition(problem);
    program = result.program;
    columns = result.columns;
    surfaces = new Surfaces(graph);
    found = new Site[parts.members.size()];
    next = Decomposition.none(found.length);
    previous = Decomposition.none(found.length);
    makeSites();
    makeColumns(box);
    enter(problem.objective(), OBJECTIVE);
    program.setOffset(problem.objective().constant());
    if (plant.memory() != null) {
      attach(plant.memory(), plant.inputs());
    }
    for (int at = 0; at < problem.constraints().size(); at++) {
      require(at, problem.constraints().get(at));
    }
    defineColumns();
    arrange(box);
  }

  /**
   * Decomposes a plant. A site's nodes in one row make one surface, which keeps their
   * cancellations, unless the weights then differ from step to step.
   *
   * @param box bounds on the nodes of the sites' problem
   */
  static Decomposition decompose(Plant plant, Box box) {
    Decomposer whole = new Decomposer(plant, box, true);
    if (whole.surfaces.count() <= FEW_SURFACES
        || whole.widestSum == 1
        || whole.widestSum > FEW_SURFACES / 2) {
      return whole.result;
    }
    Decomposer apart = new Decomposer(plant, box, false);
    return (4 * apart.surfaces.count() < whole.surfaces.count() ? apart : whole).result;
  }

  private void makeSites() {
    Map<List<Integer>, Integer> families = new HashMap<>();
    for (int at = 0; at < found.length; at++) {
      int[] nodes = parts.members.get(at);
      found[at] =
          new Site(nodes, families.computeIfAbsent(parts.origins(at), x -> families.size()));
      for (int node : nodes) {
        Item item = found[at].variable(node);
        item.lower = parts.variable(node).lower();
        item.upper = parts.variable(node).upper();
        item.boundRow = emptyRow();
        item.enter(item.boundRow, 1);
      }
    }
  }

  /** Gives each stage to the site that drives it, and makes one chain of those. */
  private void attach(Memory memory, List<List<Affine>> inputs) {
    program.setOffset(program.offset() - memory.error());
    int before = -1;
    for (int step = 0; step < inputs.size(); step++) {
      int at = parts.ofInputs(inputs.get(step));
      if (found[at].stage != null) {
        throw new NoChain("one site drives two steps of the dynamics");
      }
      List<Surface> driving = new ArrayList<>();
      for (Affine input : inputs.get(step)) {
        driving.add(surfaces.of(input, found[at].nodes));
      }
      found[at].drive(memory.stages.get(step), driving);
      previous[at] = before;
      if (before >= 0) {
        next[before] = at;
      }
      before = at;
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
        result.definitions[node] = addRow(graph.form(node).minus(Affine.of(node)), 0, 0);
      } else if (parts.linear[node]) {
        for (int position = 0; position < graph.arity(node); position++) {
          addRow(Affine.of(graph.operand(node, position)).minus(Affine.of(node)), -INFINITY, 0);
        }
      }
    }
  }

  private void require(int at, Constraint constraint) {
    Affine form = constraint.form();
    result.constraintFactors[at] = 1;
    if (form.size() != 1) {
      if (!limitChange(form, constraint.lower(), constraint.upper(), at)) {
        result.constraintRows[at] = addRow(form, constraint.lower(), constraint.upper());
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
      result.constraintRows[at] = item.boundRow;
      result.constraintFactors[at] = factor;
    } else {
      result.constraintRows[at] = addRow(form, constraint.lower(), constraint.upper());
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
        || (next[before] != after && (found[before].stage != null || found[after].stage != null))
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
      result.constraintRows[constraint] = item.rampRow;
      result.constraintFactors[constraint] = factor;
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
        site.first = result.items.size();
        if (site.stage != null) {
          site.addStageItems(site.stage, site.linked ? found[previous[at]] : null, program);
        }
        result.sites.add(site);
        result.items.addAll(site.items);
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
}
