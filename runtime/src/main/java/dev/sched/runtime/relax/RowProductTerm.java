package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.interval.Interval;

/**
 * A form that is not negative, times a factor's distance from either bound. Where the graph lacks
 * the product of a term and the factor, a bound on the term stands in.
 */
final class RowProductTerm implements ImpliedTerm {
  private final Affine form;
  private final int factor;
  private final int[] products;

  /** Each term's product with the factor is a node, or negative if there is none. */
  RowProductTerm(Affine form, int factor, int[] products) {
    this.form = form;
    this.factor = factor;
    this.products = products;
  }

  @Override
  public void outline(Box box, Cuts cuts) {}

  @Override
  public void separate(Box box, double[] point, Cuts cuts) {
    if (box.get(factor).isBounded() && box.width(factor) > 0) {
      offer(1, box.lower(factor), box, point, cuts);
      offer(-1, box.upper(factor), box, point, cuts);
    }
  }

  /** form * d >= 0, with d = sign * (factor - end) between 0 and the factor's width. */
  private void offer(int sign, double end, Box box, double[] point, Cuts cuts) {
    double width = box.width(factor);
    double distance = sign * (point[factor] - end);
    double perDistance = form.constant();
    double side = 0;
    double size = Math.abs(form.constant());
    for (int term = 0; term < form.size(); term++) {
      double weight = form.coefficient(term);
      int node = form.node(term);
      Interval range = box.get(node).times(weight);
      size += range.magnitude();
      if (products[term] >= 0) {
        cuts.plus(sign * weight, products[term]).plus(-sign * weight * end, node);
      } else if (range.upper() * distance
          <= range.lower() * distance + width * (weight * point[node] - range.lower())) {
        perDistance += range.upper();
      } else {
        perDistance += range.lower();
        side += width * range.lower();
        cuts.plus(width * weight, node);
      }
    }
    double rounding = 1e-14 * size * box.get(factor).magnitude();
    cuts.plus(sign * perDistance, factor).atLeast(side + sign * perDistance * end - rounding, this);
  }

  @Override
  public boolean defines(int node) {
    for (int product : products) {
      if (product == node) {
        return true;
      }
    }
    return false;
  }
}
