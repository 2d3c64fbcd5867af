package dev.sched.runtime.chain;

import dev.sched.runtime.eval.Epigraphs;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lattice.NoChain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Parts a graph into linear nodes and sites. A site is a set of up to three variables that meet in
 * nonlinear nodes, as a rule the decisions of one step.
 */
final class Sites {
  private static final int MAX_VARIABLES = 3;
  private static final int JAGGED_KINKS = 5;
  private static final int[] NONE = {};
  private static final int[] MANY = new int[MAX_VARIABLES + 1];

  /** Whether a node stays in the linear part: an AFFINE node, or a MAX across steps. */
  final boolean[] linear;

  /** Each site's variable nodes, in the order of their declarations. */
  final List<int[]> members = new ArrayList<>();

  final Problem problem;
  private final Graph graph;
  private final int[][] supports;
  private final int[] siteOf;

  /**
   * Throws {@link NoChain} where a nonlinear node ties more variables together.
   *
   * @param inputs lists of sums, each of whose nodes must share a site
   */
  Sites(Problem problem, List<List<Affine>> inputs) {
    this.problem = problem;
    graph = problem.graph();
    supports = new int[graph.size()][];
    linear = new boolean[graph.size()];
    siteOf = new int[graph.size()];
    for (int node = 0; node < graph.size(); node++) {
      supports[node] = graph.op(node) == Op.VARIABLE ? new int[] {node} : NONE;
      for (int position = 0; position < graph.arity(node); position++) {
        supports[node] = union(supports[node], supports[graph.operand(node, position)]);
      }
    }
    int[][] groups = group(inputs);
    Arrays.fill(siteOf, -1);
    for (int node = 0; node < groups.length; node++) {
      if (groups[node].length > 0 && groups[node][0] == node) {
        int[] sorted = byOrigin(groups[node]);
        for (int member : sorted) {
          siteOf[member] = members.size();
        }
        members.add(sorted);
      }
    }
  }

  /** The site of a variable or of a nonlinear node; -1 for a column of the linear part. */
  int of(int node) {
    return linear[node] ? -1 : siteOf[supports[node][0]];
  }

  /** The site that one of the constructor's lists of inputs shares. */
  int ofInputs(List<Affine> forms) {
    for (Affine form : forms) {
      if (form.isConstant()) {
        throw new NoChain("an input of the dynamics is constant");
      }
    }
    return siteOf[supports[forms.get(0).node(0)][0]];
  }

  /** The declarations of a site's variables. Sites with the same ones form a family. */
  List<Integer> origins(int site) {
    List<Integer> origins = new ArrayList<>();
    for (int node : members.get(site)) {
      origins.add(variable(node).origin());
    }
    return origins;
  }

  /** The number of time steps that have a site. */
  int steps() {
    Set<Integer> stages = new HashSet<>();
    for (int[] nodes : members) {
      stages.add(variable(nodes[0]).stage());
    }
    return stages.size();
  }

  Variable variable(int node) {
    return problem.variables().get(graph.variable(node));
  }

  /** Whether the sites hold so many kinks that Newton's method and big-M rows do badly. */
  boolean areJagged() {
    int kinks = 0;
    for (int node = 0; node < graph.size(); node++) {
      kinks += graph.op(node) == Op.MAX && !linear[node] ? 1 : 0;
    }
    return kinks >= JAGGED_KINKS * members.size();
  }

  private int[][] group(List<List<Affine>> inputs) {
    boolean[] epigraphs = Epigraphs.find(problem);
    boolean[] used = new boolean[graph.size()];
    use(problem.objective(), used);
    for (Constraint constraint : problem.constraints()) {
      use(constraint.form(), used);
    }
    int[][] groups = new int[graph.size()][];
    Arrays.fill(groups, NONE);
    for (List<Affine> forms : inputs) {
      int[] support = NONE;
      for (Affine form : forms) {
        use(form, used);
        for (int term = 0; term < form.size(); term++) {
          support = union(support, supports[form.node(term)]);
        }
      }
      join(support, groups);
    }
    for (int node = graph.size() - 1; node >= 0; node--) {
      if (!used[node] || graph.op(node) == Op.VARIABLE) {
        continue;
      }
      linear[node] = graph.op(node) == Op.AFFINE || (epigraphs[node] && spansSteps(node));
      for (int position = 0; linear[node] && position < graph.arity(node); position++) {
        used[graph.operand(node, position)] = true;
      }
      if (!linear[node]) {
        join(supports[node], groups);
      }
    }
    // A step at a price of zero has an unused node, and must not break the chain.
    for (int node = graph.size() - 1; node >= 0; node--) {
      boolean nonlinear = graph.op(node) != Op.VARIABLE && graph.op(node) != Op.AFFINE;
      if (nonlinear && !used[node] && !spansSteps(node) && isUnclaimed(supports[node], groups)) {
        join(supports[node], groups);
      }
    }
    return groups;
  }

  private int[] byOrigin(int[] nodes) {
    int[] sorted = nodes.clone();
    for (int at = 1; at < sorted.length; at++) {
      int to = at;
      for (; to > 0 && variable(sorted[to - 1]).origin() > variable(nodes[at]).origin(); to--) {
        sorted[to] = sorted[to - 1];
      }
      sorted[to] = nodes[at];
    }
    return sorted;
  }

  private static boolean isUnclaimed(int[] support, int[][] groups) {
    return support.length > 0
        && Arrays.stream(support).allMatch(member -> groups[member].length == 0);
  }

  private static void join(int[] support, int[][] groups) {
    int[] joined = support;
    for (int member : support) {
      joined = union(joined, groups[member]);
    }
    if (joined.length == 0 || joined.length > MAX_VARIABLES) {
      throw new NoChain("nonlinear terms tie more than three variables together");
    }
    for (int member : joined) {
      groups[member] = joined;
    }
  }

  private boolean spansSteps(int node) {
    int[] support = supports[node];
    boolean spans = support.length > MAX_VARIABLES;
    for (int at = 1; !spans && at < support.length; at++) {
      spans = variable(support[at]).stage() != variable(support[0]).stage();
    }
    return spans;
  }

  private static void use(Affine form, boolean[] used) {
    for (int term = 0; term < form.size(); term++) {
      used[form.node(term)] = true;
    }
  }

  private static int[] union(int[] first, int[] second) {
    if (first.length == 0 || second.length > MAX_VARIABLES || Arrays.equals(first, second)) {
      return second;
    }
    int[] both = first;
    for (int at = 0; at < second.length && both.length <= MAX_VARIABLES; at++) {
      if (Arrays.binarySearch(both, second[at]) < 0) {
        both = Arrays.copyOf(both, both.length + 1);
        both[both.length - 1] = second[at];
        Arrays.sort(both);
      }
    }
    return both.length > MAX_VARIABLES ? MANY : both;
  }
}
