package dev.sched.runtime.lp;

/**
 * Bounds that hold whatever the LP solver's errors, after Neumaier and Shcherbina (2004): for any
 * y, c x = y A x + (c - y A) x, and both parts are bounded below over the rows' and columns'
 * ranges, with every rounding error charged against the bound.
 */
public final class DualBound {
  /** A bound beyond this usually stands for "none". */
  public static final double HUGE = 1e7;

  private static final double EPSILON = Math.ulp(1.0);
  private static final double DUAL_TOLERANCE = 1e-7;

  private DualBound() {}

  /**
   * A lower bound on the objective, for any duals. It is -infinity if a column lacks the bound that
   * its reduced cost may point to, so give basic columns finite bounds.
   */
  public static double of(LinearProgram program, double[] duals) {
    return bound(program, duals, 1, 0);
  }

  /** As {@link #of}, but a tiny reduced cost that points to a missing bound counts as zero. */
  public static double tolerant(LinearProgram program, double[] duals) {
    return bound(program, duals, 1, DUAL_TOLERANCE);
  }

  /** Whether the multipliers, signed like duals, prove that no point meets rows and bounds. */
  public static boolean provesInfeasible(LinearProgram program, double[] ray) {
    return bound(program, ray, 0, 0) > 0;
  }

  /** As {@link #provesInfeasible}, with the allowance of {@link #tolerant}, for a ray of size 1. */
  public static boolean showsInfeasible(LinearProgram program, double[] ray) {
    return bound(program, ray, 0, 1e-10) > 1e-9;
  }

  /** Whether some row or column has its lower bound above its upper one. */
  public static boolean hasCrossedBounds(LinearProgram program) {
    for (int column = 0; column < program.columns(); column++) {
      if (program.lower(column) > program.upper(column)) {
        return true;
      }
    }
    for (int row = 0; row < program.rows(); row++) {
      if (program.row(row).lower() > program.row(row).upper()) {
        return true;
      }
    }
    return false;
  }

  private static double bound(
      LinearProgram program, double[] duals, double costWeight, double tolerance) {
    if (duals.length != program.rows()) {
      return Double.NEGATIVE_INFINITY;
    }
    double[] reduced = costWeight == 0 ? new double[program.columns()] : program.costs();
    double[] errors = new double[reduced.length];
    double sum = costWeight * program.offset();
    double error = 0;
    for (int number = 0; number < duals.length; number++) {
      Row row = program.row(number);
      double dual = duals[number];
      double side = dual > 0 ? row.lower() : row.upper();
      if (dual == 0 || !Double.isFinite(side) || !Double.isFinite(dual)) {
        continue;
      }
      sum += dual * side;
      error += Math.abs(dual * side) + Math.abs(sum);
      for (int term = 0; term < row.size(); term++) {
        int column = row.columns()[term];
        double product = dual * row.values()[term];
        reduced[column] -= product;
        errors[column] += Math.abs(product) + Math.abs(reduced[column]);
      }
    }
    for (int column = 0; column < reduced.length; column++) {
      double spread = 2 * EPSILON * errors[column];
      double allowed = tolerance * Math.max(1, errors[column]);
      double least =
          Math.min(
              leastProduct(reduced[column] - spread, program, column, allowed),
              leastProduct(reduced[column] + spread, program, column, allowed));
      sum += least;
      error += least == 0 ? 0 : Math.abs(least) + Math.abs(sum);
    }
    // EPSILON is twice the unit round-off, which also covers the rounding of the error sums.
    double bound = sum - EPSILON * error;
    if (Double.isNaN(bound)) {
      return Double.NEGATIVE_INFINITY;
    }
    return error == 0 ? bound : Math.nextDown(bound);
  }

  private static double leastProduct(double cost, LinearProgram program, int column, double tiny) {
    double near = cost > 0 ? program.lower(column) : program.upper(column);
    double negligible = Double.isInfinite(near) ? tiny : Math.abs(near) >= HUGE ? 1e-5 * tiny : 0;
    return Math.abs(cost) <= negligible ? 0 : cost * near;
  }
}
