package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Bases;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The same problem with further equations that every feasible point meets, but its relaxation does
 * not: linear equations times a factor (Sherali and Adams's RLT), quadratic forms as sums of
 * squares, monomials as exponentials, and max(a, b) = a + max(b - a, 0).
 */
public final class Identities extends Rewriter {
  private static final int LONGEST_EQUATION = 40;
  private static final int WIDEST_QUADRATIC = 150;

  private final Box box;
  private final Bases bases;
  private final Products products;
  private final Pressure pressure;
  private final Set<Affine> seen = new HashSet<>();
  private int newProductsLeft;

  private Identities(Problem problem, Box box) {
    super(problem);
    this.box = box;
    bases = new Bases(graph);
    products = new Products(graph);
    pressure = new Pressure(problem, box);
    newProductsLeft = 30 + Math.min(300, 3 * products.factors());
  }

  /** The problem with its identities, given a box that holds its feasible points. */
  public static Problem added(Problem problem, Box box) {
    Identities identities = new Identities(problem, box);
    identities.copy(List.of(problem.objective()));
    identities.addAll();
    return identities.builder.minimize(identities.translate(problem.objective()));
  }

  private void addAll() {
    List<Affine> equations = new ArrayList<>();
    addSquares(source.objective(), 1);
    for (Constraint constraint : source.constraints()) {
      addSquares(
          constraint.form(),
          (Double.isFinite(constraint.upper()) ? 1 : 0)
              - (Double.isFinite(constraint.lower()) ? 1 : 0));
      if (!constraint.isGuarded() && constraint.lower() == constraint.upper()) {
        equations.add(constraint.form().plus(-constraint.lower()));
      }
    }
    for (int node = 0; node < graph.size(); node++) {
      if (copyOf(node) != null && graph.op(node) == Op.AFFINE && !bases.isCurve(node)) {
        addSquares(graph.form(node), pressure.side(node));
        equations.add(graph.form(node).minus(Affine.of(node)));
      } else if (copyOf(node) != null && graph.op(node) == Op.MAX) {
        addDifference(node);
      }
    }
    Monomials.largest(graph, box).forEach(this::addLogarithms);
    for (Affine equation : equations) {
      if (equation.size() > 1 && equation.size() <= LONGEST_EQUATION) {
        addMultiples(equation);
      }
    }
  }

  private void addLogarithms(int monomial, Map<Integer, Double> exponents) {
    if (copyOf(monomial) != null) {
      Affine.Sum sum = new Affine.Sum();
      exponents.forEach(
          (factor, power) -> sum.add(power, builder.apply(Function.LOG, copyOf(factor))));
      builder.require(builder.apply(Function.EXP, sum.build()).minus(copyOf(monomial)), 0, 0);
    }
  }

  private void addDifference(int max) {
    if (graph.arity(max) == 2 && !bases.isCurve(max) && pressure.needsBound(max, -1)) {
      Affine a = copyOf(graph.operand(max, 0));
      Affine b = copyOf(graph.operand(max, 1));
      if (!a.isConstant() && !b.isConstant()) {
        Affine lead =
            translate(graph.form(graph.operand(max, 1)).minus(graph.form(graph.operand(max, 0))));
        builder.require(a.plus(builder.max(List.of(lead, Affine.ZERO))).minus(copyOf(max)), 0, 0);
      }
    }
  }

  /**
   * Multiplies equation = 0 by each factor with which enough of its terms are multiplied anyway.
   */
  private void addMultiples(Affine equation) {
    Set<Integer> factors = new TreeSet<>();
    for (int term = 0; term < equation.size(); term++) {
      factors.addAll(products.with(equation.node(term)).keySet());
    }
    for (int factor : factors) {
      Map<Integer, Integer> known = products.with(factor);
      int present = 0;
      int curves = 0;
      for (int term = 0; term < equation.size(); term++) {
        int node = equation.node(term);
        present += known.containsKey(node) ? 1 : 0;
        curves += !known.containsKey(node) && bases.of(node) == bases.of(factor) ? 1 : 0;
      }
      int missing = equation.size() - present - curves;
      boolean pays =
          (missing == 0 && !isCurve(equation, factor))
              || (present >= 2 && missing <= present + 2 * curves);
      if (pays && missing <= newProductsLeft && copyOf(factor) != null) {
        newProductsLeft -= missing;
        addMultiple(equation, factor, known);
      }
    }
  }

  /** Whether all depends on one node, so that the hull of its curve says more. */
  private boolean isCurve(Affine equation, int factor) {
    return IntStream.range(0, equation.size())
        .allMatch(term -> bases.of(equation.node(term)) == bases.of(factor));
  }

  private void addMultiple(Affine equation, int factor, Map<Integer, Integer> known) {
    Affine.Sum sum = new Affine.Sum().add(equation.constant(), copyOf(factor));
    for (int term = 0; term < equation.size(); term++) {
      Integer product = known.get(equation.node(term));
      sum.add(
          equation.coefficient(term),
          product != null && copyOf(product) != null
              ? copyOf(product)
              : builder.product(copyOf(equation.node(term)), copyOf(factor)));
    }
    builder.require(sum.build(), 0, 0);
  }

  /**
   * Rewrites the form's products among nodes whose squares it holds too.
   *
   * @param sign +1 if the form needs a lower bound, -1 if an upper one, 0 if both
   */
  private void addSquares(Affine form, int sign) {
    Map<Integer, Integer> index = new TreeMap<>();
    for (int term = 0; term < form.size(); term++) {
      int node = form.node(term);
      if (graph.op(node) == Op.POWER && graph.exponent(node) == 2) {
        index.put(graph.operand(node, 0), index.size());
      }
    }
    Band matrix = new Band();
    Affine.Sum part = new Affine.Sum();
    double trace = 0;
    for (int term = 0; term < form.size(); term++) {
      int node = form.node(term);
      boolean square = graph.op(node) == Op.POWER && graph.exponent(node) == 2;
      if (square || graph.op(node) == Op.PRODUCT) {
        Integer i = index.get(graph.operand(node, 0));
        Integer j = square ? i : index.get(graph.operand(node, 1));
        if (i != null && j != null) {
          matrix.add(i, j, form.coefficient(term) * (square ? 1 : 0.5));
          part.addNode(form.coefficient(term), node);
          trace += square ? Math.signum(form.coefficient(term)) : 0;
        }
      }
    }
    int side = sign != 0 ? sign : trace < 0 ? -1 : 1;
    Affine quadratic = part.build().times(side);
    boolean concave = side * trace == -index.size(); // McCormick's planes then do as well
    if (concave
        || matrix.entries() == 0
        || index.size() > WIDEST_QUADRATIC
        || !seen.add(quadratic)) {
      return;
    }
    List<Integer> nodes = new ArrayList<>(index.keySet());
    nodes.sort((a, b) -> index.getOrDefault(a, 0) - index.getOrDefault(b, 0));
    SumOfSquares squares =
        SumOfSquares.of(
            matrix.times(side),
            nodes.stream().map(this::copyOf).toList(),
            nodes.stream().map(box::get).toList(),
            builder);
    if (squares != null) {
      Affine difference = translate(quadratic).minus(squares.form());
      builder.require(difference, -squares.error(), squares.error());
    }
  }
}
