package dev.sched.api.solve;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.replay.Replay;

/** A schedule with its replay on the model. */
public record Plan(Schedule schedule, Replay replay) {
  public static Plan of(Instance instance, Schedule schedule) {
    return new Plan(schedule, Replay.of(instance, schedule));
  }

  public double objective() {
    return replay.objective();
  }
}
