package dev.sched.api.plan;

import dev.sched.api.explain.Diagnosis;
import dev.sched.api.load.Loaded;
import dev.sched.api.solve.Baseline;
import dev.sched.api.solve.ByChords;
import dev.sched.api.solve.History;
import dev.sched.api.solve.Job;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.api.truncate.Truncated;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Schedule;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.ArrayList;
import java.util.List;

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
    History history = new History(model.goal().sign(), task.listener());
    Control control = new Control(task.seconds(), task.cancelled(), history);
    Instance bound = binder.bind(model);
    Uncertainty uncertainty = model.scenarios() == null ? null : new Uncertainty(model, bound);
    Instance instance = uncertainty == null ? bound : uncertainty.instance();
    Job job = Job.of(instance);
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
    Solution solution = search(job.knowing(known), task.settings(), control);
    if (uncertainty != null) {
      solution = uncertainty.describe(solution);
    }
    if (baseline != null) {
      solution = baseline.compare(solution);
    }
    return history.close(solution);
  }

  /** The search alone, with nothing solved for comparison. */
  public static Solution search(Model model, Binder binder, Settings settings, Control control) {
    return search(job(model, binder, Schedule.EMPTY), settings, control);
  }

  public static Solution search(Job job, Settings settings, Control control) {
    Solution solution =
        job.instance().model().wavelets() == null
            ? ByChords.solve(job, settings, control)
            : Truncated.solve(job, settings, control);
    return solution.with(job.lowered().warnings());
  }

  /** A model on its data, with some decisions fixed. */
  public static Job job(Model model, Binder binder, Schedule fixed) {
    Instance bound = binder.bind(model);
    return Job.of(
        model.scenarios() == null ? bound : new Uncertainty(model, bound).instance(), fixed);
  }
}
