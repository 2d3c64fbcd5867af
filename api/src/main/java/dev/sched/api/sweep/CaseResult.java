package dev.sched.api.sweep;

import java.util.Map;

/**
 * One row of a sweep's table.
 *
 * @param number counted from 1
 * @param resumed whether an earlier run had solved it
 * @param folder where its own results are, within the sweep's folder; empty without one
 */
public record CaseResult(
    int number, Map<String, String> values, Answer answer, boolean resumed, String folder) {
  public Answer.Status status() {
    return answer.status();
  }

  public double objective() {
    return answer.objective();
  }

  public boolean done() {
    return answer.done();
  }

  public String message() {
    return answer.message();
  }

  public boolean failed() {
    return status() == Answer.Status.ERROR;
  }

  public boolean pending() {
    return status() == Answer.Status.PENDING;
  }
}
