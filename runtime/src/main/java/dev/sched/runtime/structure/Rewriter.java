package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Operations;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Copies a problem into a new builder, with the same variables and without the nodes that nothing
 * needs. A subclass may write some parts differently.
 */
public class Rewriter {
  final Problem source;
  final Graph graph;
  public final ProblemBuilder builder = new ProblemBuilder();
  private final Affine[] copies;

  public Rewriter(Problem source) {
    this.source = source;
    graph = source.graph();
    copies = new Affine[graph.size()];
  }

  /** The nodes that these forms or a constraint depend on, or that may be undefined. */
  static BitSet needed(Problem problem, List<Affine> forms) {
    Graph graph = problem.graph();
    BitSet needed = new BitSet();
    forms.forEach(form -> mark(form, needed));
    for (Constraint constraint : problem.constraints()) {
      mark(constraint.form(), needed);
      mark(constraint.guard(), needed);
    }
    for (int node = graph.size() - 1; node >= 0; node--) {
      if (needed.get(node) || Operations.isPartial(graph, node)) {
        needed.set(node);
        for (int position = 0; position < graph.arity(node); position++) {
          needed.set(graph.operand(node, position));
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

  /** Copies the variables, the constraints, and all that they and these forms need. */
  public final void copy(List<Affine> forms) {
    for (Variable variable : source.variables()) {
      builder.origin(variable.origin());
      builder.stage(variable.stage());
      copies[variable.node()] =
          builder.variable(variable.lower(), variable.upper(), variable.kind());
    }
    builder.stage(Problem.NO_STAGE);
    BitSet needed = needed(source, forms);
    for (int node = needed.nextSetBit(0); node >= 0; node = needed.nextSetBit(node + 1)) {
      if (graph.op(node) != Op.VARIABLE) {
        builder.origin(graph.origin(node));
        copies[node] = rewrite(node);
      }
    }
    for (Constraint constraint : source.constraints()) {
      builder.origin(constraint.origin());
      builder.stage(constraint.stage());
      Affine guard = builder.state(translate(constraint.guard()));
      builder.requireWhen(guard, form(constraint.form()), constraint.lower(), constraint.upper());
    }
    builder.stage(Problem.NO_STAGE);
  }

  /** Drops the last bits, which differ where one curve is scaled by the prices of many steps. */
  static double shortened(double value, int bits) {
    long half = 1L << (bits - 1);
    return Double.longBitsToDouble((Double.doubleToLongBits(value) + half) & -(2 * half));
  }

  /** The copy of a node that has been copied. */
  final Affine copyOf(int node) {
    return copies[node];
  }

  public final Affine translate(Affine form) {
    return form.substitute(copies);
  }

  /** The copy of a constraint's form, or of an AFFINE node's. */
  Affine form(Affine form) {
    return translate(form);
  }

  Affine rewrite(int node) {
    if (graph.op(node) == Op.AFFINE) {
      return builder.state(form(graph.form(node)));
    }
    List<Affine> operands = new ArrayList<>();
    for (int position = 0; position < graph.arity(node); position++) {
      operands.add(copies[graph.operand(node, position)]);
    }
    return builder.redo(graph, node, operands);
  }
}
