package dev.sched.compiler.generate;

import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import java.util.ArrayList;
import java.util.List;

/**
 * A stretch of a graph in which a body of nodes recurs in the same shapes, as one expression does
 * at each time step. A node that does not recur is a loop of one round.
 */
record Loop(int first, int period, int rounds) {
  /** A sum of more terms than this stays a loop of its own, whatever its length. */
  static final int WIDEST_UNROLLED = 8;

  private static final int LONGEST_PERIOD = 24;
  private static final int FEWEST_ROUNDS = 4;

  static List<Loop> of(Graph graph) {
    List<Loop> loops = new ArrayList<>();
    int first = 0;
    while (first < graph.size()) {
      Loop best = new Loop(first, 1, 1);
      for (int period = 1; period <= LONGEST_PERIOD; period++) {
        int end = first + period;
        while (end < graph.size() && sameShape(graph, end, end - period)) {
          end++;
        }
        int rounds = (end - first) / period;
        if (rounds >= FEWEST_ROUNDS && rounds * period > best.size()) {
          best = new Loop(first, period, rounds);
        }
      }
      loops.add(best);
      first += best.size();
    }
    return loops;
  }

  int size() {
    return period * rounds;
  }

  int node(int round, int offset) {
    return first + round * period + offset;
  }

  private static boolean sameShape(Graph graph, int a, int b) {
    Op op = graph.op(a);
    if (op != graph.op(b)) {
      return false;
    }
    return switch (op) {
      case AFFINE ->
          graph.arity(a) == graph.arity(b)
              || Math.min(graph.arity(a), graph.arity(b)) > WIDEST_UNROLLED;
      case FUNCTION -> graph.function(a) == graph.function(b);
      case POWER -> graph.exponent(a) == graph.exponent(b);
      default -> true;
    };
  }
}
