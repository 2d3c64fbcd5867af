package dev.sched.api.solve;

import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.model.Schedule;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One solve of a lowered model on its full grid, judged by the replay. */
public final class Direct {
  /** The solver aims a little inside the gap, so that the replay's rounding cannot reopen it. */
  private static final double GAP_MARGIN = 0.999;

  private Direct() {}

  public static Solution solve(Job job, Settings settings, Control control) {
    Lowered lowered = job.lowered();
    Engine engine = Engine.choose(lowered, settings.method());
    Judge judge = new Judge(job.instance(), settings);
    job.known().forEach(judge::offer);
    return judge.decide(
        lowered,
        run(engine, lowered.problem(), point(lowered, job.start()), settings, control),
        engine);
  }

  static double @Nullable [] point(Lowered lowered, Schedule start) {
    return start.values().isEmpty() ? null : lowered.point(start);
  }

  /** The solver's own claims, which no one has judged yet. */
  public static Outcome run(
      Engine engine,
      Problem problem,
      double @Nullable [] start,
      Settings settings,
      Control control) {
    if (problem.variables().isEmpty()) {
      return settled(problem, settings.backend().name().toLowerCase(Locale.ROOT));
    }
    return engine
        .solver()
        .solve(problem, start, settings.withGap(GAP_MARGIN * settings.gap()), control);
  }

  /** With nothing to decide, everything has folded: only broken constraints are left. */
  private static Outcome settled(Problem problem, String solver) {
    boolean feasible = problem.constraints().isEmpty();
    double value = feasible ? problem.objective().constant() : Double.POSITIVE_INFINITY;
    return new Outcome(
        feasible ? Status.OPTIMAL : Status.INFEASIBLE,
        feasible ? new double[0] : null,
        value,
        value,
        List.of(),
        solver,
        0);
  }
}
