package dev.sched.api.solve;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.model.Schedule;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** One solve of a lowered model on its full grid, judged by the replay. */
public final class Direct {
  /** The solver aims a little inside the gap, so that the replay's rounding cannot reopen it. */
  private static final double GAP_MARGIN = 0.999;

  private Direct() {}

  /** The best of the known plans is the solver's start, and is kept unless it finds a better. */
  public static Solution solve(
      Instance instance, Lowered lowered, List<Plan> known, Settings settings, Control control) {
    return solve(instance, lowered, known, Schedule.EMPTY, settings, control);
  }

  /** Without a known plan, the solver starts from the hint, which may be partial or infeasible. */
  public static Solution solve(
      Instance instance,
      Lowered lowered,
      List<Plan> known,
      Schedule hint,
      Settings settings,
      Control control) {
    int sign = Judge.sign(instance.model());
    double[] start =
        known.stream()
            .min(Comparator.comparingDouble(plan -> sign * plan.objective()))
            .map(plan -> lowered.point(plan.schedule()))
            .orElseGet(() -> hint.values().isEmpty() ? null : lowered.point(hint));
    Engine engine = Engine.choose(lowered, settings.method());
    Judge judge = new Judge(instance, settings);
    known.forEach(judge::offer);
    return judge.decide(lowered, run(engine, lowered.problem(), start, settings, control), engine);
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
    Settings inner =
        new Settings(
            GAP_MARGIN * settings.gap(), settings.threads(), settings.backend(), settings.method());
    return engine.solver().solve(problem, start, inner, control);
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
