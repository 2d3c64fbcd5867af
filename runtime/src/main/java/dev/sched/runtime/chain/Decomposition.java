package dev.sched.runtime.chain;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.local.LocalOptimum;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.memory.Stage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A problem as chains of sites, tied together by the rows of a linear program. */
final class Decomposition {
  /** The sites, each chain in its order. */
  final List<Site> sites = new ArrayList<>();

  /** The items of all sites, in their order. */
  final List<Item> items = new ArrayList<>();

  /** Every row, without the entries of the items. */
  final LinearProgram program = new LinearProgram();

  /** For each node, its column, and the row that defines that; -1 where there is none. */
  final int[] columns;

  final int[] definitions;

  /** For each constraint, its row or -1, and the factor from its multiplier to that row's dual. */
  final int[] constraintRows;

  final double[] constraintFactors;

  private final Problem problem;
  private final Graph graph;

  Decomposition(Problem problem) {
    this.problem = problem;
    graph = problem.graph();
    columns = none(graph.size());
    definitions = none(graph.size());
    constraintRows = none(problem.constraints().size());
    constraintFactors = new double[constraintRows.length];
  }

  /** An array of -1. */
  static int[] none(int size) {
    int[] array = new int[size];
    Arrays.fill(array, -1);
    return array;
  }

  boolean hasMemory() {
    for (Site site : sites) {
      if (site.stage != null) {
        return true;
      }
    }
    return false;
  }

  /** The rows' duals that match a local optimum's multipliers. */
  double[] duals(LocalOptimum optimum) {
    double[] multipliers = optimum.multipliers();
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
    priceStates(optimum.point(), duals);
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

  /** A form of the problem with the sites' variables held to the ranges. */
  Problem within(Problem form, Ranges ranges) {
    List<Variable> variables = new ArrayList<>(form.variables());
    for (Site site : sites) {
      for (int dimension = 0; dimension < site.dimensions(); dimension++) {
        Variable wide = variables.get(graph.variable(site.nodes[dimension]));
        int item = site.first + dimension;
        variables.set(
            graph.variable(site.nodes[dimension]),
            new Variable(
                wide.node(),
                ranges.lower()[item],
                ranges.upper()[item],
                wide.kind(),
                wide.origin(),
                wide.stage()));
      }
    }
    return new Problem(form.graph(), variables, form.constraints(), form.objective());
  }

  /** The dual of a state's row is the slope of all later costs in that state. */
  private void priceStates(double[] point, double[] duals) {
    double[][] arguments = new double[sites.size()][];
    double[] states = {};
    for (int at = 0; at < arguments.length; at++) {
      Site site = sites.get(at);
      if (site.stage != null) {
        double[] x = new double[site.dimensions()];
        for (int dimension = 0; dimension < x.length; dimension++) {
          x[dimension] = point[graph.variable(site.nodes[dimension])];
        }
        arguments[at] = site.argumentsAt(states, x);
        states = site.stage.advance(arguments[at]);
      }
    }
    int[] laterRows = {};
    for (int at = arguments.length - 1; at >= 0; at--) {
      Site site = sites.get(at);
      Stage stage = site.stage;
      if (stage != null) {
        double[] slopes = new double[stage.inputs()];
        stage.gradient(0, arguments[at], slopes);
        for (int state = 0; state < stage.states; state++) {
          for (int later = 0; later < laterRows.length; later++) {
            slopes[state] += stage.next[later][state] * duals[laterRows[later]];
          }
          duals[site.stateRows[state]] = slopes[state];
        }
        laterRows = site.stateRows;
      }
    }
  }

  private static void spread(Affine form, double weight, double[] adjoints) {
    for (int term = 0; term < form.size(); term++) {
      adjoints[form.node(term)] += weight * form.coefficient(term);
    }
  }
}
