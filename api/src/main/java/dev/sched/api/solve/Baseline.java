package dev.sched.api.solve;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The second solve, with the decisions of the model's baseline block fixed. */
public final class Baseline {
  private final List<Model.Fixing> fixings;
  private final Solution solution;

  private Baseline(List<Model.Fixing> fixings, Solution solution) {
    this.fixings = fixings;
    this.solution = solution;
  }

  public static Baseline solve(
      Instance instance, List<Model.Fixing> fixings, Settings settings, Control control) {
    Job job = Job.of(instance, fixed(instance, fixings));
    Settings automatic = settings.withMethod(Settings.Method.AUTO);
    return new Baseline(
        fixings,
        settings.method() == Settings.Method.GLOBAL
            ? Direct.solve(job, automatic, control)
            : ByChords.solve(job, automatic, control));
  }

  /** The decisions that the fixings name, each on its own grid. */
  public static Schedule fixed(Instance instance, List<Model.Fixing> fixings) {
    Evaluation data = new Evaluation(instance, Schedule.EMPTY);
    Map<String, double[]> values = new LinkedHashMap<>();
    for (Model.Fixing fixing : fixings) {
      Definition.Decision decision =
          (Definition.Decision) instance.model().definition(fixing.name());
      double[] means = data.of(fixing.value()).means(data.clock(decision.cadence())).values();
      values.put(
          fixing.name(),
          decision instanceof Definition.Modes
              ? Arrays.stream(means).map(Math::rint).toArray()
              : means);
    }
    return new Schedule(values);
  }

  /** The baseline's schedule, if it has one: it is a schedule of the whole model too. */
  public List<Plan> plans() {
    return solution.plan() == null ? List.of() : List.of(solution.plan());
  }

  /** Adds the saving to a solution, or else the reason why there is none. */
  public Solution compare(Solution main) {
    if (main.plan() == null) {
      return main;
    }
    Plan plan = solution.plan();
    if (plan == null) {
      String reason =
          solution.status() == Status.INFEASIBLE
              ? "the baseline breaks the model's requirements"
              : "no schedule was found for the baseline";
      return main.with(
          List.of(
              Diagnostic.warning(
                  "baseline-unsolved",
                  fixings.isEmpty() ? main.goal().span() : fixings.get(0).span(),
                  reason + ", so no saving is reported")));
    }
    double amount = main.goal().sign() * (plan.objective() - main.objective());
    return main.with(
        new Saving(plan, amount, main.goal().unit().text(), solution.status() == Status.OPTIMAL));
  }
}
