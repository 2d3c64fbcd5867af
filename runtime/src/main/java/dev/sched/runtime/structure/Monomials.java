package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** Finds products of powers of positive nodes. Each is the exponential of a sum of logarithms. */
final class Monomials {
  private static final int FEWEST_FACTORS = 3;

  private Monomials() {}

  /** For each such product that is no mere factor of a larger one, its factors' exponents. */
  static Map<Integer, Map<Integer, Double>> largest(Graph graph, Box box) {
    Map<Integer, Map<Integer, Double>> found = new LinkedHashMap<>();
    Map<Integer, Map<Integer, Double>> largest = new LinkedHashMap<>();
    for (int node = 0; node < graph.size(); node++) {
      Op op = graph.op(node);
      boolean positive = op == Op.PRODUCT || op == Op.QUOTIENT || op == Op.POWER;
      Map<Integer, Double> exponents = new TreeMap<>();
      for (int position = 0; positive && position < graph.arity(node); position++) {
        int operand = graph.operand(node, position);
        double power =
            op == Op.POWER ? graph.exponent(node) : op == Op.QUOTIENT && position == 1 ? -1 : 1;
        positive = box.lower(operand) > 0;
        found
            .getOrDefault(operand, Map.of(operand, 1.0))
            .forEach((factor, exponent) -> exponents.merge(factor, power * exponent, Double::sum));
      }
      if (positive) {
        found.put(node, exponents);
        for (int position = 0; position < graph.arity(node); position++) {
          largest.remove(graph.operand(node, position));
        }
        if (exponents.size() >= FEWEST_FACTORS) {
          largest.put(node, exponents);
        }
      }
    }
    return largest;
  }
}
