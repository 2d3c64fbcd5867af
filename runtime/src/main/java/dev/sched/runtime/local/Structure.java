package dev.sched.runtime.local;

import dev.sched.runtime.eval.Epigraphs;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The unknowns and rows of a problem's continuous part, whatever the box and the integers. */
final class Structure {
  final Problem problem;
  final Graph graph;

  /** Whether a node depends on a continuous variable. */
  final boolean[] varying;

  /**
   * Whether a node is an unknown: a variable, or the epigraph of a MAX that is only pushed down.
   */
  final boolean[] free;

  final int[] unknowns;

  /** The varying nodes that are computed from their operands. */
  final int[] computed;

  /** The problem's constraints, then the domains of functions, then the pieces of kinks. */
  final Affine[] rows;

  final int firstDomainRow;
  final int firstPieceRow;

  /** A MAX has one row per operand, operand - node <= 0. A CURVE has one, its operand. */
  final int[] pieceRow;

  /** Where each node's operands start in an array over all edges. */
  final int[] firstEdge;

  Structure(Problem problem) {
    this.problem = problem;
    graph = problem.graph();
    varying = new boolean[graph.size()];
    firstEdge = new int[graph.size() + 1];
    for (Variable variable : problem.variables()) {
      varying[variable.node()] = !variable.isWhole() && variable.lower() < variable.upper();
    }
    for (int node = 0; node < graph.size(); node++) {
      firstEdge[node + 1] = firstEdge[node] + graph.arity(node);
      for (int position = 0; position < graph.arity(node); position++) {
        varying[node] |= varying[graph.operand(node, position)];
      }
    }
    free = Epigraphs.find(problem);
    for (int node = 0; node < graph.size(); node++) {
      free[node] = varying[node] && (free[node] || graph.op(node) == Op.VARIABLE);
    }
    unknowns = IntStream.range(0, graph.size()).filter(node -> free[node]).toArray();
    computed =
        IntStream.range(0, graph.size()).filter(node -> varying[node] && !free[node]).toArray();
    List<Affine> forms = new ArrayList<>();
    problem.constraints().forEach(constraint -> forms.add(constraint.form()));
    firstDomainRow = forms.size();
    for (int node : computed) {
      if (needsPositiveOperand(node)) {
        forms.add(Affine.of(graph.operand(node, 0)));
      }
    }
    firstPieceRow = forms.size();
    pieceRow = new int[graph.size()];
    for (int node = 0; node < graph.size(); node++) {
      pieceRow[node] = forms.size();
      for (int position = 0;
          varying[node] && isKink(node) && position < graph.arity(node);
          position++) {
        Affine operand = Affine.of(graph.operand(node, position));
        forms.add(graph.op(node) == Op.MAX ? operand.minus(Affine.of(node)) : operand);
      }
    }
    rows = forms.toArray(Affine[]::new);
  }

  boolean isKink(int node) {
    return graph.op(node) == Op.MAX || graph.op(node) == Op.CURVE;
  }

  /** Whether the node may have second derivatives, a rounded kink's included. */
  boolean isCurved(int node) {
    return switch (graph.op(node)) {
      case VARIABLE, AFFINE, SELECT -> false;
      case MAX -> graph.arity(node) == 2;
      default -> true;
    };
  }

  private boolean needsPositiveOperand(int node) {
    return (graph.op(node) == Op.FUNCTION && graph.function(node) == Function.LOG)
        || (graph.op(node) == Op.POWER && graph.exponent(node) != Math.rint(graph.exponent(node)));
  }
}
