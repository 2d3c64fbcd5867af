package dev.sched.runtime.graph;

/** Places the nodes of a problem in time. */
public final class Stages {
  private Stages() {}

  /** For each node, the last stage of the variables below it, or {@link Problem#NO_STAGE}. */
  public static int[] latest(Problem problem) {
    Graph graph = problem.graph();
    int[] latest = new int[graph.size()];
    for (int node = 0; node < latest.length; node++) {
      latest[node] =
          graph.op(node) == Op.VARIABLE
              ? problem.variables().get(graph.variable(node)).stage()
              : Problem.NO_STAGE;
      for (int position = 0; position < graph.arity(node); position++) {
        latest[node] = Math.max(latest[node], latest[graph.operand(node, position)]);
      }
    }
    return latest;
  }
}
