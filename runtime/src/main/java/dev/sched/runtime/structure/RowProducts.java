package dev.sched.runtime.structure;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Multiplies a row by a variable with which each of its terms is multiplied anyway (Sherali and
 * Adams, 1999). A linear form of each product alone would lose what the row says of their sum.
 */
public final class RowProducts {
  private RowProducts() {}

  /** The same problem on the same graph, with those rows after its own. */
  public static Problem added(Problem problem) {
    Graph graph = problem.graph();
    Products products = new Products(graph);
    if (products.factors() == 0) {
      return problem;
    }
    BitSet needed = Rewriter.needed(problem, List.of(problem.objective()));
    List<Constraint> rows = new ArrayList<>(problem.constraints());
    for (Constraint row : problem.constraints()) {
      if (row.isGuarded() || row.form().size() < 2) {
        continue;
      }
      for (int factor : products.with(row.form().node(0)).keySet()) {
        Affine product = times(row.form(), products.with(factor), needed);
        if (product != null && graph.op(factor) == Op.VARIABLE) {
          addRows(row, product, problem.variables().get(graph.variable(factor)), rows);
        }
      }
    }
    return new Problem(graph, problem.variables(), rows, problem.objective());
  }

  private static @Nullable Affine times(Affine form, Map<Integer, Integer> known, BitSet needed) {
    Affine.Sum sum = new Affine.Sum();
    for (int term = 0; term < form.size(); term++) {
      Integer product = known.get(form.node(term));
      if (product == null || !needed.get(product)) {
        return null;
      }
      sum.addNode(form.coefficient(term), product);
    }
    return sum.build();
  }

  /** The row's distance from either side, times the factor's from either bound, is not negative. */
  private static void addRows(
      Constraint row, Affine product, Variable factor, List<Constraint> rows) {
    for (int fromSide = -1; fromSide <= 1; fromSide += 2) {
      for (int fromEnd = -1; fromEnd <= 1; fromEnd += 2) {
        double side = fromSide > 0 ? row.lower() : row.upper();
        double end = fromEnd > 0 ? factor.lower() : factor.upper();
        if (Double.isFinite(side * end)) {
          int sign = fromSide * fromEnd;
          Affine form =
              new Affine.Sum()
                  .add(sign, product)
                  .add(-sign * end, row.form())
                  .addNode(-sign * side, factor.node())
                  .build();
          double least = -sign * side * end;
          double none = Double.POSITIVE_INFINITY;
          if (!form.isConstant()) {
            rows.add(new Constraint(form, least, none, Affine.ONE, row.origin(), row.stage()));
          }
        }
      }
    }
  }
}
