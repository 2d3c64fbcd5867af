package dev.sched.api.solve;

/**
 * Where a solve stands, in the objective's own sense and unit.
 *
 * @param objective NaN without a schedule
 * @param bound infinite while nothing is proven
 */
public record Milestone(double seconds, double objective, double bound, long nodes) {
  public double gap() {
    return gap(objective, bound);
  }

  /** |objective - bound| / |objective|; not finite where either is missing. */
  public static double gap(double objective, double bound) {
    double difference = Math.abs(objective - bound);
    return difference < 1e-6 && Math.abs(objective) < 1e-2 ? 0 : difference / Math.abs(objective);
  }
}
