package dev.sched.api.solve;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.Schedule;
import java.util.Arrays;
import java.util.List;

/**
 * A model as it is put to a solver, with what is known of its answer.
 *
 * @param lowered the instance with the fixed decisions built in
 * @param fixed decisions that are taken; NaN leaves an entry free
 * @param known schedules that pass the replay; the best is kept unless the solver finds a better
 * @param hint where to start if none is known; it may be partial or infeasible
 */
public record Job(
    Instance instance, Lowered lowered, Schedule fixed, List<Plan> known, Schedule hint) {
  public static Job of(Instance instance) {
    return of(instance, Schedule.EMPTY);
  }

  public static Job of(Instance instance, Schedule fixed) {
    return new Job(instance, Lowering.lower(instance, fixed), fixed, List.of(), Schedule.EMPTY);
  }

  public Job knowing(List<Plan> plans) {
    return new Job(instance, lowered, fixed, plans, hint);
  }

  /** A hint that gives every decision and passes the replay is a known schedule too. */
  public Job withHint(Schedule start) {
    Plan plan = fixed.values().isEmpty() && isWhole(start) ? Plan.of(instance, start) : null;
    return new Job(
        instance,
        lowered,
        fixed,
        plan != null && plan.replay().feasible() ? List.of(plan) : known,
        start);
  }

  /** The best known schedule, or else the hint. */
  Schedule start() {
    int sign = instance.model().goal().sign();
    Plan best = null;
    for (Plan plan : known) {
      best = best == null || sign * plan.objective() < sign * best.objective() ? plan : best;
    }
    return best == null ? hint : best.schedule();
  }

  private boolean isWhole(Schedule schedule) {
    return lowered.decisions().entrySet().stream()
        .allMatch(
            decision -> {
              double[] values = schedule.values().getOrDefault(decision.getKey(), new double[0]);
              return values.length == decision.getValue().size()
                  && Arrays.stream(values).allMatch(Double::isFinite);
            });
  }
}
