package dev.sched.api.solve;

import dev.sched.api.text.Wording;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a schedule gains over the baseline.
 *
 * @param amount positive where the schedule is better; NaN without a schedule
 * @param proven whether the baseline's free decisions were solved to the gap
 */
public record Saving(Plan baseline, double amount, String unit, boolean proven) implements Detail {
  /** The saving as a share of the baseline's objective. */
  public double share() {
    return amount / Math.abs(baseline.objective());
  }

  @Override
  public Map<String, ?> json() {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("status", proven ? "optimal" : "feasible");
    members.put("objective", baseline.objective());
    members.put("saving", amount);
    members.put("share", share());
    return Map.of("baseline", members);
  }

  @Override
  public List<String> summary() {
    String share = Double.isFinite(share()) ? " (" + Wording.percent(share()) + ")" : "";
    return List.of(
        "saving: "
            + Wording.quantity(amount, unit)
            + share
            + " against the baseline's "
            + Wording.quantity(baseline.objective(), unit)
            + (proven ? "" : ", which is itself not proven optimal"));
  }
}
