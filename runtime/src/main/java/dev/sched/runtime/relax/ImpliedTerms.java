package dev.sched.runtime.relax;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.structure.Products;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds the relations that hold among a problem's products. */
final class ImpliedTerms {
  private static final int LONGEST_ROW = 40;

  private final Graph graph;
  private final Products products;
  private final List<Term> terms = new ArrayList<>();

  private ImpliedTerms(Graph graph) {
    this.graph = graph;
    products = new Products(graph);
  }

  static List<Term> of(Problem problem) {
    ImpliedTerms found = new ImpliedTerms(problem.graph());
    for (Constraint constraint : problem.constraints()) {
      Affine form = constraint.form();
      boolean inequality = constraint.upper() - constraint.lower() > 1e-6;
      if (!constraint.isGuarded() && inequality && form.size() <= LONGEST_ROW) {
        found.addRowProducts(form.plus(-constraint.lower()));
        found.addRowProducts(form.times(-1).plus(constraint.upper()));
      }
    }
    for (int node = 0; node < problem.graph().size(); node++) {
      found.addEntropies(node);
    }
    return found.terms;
  }

  private void addRowProducts(Affine form) {
    Map<Integer, Integer> counts = new TreeMap<>();
    for (int term = 0; term < form.size() && Double.isFinite(form.constant()); term++) {
      products.with(form.node(term)).keySet().forEach(x -> counts.merge(x, 1, Integer::sum));
    }
    counts.forEach(
        (factor, count) -> {
          if (form.size() > 1 && (count >= 2 || form.size() == 2)) {
            int[] nodes = new int[form.size()];
            for (int term = 0; term < nodes.length; term++) {
              nodes[term] = products.with(factor).getOrDefault(form.node(term), -1);
            }
            terms.add(new RowProductTerm(form, factor, nodes));
          }
        });
  }

  private void addEntropies(int logarithm) {
    if (!isLogarithm(logarithm)) {
      return;
    }
    int x = graph.operand(logarithm, 0);
    Integer own = products.with(x).get(logarithm);
    if (own != null) {
      products
          .with(x)
          .forEach(
              (other, cross) -> {
                if (other != logarithm && isLogarithm(other)) {
                  terms.add(new EntropyTerm(own, cross, x, graph.operand(other, 0)));
                }
              });
    }
  }

  private boolean isLogarithm(int node) {
    return graph.op(node) == Op.FUNCTION && graph.function(node) == Function.LOG;
  }
}
