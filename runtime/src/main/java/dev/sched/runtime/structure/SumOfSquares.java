package dev.sched.runtime.structure;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Rounding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A quadratic form as squares of its own variables, with weights of either sign, plus a convex sum
 * of squares of linear forms. On the box it differs from the form by no more than the error.
 */
record SumOfSquares(Affine form, double error) {
  /** Null if the form cannot be factored, as when its entries overflow. */
  static @Nullable SumOfSquares of(
      Band matrix, List<Affine> variables, List<Interval> ranges, ProblemBuilder builder) {
    int size = matrix.size();
    Band convex = matrix.convexPart(scales(ranges));
    Band factor = convex.factor();
    if (factor == null) {
      return null;
    }
    Affine.Sum[] columns = new Affine.Sum[size];
    double[] reach = new double[size];
    Affine.Sum sum = new Affine.Sum();
    double magnitude = 0;
    int longest = 0;
    for (int i = 0; i < size; i++) {
      double largest = ranges.get(i).magnitude();
      columns[i] = new Affine.Sum().add(variables.get(i));
      reach[i] = largest;
      for (int j = factor.first(i); j < i; j++) {
        columns[j].add(factor.get(i, j), variables.get(i));
        reach[j] += Math.abs(factor.get(i, j)) * largest;
      }
      sum.add(matrix.get(i, i) - convex.get(i, i), builder.power(variables.get(i), 2));
      magnitude += Math.abs(matrix.get(i, i)) * largest * largest;
      longest = Math.max(longest, i - factor.first(i));
    }
    for (int j = 0; j < size; j++) {
      if (factor.get(j, j) > 0) {
        sum.add(factor.get(j, j), builder.power(columns[j].build(), 2));
        magnitude += factor.get(j, j) * reach[j] * reach[j];
      }
    }
    // Higham (2002), theorem 10.3. Without bounds, this counts as a rounding of the data.
    double error = (longest + 4) * Rounding.EPSILON * magnitude;
    return new SumOfSquares(sum.build(), Double.isFinite(error) ? error : 0);
  }

  static double[] scales(List<Interval> ranges) {
    return ranges.stream()
        .mapToDouble(range -> range.isBounded() ? Math.max(1e-6, range.width()) : 1)
        .toArray();
  }
}
