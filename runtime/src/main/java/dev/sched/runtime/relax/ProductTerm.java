package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.interval.Rounding;

/**
 * product = left * right, by McCormick's four planes.
 *
 * @param divides whether the result is left, as product / right
 */
record ProductTerm(int product, int left, int right, boolean divides) implements Term {
  @Override
  public void outline(Box box, Cuts cuts) {
    corner(1, box.lower(left), box.lower(right), cuts);
    corner(-1, box.lower(left), box.upper(right), cuts);
    if (box.width(left) > 0) {
      corner(1, box.upper(left), box.upper(right), cuts);
      corner(-1, box.upper(left), box.lower(right), cuts);
    }
    // A fixed factor makes the product linear, however wide the other is.
    for (int sign = -1; sign <= 1; sign += 2) {
      if (box.width(left) == 0 && !box.get(right).isBounded()) {
        corner(sign, box.lower(left), 0, cuts);
      } else if (box.width(right) == 0 && !box.get(left).isBounded()) {
        corner(sign, 0, box.lower(right), cuts);
      }
    }
  }

  /** sign * (left - a) * (right - b) >= 0. */
  private void corner(int sign, double a, double b, Cuts cuts) {
    if (Double.isFinite(a) && Double.isFinite(b)) {
      cuts.plus(sign, product).plus(-sign * b, left).plus(-sign * a, right);
      cuts.atLeast(Rounding.timesDown(-sign * a, b), this);
    }
  }

  @Override
  public void separate(Box box, double[] point, Cuts cuts) {
    outline(box, cuts);
    if (divides && box.lower(product) >= 0 && box.lower(right) > 0 && box.width(product) > 0) {
      fraction(box, point, cuts);
    }
  }

  /**
   * Zamora and Grossmann (1999): x / y >= s^2 / y, with s the secant of the root of x. That is
   * convex, and at least 2 t s - t^2 y for any t.
   */
  private void fraction(Box box, double[] point, Cuts cuts) {
    double low = Math.sqrt(box.lower(product));
    double high = Math.sqrt(box.upper(product));
    double t = (point[product] + low * high) / (low + high) / box.get(right).clamp(point[right]);
    if (t > 0 && Double.isFinite(high)) {
      double weight = 2 * t / (low + high);
      double rounding = 1e-14 * weight * box.upper(product);
      cuts.plus(1, left).plus(-weight, product).plus(Rounding.timesUp(t, t), right);
      cuts.atLeast(weight * low * high - rounding, this);
    }
  }

  @Override
  public void blame(Box box, double[] point, Blame blame) {
    if (!divides) {
      blame.share(blame.cost(product, point[product], point[left] * point[right]), left, right);
      return;
    }
    double cost = blame.cost(left, point[left], point[product] / point[right]);
    if (box.lower(right) < 0 && box.upper(right) > 0) {
      blame.charge(right, cost, 0);
    } else {
      blame.share(cost, product, right);
    }
  }

  @Override
  public boolean defines(int node) {
    return node == (divides ? left : product);
  }

  @Override
  public int[] arguments() {
    return divides ? new int[] {product, left, right} : new int[] {left, right};
  }
}
