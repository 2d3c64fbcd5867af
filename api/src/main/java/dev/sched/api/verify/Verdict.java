package dev.sched.api.verify;

import dev.sched.api.output.Column;
import dev.sched.api.output.ResultJson;
import dev.sched.api.solve.Plan;
import dev.sched.api.text.Breach;
import dev.sched.api.text.Wording;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.replay.Violation;
import dev.sched.data.SeriesAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a given schedule costs, and where it breaks its model.
 *
 * @param notes what was assumed in reading it
 */
public record Verdict(Model model, Plan plan, List<String> notes) {
  /** The most violations of one rule that the summary spells out. */
  private static final int SHOWN = 24;

  public static Verdict of(Model model, SeriesAddress schedule) {
    Instance instance = new Binder().bind(model);
    ScheduleFile file = ScheduleFile.read(instance, schedule);
    return new Verdict(instance.model(), file.plan(), file.notes());
  }

  public boolean holds() {
    return plan.replay().feasible();
  }

  public List<String> summary() {
    List<Breach> breaches = Breach.of(plan.replay().violations());
    List<String> lines = new ArrayList<>();
    lines.add(
        holds()
            ? "status: feasible, the schedule meets every rule"
            : "status: infeasible, with "
                + Wording.count(plan.replay().violations().size(), "violation"));
    Model.Objective goal = model.objective();
    if (goal != null) {
      lines.add(goal.name() + ": " + Wording.quantity(plan.objective(), goal.unit().text()));
    }
    notes.forEach(note -> lines.add("note: " + note));
    for (Breach breach : breaches) {
      List<Violation> all = breach.violations();
      all.stream()
          .limit(SHOWN)
          .forEach(each -> lines.add(each.span().place() + ": " + Breach.text(model, each)));
      if (all.size() > SHOWN) {
        lines.add(
            "  and "
                + (all.size() - SHOWN)
                + " more, which --json lists; at worst, "
                + Breach.text(model, breach.worst()));
      }
    }
    return lines;
  }

  public Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("format", ResultJson.FORMAT);
    json.put("status", holds() ? "feasible" : "infeasible");
    Model.Objective goal = model.objective();
    json.put("objective", goal == null ? Double.NaN : plan.objective());
    json.put("unit", goal == null ? "" : goal.unit().text());
    json.put(
        "violations",
        plan.replay().violations().stream().map(each -> Breach.json(model, each)).toList());
    json.put("notes", notes);
    json.put("signals", ResultJson.signals(Column.of(plan.replay().values()), model.horizon()));
    return json;
  }
}
