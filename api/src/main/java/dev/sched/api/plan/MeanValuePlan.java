package dev.sched.api.plan;

import dev.sched.api.solve.Direct;
import dev.sched.api.solve.Job;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.scenario.Expansion;
import dev.sched.compiler.scenario.Futures;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How the decisions that are best for the mean of the scenarios fare in the scenarios themselves.
 *
 * @param status that of the model with those decisions fixed
 * @param infeasibleIn the scenarios in which they are proven to leave no schedule
 * @param remark why there is no plan, if there is none
 */
record MeanValuePlan(Status status, @Nullable Plan plan, List<String> infeasibleIn, String remark) {
  static final MeanValuePlan NOT_NEEDED =
      none("nothing is decided `now`, so each scenario is planned as if it were foreseen");

  static MeanValuePlan of(
      Model model, Instance expanded, Binder binder, Settings given, Control control) {
    Settings settings = given.withMethod(Settings.Method.AUTO);
    Solution mean;
    try {
      mean =
          solve(
              binder.bind(Futures.mean(model)),
              Schedule.EMPTY,
              settings,
              control.part(control.secondsLeft() / 2));
    } catch (ModelException undefined) {
      return none("the model is undefined at the mean of its scenarios");
    }
    Plan planned = mean.plan();
    if (planned == null) {
      return none(
          mean.status() == Status.INFEASIBLE
              ? "the model is infeasible at the mean of its scenarios"
              : "no schedule was found for the mean of the scenarios");
    }
    Map<String, double[]> now = new LinkedHashMap<>(planned.schedule().values());
    now.keySet().removeIf(name -> !Expansion.isShared(model.definition(name)));
    Schedule fixed = new Schedule(now);
    Solution carried = solve(expanded, fixed, settings, control);
    if (carried.plan() != null) {
      boolean proven = mean.status() == Status.OPTIMAL && carried.status() == Status.OPTIMAL;
      return new MeanValuePlan(
          proven ? Status.OPTIMAL : Status.FEASIBLE, carried.plan(), List.of(), "");
    }
    if (carried.status() != Status.INFEASIBLE) {
      return none("no schedule was found that keeps the plan for the mean");
    }
    List<String> names = Objects.requireNonNull(model.scenarios()).names();
    List<String> failing =
        IntStream.range(0, names.size())
            .filter(
                index ->
                    !control.shouldStop()
                        && solve(binder.bind(Futures.only(model, index)), fixed, settings, control)
                                .status()
                            == Status.INFEASIBLE)
            .mapToObj(names::get)
            .toList();
    String where = failing.isEmpty() ? "a scenario" : String.join(", ", failing);
    return new MeanValuePlan(
        Status.INFEASIBLE, null, failing, "the plan for the mean is infeasible in " + where);
  }

  private static MeanValuePlan none(String remark) {
    return new MeanValuePlan(Status.UNKNOWN, null, List.of(), remark);
  }

  private static Solution solve(
      Instance instance, Schedule fixed, Settings settings, Control control) {
    return Direct.solve(Job.of(instance, fixed), settings, control);
  }
}
