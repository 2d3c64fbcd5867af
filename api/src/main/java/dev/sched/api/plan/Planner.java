package dev.sched.api.plan;

import dev.sched.api.explain.Diagnosis;
import dev.sched.api.load.Loaded;
import dev.sched.api.solve.Baseline;
import dev.sched.api.solve.ByChords;
import dev.sched.api.solve.History;
import dev.sched.api.solve.Judge;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.api.truncate.Truncated;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Schedule;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The whole of a solve: the data, the baseline, the method that the model asks for, the replay. */
public final class Planner {
  private static final double BASELINE_SHARE = 0.2;
  private static final double BASELINE_SECONDS = 60;

  private Planner() {}

  /** Solves, and explains an infeasible model in the time that is left. */
  public static Solution solve(Loaded loaded, Task task) {
    Control control = task.control();
    return Diagnosis.explain(
        solve(loaded.solvable(), new Binder(), task), task.settings(), control);
  }

  public static Solution solve(Model model, Binder binder, Task task) {
    History history = new History(Judge.sign(model), task.listener());
    Control control = new Control(task.seconds(), task.cancelled(), history);
    Instance bound = binder.bind(model);
    Uncertainty uncertainty = model.scenarios() == null ? null : new Uncertainty(model, bound);
    Instance instance = uncertainty == null ? bound : uncertainty.instance();
    Lowered lowered = Lowering.lower(instance);
    List<Plan> known = new ArrayList<>();
    List<Model.Fixing> fixings = instance.model().baseline();
    Baseline baseline = null;
    if (fixings != null) {
      double seconds = Math.min(BASELINE_SECONDS, BASELINE_SHARE * control.secondsLeft());
      baseline = Baseline.solve(instance, fixings, task.settings(), control.part(seconds));
      known.addAll(baseline.plans());
    }
    if (uncertainty != null) {
      known.addAll(uncertainty.tryMeanValuePlan(binder, task.settings(), control));
    }
    Solution solution =
        search(instance, lowered, Schedule.EMPTY, known, Schedule.EMPTY, task.settings(), control);
    if (uncertainty != null) {
      solution = uncertainty.describe(solution);
    }
    if (baseline != null) {
      solution = baseline.compare(solution);
    }
    return history.close(solution.with(lowered.warnings()));
  }

  /**
   * The search alone, with nothing solved for comparison.
   *
   * @param fixed decisions that are taken; NaN leaves an entry free
   * @param hint where to start; NaN where nothing is known
   */
  public static Solution search(
      Model model,
      Binder binder,
      Schedule fixed,
      Schedule hint,
      Settings settings,
      Control control) {
    Instance bound = binder.bind(model);
    Instance instance =
        model.scenarios() == null ? bound : new Uncertainty(model, bound).instance();
    Lowered lowered = Lowering.lower(instance, fixed);
    boolean whole =
        lowered.decisions().entrySet().stream()
            .allMatch(
                decision -> {
                  double[] values = hint.values().getOrDefault(decision.getKey(), new double[0]);
                  return values.length == decision.getValue().size()
                      && Arrays.stream(values).allMatch(Double::isFinite);
                });
    List<Plan> known =
        whole && fixed.values().isEmpty()
            ? Stream.of(Plan.of(instance, hint)).filter(plan -> plan.replay().feasible()).toList()
            : List.of();
    return search(instance, lowered, fixed, known, hint, settings, control)
        .with(lowered.warnings());
  }

  private static Solution search(
      Instance instance,
      Lowered lowered,
      Schedule fixed,
      List<Plan> known,
      Schedule hint,
      Settings settings,
      Control control) {
    return instance.model().wavelets() == null
        ? ByChords.solve(instance, lowered, fixed, known, hint, settings, control)
        : Truncated.solve(instance, lowered, known, settings, control);
  }
}
