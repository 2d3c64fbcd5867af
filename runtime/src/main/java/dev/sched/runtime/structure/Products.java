package dev.sched.runtime.structure;

import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** Which node of a graph is the product of which two, counting squares, powers and quotients. */
public final class Products {
  private final Map<Integer, Map<Integer, Integer>> byFactor = new HashMap<>();

  public Products(Graph graph) {
    Map<Integer, Map<Double, Integer>> powers = new TreeMap<>();
    for (int node = 0; node < graph.size(); node++) {
      int first = graph.arity(node) > 0 ? graph.operand(node, 0) : node;
      if (graph.op(node) == Op.PRODUCT) {
        add(first, graph.operand(node, 1), node);
      } else if (graph.op(node) == Op.QUOTIENT) {
        add(node, graph.operand(node, 1), first);
      } else if (graph.op(node) == Op.POWER) {
        powers
            .computeIfAbsent(first, base -> new TreeMap<>(Map.of(1.0, base)))
            .put(graph.exponent(node), node);
      }
    }
    powers.forEach(
        (base, byExponent) ->
            byExponent.forEach(
                (exponent, node) -> {
                  Integer next = exponent % 1 == 0 ? byExponent.get(exponent + 1) : null;
                  if (next != null) {
                    add(base, node, next);
                  }
                }));
  }

  private void add(int a, int b, int product) {
    byFactor.computeIfAbsent(a, node -> new TreeMap<>()).putIfAbsent(b, product);
    byFactor.computeIfAbsent(b, node -> new TreeMap<>()).putIfAbsent(a, product);
  }

  /** For each node that this one is multiplied by, their product. */
  public Map<Integer, Integer> with(int factor) {
    return byFactor.getOrDefault(factor, Map.of());
  }

  int factors() {
    return byFactor.size();
  }
}
