package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.interval.Interval;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A sum of whole powers of one node. Far out, its leading term decides its range. */
final class Polynomial {
  private static final int HIGHEST_DEGREE = 50;

  private final double[] coefficients;

  private Polynomial(double[] coefficients) {
    this.coefficients = coefficients;
  }

  /** The node as a polynomial in its base; null if it is not written as one. */
  static @Nullable Polynomial of(Graph graph, int node, int base) {
    if (graph.op(node) != Op.AFFINE) {
      return null;
    }
    double[] coefficients = new double[HIGHEST_DEGREE + 1];
    coefficients[0] = graph.constant(node);
    int degree = 0;
    for (int position = 0; position < graph.arity(node); position++) {
      int term = graph.operand(node, position);
      boolean power = graph.op(term) == Op.POWER && graph.operand(term, 0) == base;
      double exponent = term == base ? 1 : power ? graph.exponent(term) : -1;
      if (exponent < 1 || exponent > HIGHEST_DEGREE || exponent % 1 != 0) {
        return null;
      }
      coefficients[(int) exponent] = graph.coefficient(node, position);
      degree = Math.max(degree, (int) exponent);
    }
    return new Polynomial(Arrays.copyOf(coefficients, degree + 1));
  }

  /** Cauchy's interval. Outside it, no partial sum of Horner's rule changes its sign. */
  Interval core() {
    double leading = Math.abs(coefficients[coefficients.length - 1]);
    double reach = 2 + Arrays.stream(coefficients).map(Math::abs).max().orElse(0) / leading;
    return new Interval(-reach, reach);
  }

  /** Encloses the values at the points of x that lie outside the core. */
  Interval beyondCore(Interval x) {
    Interval right = new Interval(core().upper(), Double.POSITIVE_INFINITY);
    return horner(x.intersect(right)).hull(horner(x.intersect(right.negate())));
  }

  private Interval horner(Interval x) {
    Interval sum = Interval.ZERO;
    for (int power = coefficients.length - 1; power >= 0; power--) {
      sum = sum.times(x).plus(coefficients[power]);
    }
    return sum;
  }
}
