package dev.sched.api.plan;

import dev.sched.api.explain.Diagnosis;
import dev.sched.api.load.Loaded;
import dev.sched.api.solve.Baseline;
import dev.sched.api.solve.Direct;
import dev.sched.api.solve.History;
import dev.sched.api.solve.Judge;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.Model;
import dev.sched.runtime.solve.Control;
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
    History history = new History(Judge.sign(model), task.listener());
    Control control = new Control(task.seconds(), task.cancelled(), history);
    Instance instance = binder.bind(model);
    Lowered lowered = Lowering.lower(instance);
    Baseline baseline = null;
    if (model.baseline() != null) {
      double seconds = Math.min(BASELINE_SECONDS, BASELINE_SHARE * control.secondsLeft());
      baseline = Baseline.solve(instance, model.baseline(), task.settings(), control.part(seconds));
    }
    List<Plan> known = baseline == null ? List.of() : baseline.plans();
    Solution solution = Direct.solve(instance, lowered, known, task.settings(), control);
    if (baseline != null) {
      solution = baseline.compare(solution);
    }
    return history.close(solution.with(lowered.warnings()));
  }
}
