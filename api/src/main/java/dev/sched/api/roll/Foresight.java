package dev.sched.api.roll;

import dev.sched.api.solve.ByChords;
import dev.sched.api.solve.Job;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.api.text.Wording;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.ModelException;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What one solve of the whole period, on the actual data, achieves.
 *
 * @param best the objective of the best schedule known, which may be the rolled one
 * @param bound no schedule does better; infinite where nothing was proven in the time
 */
public record Foresight(double rolled, double best, double bound, boolean proven, String unit) {

  static Foresight of(Instance actual, Plan rolled, Settings settings, Control control) {
    String unit = actual.model().goal().unit().text();
    double none = actual.model().goal().sign() * Double.NEGATIVE_INFINITY;
    Foresight unknown = new Foresight(rolled.objective(), rolled.objective(), none, false, unit);
    if (control.shouldStop()) {
      return unknown;
    }
    try {
      Solution whole = ByChords.solve(Job.of(actual).knowing(List.of(rolled)), settings, control);
      return whole.plan() == null
          ? unknown
          : new Foresight(
              rolled.objective(),
              whole.objective(),
              whole.bound(),
              whole.status() == Status.OPTIMAL,
              unit);
    } catch (ModelException tooLarge) {
      return unknown;
    }
  }

  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("status", proven ? "optimal" : "feasible");
    json.put("objective", best);
    json.put("bound", bound);
    json.put("gain", Math.abs(rolled - best));
    json.put("gain_at_most", Math.abs(rolled - bound));
    return json;
  }

  String summary() {
    double gain = Math.abs(rolled - best);
    if (proven) {
      return "perfect foresight: " + Wording.quantity(best, unit) + ", better by " + amount(gain);
    }
    String least = gain > 0 ? "at least " + amount(gain) : "";
    if (Double.isFinite(bound)) {
      return "perfect foresight: better by "
          + (least.isEmpty() ? "" : least + " and ")
          + "at most "
          + amount(Math.abs(rolled - bound));
    }
    return "perfect foresight: "
        + (least.isEmpty() ? "" : "better by " + least + "; ")
        + "no bound is proven; give --foresight more time for one";
  }

  private String amount(double value) {
    double share = value / Math.abs(rolled);
    return Wording.quantity(value, unit)
        + (Double.isFinite(share) ? " (" + Wording.percent(share) + ")" : "");
  }
}
