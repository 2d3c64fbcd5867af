package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** The choice that each binary column belongs to. Variables are the first columns. */
final class Choices {
  private static final int MOST_OPTIONS = 64;

  private final Map<Integer, Choice> byColumn = new HashMap<>();

  /** Finds the rows that say "exactly one of these", and then those that say "at most one". */
  Choices(Problem problem) {
    for (boolean exhaustive : new boolean[] {true, false}) {
      for (Constraint row : problem.constraints()) {
        if (row.upper() == 1 && (row.lower() == 1) == exhaustive && isFreeSum(row, problem)) {
          int[] columns = new int[row.form().size()];
          Arrays.setAll(columns, term -> problem.graph().variable(row.form().node(term)));
          add(new Choice(columns, exhaustive));
        }
      }
    }
  }

  static boolean isBinary(Variable variable) {
    return variable.isWhole() && variable.lower() > -1 && variable.upper() < 2;
  }

  void add(Choice choice) {
    for (int column : choice.columns()) {
      byColumn.put(column, choice);
    }
  }

  /** The choice of a binary column; on its own it is a choice between 1 and 0. */
  Choice of(int column) {
    return byColumn.computeIfAbsent(column, alone -> new Choice(new int[] {alone}, false));
  }

  private boolean isFreeSum(Constraint row, Problem problem) {
    Affine form = row.form();
    Graph graph = problem.graph();
    if (row.isGuarded() || form.size() < 2 || form.size() > MOST_OPTIONS) {
      return false;
    }
    for (int term = 0; term < form.size(); term++) {
      int node = form.node(term);
      if (form.coefficient(term) != 1
          || graph.op(node) != Op.VARIABLE
          || !isBinary(problem.variables().get(graph.variable(node)))
          || byColumn.containsKey(graph.variable(node))) {
        return false;
      }
    }
    return true;
  }
}
