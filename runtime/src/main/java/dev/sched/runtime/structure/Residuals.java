package dev.sched.runtime.structure;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.ProblemBuilder;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;

/** Turns many squares of forms in a few nodes into a few, since |A x| = |R x| where A = Q R. */
final class Residuals {
  private record Kind(List<Integer> nodes, boolean positive) {}

  private Residuals() {}

  /** The same value, for a form in the builder's graph. */
  static Affine compressed(Affine form, ProblemBuilder builder) {
    Graph graph = builder.graph();
    Map<Kind, List<Integer>> termsByKind = new LinkedHashMap<>();
    for (int term = 0; term < form.size(); term++) {
      int node = form.node(term);
      int base =
          graph.op(node) == Op.POWER && graph.exponent(node) == 2 ? graph.operand(node, 0) : node;
      if (base != node && graph.op(base) == Op.AFFINE) {
        List<Integer> nodes =
            IntStream.range(0, graph.arity(base)).mapToObj(i -> graph.operand(base, i)).toList();
        termsByKind
            .computeIfAbsent(new Kind(nodes, form.coefficient(term) > 0), x -> new ArrayList<>())
            .add(term);
      }
    }
    termsByKind.entrySet().removeIf(x -> x.getValue().size() <= 2 * x.getKey().nodes.size() + 1);
    if (termsByKind.isEmpty()) {
      return form;
    }
    Affine.Sum sum = new Affine.Sum().add(form);
    termsByKind.forEach((kind, terms) -> replace(form, kind, terms, builder, sum));
    return sum.build();
  }

  private static void replace(
      Affine form, Kind kind, List<Integer> terms, ProblemBuilder builder, Affine.Sum sum) {
    Graph graph = builder.graph();
    int size = kind.nodes.size();
    double[][] rows = new double[terms.size()][size + 1];
    for (int i = 0; i < rows.length; i++) {
      int term = terms.get(i);
      int base = graph.operand(form.node(term), 0);
      double root = Math.sqrt(Math.abs(form.coefficient(term)));
      for (int j = 0; j <= size; j++) {
        rows[i][j] = root * (j < size ? graph.coefficient(base, j) : graph.constant(base));
      }
      sum.addNode(-form.coefficient(term), form.node(term));
    }
    RealMatrix triangle = new QRDecomposition(new Array2DRowRealMatrix(rows, false)).getR();
    for (int i = 0; i <= size; i++) {
      Affine.Sum residual = new Affine.Sum().add(triangle.getEntry(i, size));
      double largest = Double.MIN_NORMAL;
      for (int j = i; j < size; j++) {
        residual.addNode(triangle.getEntry(i, j), kind.nodes.get(j));
        largest = Math.max(largest, Math.abs(triangle.getEntry(i, j)));
      }
      double unit = largest > 1e-6 ? Math.scalb(1.0, Math.getExponent(largest)) : 1;
      sum.add(
          (kind.positive ? 1 : -1) * unit * unit, builder.power(residual.build().over(unit), 2));
    }
  }
}
