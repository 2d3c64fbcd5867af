package dev.sched.api;

import java.util.List;

/**
 * The judgement of a given schedule.
 *
 * @param objective what the schedule costs or earns
 * @param violations each way in which it breaks the model
 * @param notes what was assumed in reading it
 */
public record Verification(double objective, List<Message> violations, List<String> notes) {
  /** Whether the schedule meets every rule. */
  public boolean holds() {
    return violations.isEmpty();
  }
}
