package dev.sched.api.simulate;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/**
 * One combination of a tuning's values: the model is solved, and its schedule simulated.
 *
 * @param planned the model's objective; NaN without a schedule
 * @param simulated the plant's objective; NaN without a whole simulation
 * @param reason why it is not followed; empty if it is
 */
public record Trial(
    Map<String, String> values, Status status, double planned, double simulated, String reason) {

  /** How far a trial came. */
  public enum Status {
    /** The plant meets all its rules under the schedule. */
    FOLLOWED,
    /** The plant breaks a rule, or cannot be simulated to the end. */
    BROKEN,
    /** The model has no schedule. */
    UNSOLVED,
    /** A limit or an interruption came first. */
    STOPPED;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("values", values);
    json.put("status", status.label());
    json.put("planned", planned);
    json.put("simulated", simulated);
    json.put("reason", reason);
    return json;
  }
}
