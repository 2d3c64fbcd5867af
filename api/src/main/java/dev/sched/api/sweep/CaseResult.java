package dev.sched.api.sweep;

import dev.sched.api.solve.Milestone;
import java.util.Map;

/**
 * One row of a sweep's table. A number that is not known is NaN.
 *
 * @param status that of a solve, or {@code error}, or {@code pending} where the case has not run
 * @param done whether it ended as asked, and not at a limit or with an error
 * @param resumed whether an earlier run had solved it
 * @param folder where its own results are, within the sweep's folder; empty without one
 */
public record CaseResult(
    int number,
    Map<String, String> values,
    String status,
    double objective,
    double bound,
    double saving,
    double seconds,
    boolean done,
    boolean resumed,
    String folder,
    String message) {
  static final String ERROR = "error";
  static final String PENDING = "pending";

  static CaseResult unsolved(
      int number, Map<String, String> values, String status, String message) {
    return new CaseResult(
        number,
        values,
        status,
        Double.NaN,
        Double.NaN,
        Double.NaN,
        Double.NaN,
        false,
        false,
        "",
        message);
  }

  public boolean failed() {
    return status.equals(ERROR);
  }

  public boolean pending() {
    return status.equals(PENDING);
  }

  public double gap() {
    return Milestone.gap(objective, bound);
  }
}
