package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** Tells whether a problem has an exact form as a mixed-integer linear program. */
public final class Linearity {
  private static final Set<Op> NONLINEAR =
      EnumSet.of(Op.PRODUCT, Op.QUOTIENT, Op.POWER, Op.FUNCTION, Op.MAPPING);

  private Linearity() {}

  /** The first node that has no exact linear form, or -1 if all have one. */
  public static int firstNonlinearNode(Problem problem) {
    Graph graph = problem.graph();
    if (Collections.disjoint(graph.operations(), NONLINEAR)) {
      return -1;
    }
    Discreteness discrete = null;
    BitSet needed = neededNodes(problem);
    for (int node = needed.nextSetBit(0); node >= 0; node = needed.nextSetBit(node + 1)) {
      Op op = graph.op(node);
      if (op == Op.MAPPING) {
        return node;
      }
      if (NONLINEAR.contains(op)) {
        discrete = discrete == null ? new Discreteness(problem, new Choices(problem)) : discrete;
        if (!hasDiscreteOperand(graph, node, discrete)) {
          return node;
        }
      }
    }
    return -1;
  }

  /** The nodes that the objective or a constraint uses, or that may be undefined. */
  static BitSet neededNodes(Problem problem) {
    Graph graph = problem.graph();
    BitSet needed = new BitSet(graph.size());
    mark(problem.objective(), needed);
    for (Constraint constraint : problem.constraints()) {
      mark(constraint.form(), needed);
      mark(constraint.guard(), needed);
    }
    for (int node = graph.size() - 1; node >= 0; node--) {
      if (needed.get(node) || isPartial(graph, node)) {
        needed.set(node);
        for (int at = 0; at < graph.arity(node); at++) {
          needed.set(graph.operand(node, at));
        }
      }
    }
    return needed;
  }

  private static void mark(Affine form, BitSet nodes) {
    for (int term = 0; term < form.size(); term++) {
      nodes.set(form.node(term));
    }
  }

  private static boolean isPartial(Graph graph, int node) {
    return switch (graph.op(node)) {
      case QUOTIENT -> true;
      case POWER -> graph.exponent(node) < 0 || graph.exponent(node) % 1 != 0;
      case FUNCTION -> graph.function(node) == Function.LOG;
      default -> false;
    };
  }

  private static boolean hasDiscreteOperand(Graph graph, int node, Discreteness discrete) {
    int first = graph.operand(node, 0);
    return switch (graph.op(node)) {
      case PRODUCT -> discrete.isFactor(first) || discrete.isFactor(graph.operand(node, 1));
      case QUOTIENT -> discrete.isFew(graph.operand(node, 1));
      case POWER ->
          discrete.isFew(first) || (graph.exponent(node) == 2 && discrete.isFactor(first));
      default -> discrete.isFew(first);
    };
  }
}
