package dev.sched.api.solve;

import dev.sched.api.text.Breach;
import dev.sched.api.text.Wording;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.lower.Origin;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.replay.Violation;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a solver's claims into a solution, believing only what the replay confirms. */
public final class Judge {
  /** How far a bound may pass a replayed objective, relatively, before it is called wrong. */
  private static final double BOUND_SLACK = 1e-5;

  private final Instance instance;
  private final Model.Objective goal;
  private final Settings settings;
  private final List<Diagnostic> messages = new ArrayList<>();
  private @Nullable Plan best;

  public Judge(Instance instance, Settings settings) {
    this.instance = instance;
    this.goal = instance.model().goal();
    this.settings = settings;
  }

  /** Keeps a plan if it passes the replay and is the best so far. */
  public void offer(Plan plan) {
    int sign = goal.sign();
    if (plan.replay().feasible()
        && (best == null || sign * plan.objective() < sign * best.objective())) {
      best = plan;
    }
  }

  /** The solution, from a solver's outcome on the lowered model and the plans offered before. */
  public Solution decide(Lowered lowered, Outcome outcome, Engine engine) {
    if (outcome.point() != null && outcome.status() != Status.UNBOUNDED) {
      Plan plan = Plan.of(instance, lowered.schedule(outcome.point()));
      offer(plan);
      plan.replay().violations().stream().findFirst().ifPresent(this::reject);
    }
    int sign = goal.sign();
    double bound =
        outcome.status() == Status.INFEASIBLE ? Double.POSITIVE_INFINITY : outcome.bound();
    Status status;
    if (outcome.status() == Status.UNBOUNDED) {
      status = Status.UNBOUNDED;
      best = null;
      bound = Double.NEGATIVE_INFINITY;
    } else if (best == null) {
      status = outcome.status() == Status.INFEASIBLE ? Status.INFEASIBLE : Status.UNKNOWN;
    } else {
      double objective = sign * best.objective();
      bound = credible(bound, objective);
      status = settings.closes(objective, bound) ? Status.OPTIMAL : Status.FEASIBLE;
    }
    if (status != Status.OPTIMAL) {
      nameUnbounded(lowered, outcome);
    }
    return new Solution(
        instance,
        status,
        best,
        sign * bound,
        status != Status.FEASIBLE && status != Status.UNKNOWN,
        new Solution.Effort(engine.label(), outcome.solver(), 0, outcome.nodes(), List.of()),
        List.copyOf(messages),
        List.of());
  }

  private double credible(double bound, double objective) {
    double slack = Math.max(BOUND_SLACK * Math.abs(objective), 10 * Settings.ABSOLUTE_GAP);
    if (bound <= objective + slack) {
      return Math.min(bound, objective);
    }
    messages.add(
        Diagnostic.warning(
                "bound-rejected",
                goal.span(),
                "the solver's bound rules out a schedule that passes the replay, so none is claimed")
            .withHelp("look for bounds or coefficients of extreme size"));
    return Double.NEGATIVE_INFINITY;
  }

  private void reject(Violation violation) {
    String reason = Breach.text(instance.model(), violation);
    messages.add(
        Diagnostic.warning(
                "replay-failed",
                violation.span(),
                "the solver's schedule is withheld, as it fails the replay: " + reason)
            .withHelp("look for bounds or coefficients of extreme size"));
  }

  private void nameUnbounded(Lowered lowered, Outcome outcome) {
    outcome.unboundedVariables().stream()
        .mapToInt(index -> lowered.problem().variables().get(index).origin())
        .distinct()
        .mapToObj(lowered::origin)
        .forEach(
            origin -> {
              String name =
                  origin instanceof Origin.Declared declared
                      ? declared.definition().name()
                      : Wording.excerpt(origin.span().text());
              Diagnostic message =
                  outcome.status() == Status.UNBOUNDED
                      ? Diagnostic.error(
                          "unbounded-variable",
                          origin.span(),
                          "the model is unbounded: `"
                              + name
                              + "` improves the objective without end")
                      : Diagnostic.warning(
                          "unbounded-variable",
                          origin.span(),
                          "no proof was found, since `"
                              + name
                              + "` is unbounded even after tightening");
              messages.add(message.withHelp("give it finite bounds, with `in [lower, upper]`"));
            });
  }
}
