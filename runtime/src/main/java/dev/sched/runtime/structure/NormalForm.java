package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Bases;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Incidence;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The same problem, written so that it relaxes well. Every guard is one node; the terms of a sum
 * that are curves of one base become one node; and a factor of logarithms is multiplied out, to lay
 * bare its terms x log x.
 */
public final class NormalForm extends Rewriter {
  private static final int MOST_LOGARITHMS = 6;

  private final Bases bases;
  private final Incidence incidence;
  private final Box box;

  private NormalForm(Propagator propagator, Box box) {
    super(propagator.problem());
    this.bases = propagator.bases();
    this.incidence = propagator.incidence();
    this.box = box;
  }

  /** The normal form of the propagator's problem, given a box that holds its feasible points. */
  public static Problem of(Propagator propagator, Box box) {
    NormalForm form = new NormalForm(propagator, box);
    Affine objective = propagator.problem().objective();
    form.copy(List.of(objective));
    return form.builder.minimize(Residuals.compressed(form.form(objective), form.builder));
  }

  @Override
  Affine form(Affine form) {
    Map<Integer, List<Integer>> termsByBase = new LinkedHashMap<>();
    Affine.Sum sum = new Affine.Sum().add(form.constant());
    for (int term = 0; term < form.size(); term++) {
      int node = form.node(term);
      // Two users may be the two sides of one equation.
      boolean bent = bases.isCurve(node) && incidence.users(node) <= 2;
      // A term without bounds needs its powers beside it, for the leading one to outweigh it.
      boolean open = bases.of(node) == node && !box.get(node).isBounded();
      if ((bent || open) && copyOf(node).isNode()) {
        termsByBase.computeIfAbsent(bases.of(node), base -> new ArrayList<>()).add(term);
      } else {
        sum.add(form.coefficient(term), copyOf(node));
      }
    }
    for (List<Integer> terms : termsByBase.values()) {
      double scale = form.coefficient(terms.get(0));
      Affine.Sum curve = new Affine.Sum();
      for (int term : terms) {
        curve.add(shortened(form.coefficient(term) / scale, 4), copyOf(form.node(term)));
      }
      // A parabola stays as it is, for the sake of the quadratic form that it may belong to.
      boolean parabola = terms.stream().allMatch(term -> isAtMostSquare(form.node(term)));
      sum.add(scale, parabola ? curve.build() : builder.state(curve.build()));
    }
    return sum.build();
  }

  private boolean isAtMostSquare(int node) {
    int base = bases.of(node);
    return base == node
        || (graph.op(node) == Op.POWER
            && graph.exponent(node) == 2
            && graph.operand(node, 0) == base);
  }

  @Override
  Affine rewrite(int node) {
    if (graph.op(node) == Op.AFFINE && bases.isCurve(node)) {
      return builder.state(translate(graph.form(node)));
    }
    for (int side = 0; side < 2 && graph.op(node) == Op.PRODUCT; side++) {
      int factor = graph.operand(node, side);
      int other = graph.operand(node, 1 - side);
      if (!bases.isCurve(node) && isLogarithmic(factor) && !isLogarithmic(other)) {
        return distributed(graph.form(factor), copyOf(other));
      }
    }
    return super.rewrite(node);
  }

  private boolean isLogarithmic(int node) {
    Affine form = graph.form(node);
    boolean all = form.size() > 0 && form.size() <= MOST_LOGARITHMS;
    for (int term = 0; all && term < form.size(); term++) {
      int part = form.node(term);
      all = graph.op(part) == Op.FUNCTION && graph.function(part) == Function.LOG;
    }
    return all;
  }

  private Affine distributed(Affine logarithms, Affine factor) {
    Affine.Sum sum = new Affine.Sum().add(logarithms.constant(), factor);
    for (int term = 0; term < logarithms.size(); term++) {
      int argument = graph.operand(logarithms.node(term), 0);
      double weight = logarithms.coefficient(term);
      if (graph.op(argument) == Op.QUOTIENT && box.lower(graph.operand(argument, 1)) >= 0) {
        sum.add(weight, timesLog(factor, graph.operand(argument, 0)));
        sum.add(-weight, timesLog(factor, graph.operand(argument, 1)));
      } else {
        sum.add(weight, timesLog(factor, argument));
      }
    }
    return sum.build();
  }

  private Affine timesLog(Affine factor, int argument) {
    return builder.product(factor, builder.apply(Function.LOG, copyOf(argument)));
  }
}
