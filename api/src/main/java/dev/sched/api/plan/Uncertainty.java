package dev.sched.api.plan;

import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.scenario.Expansion;
import dev.sched.compiler.scenario.Risk;
import dev.sched.compiler.state.Additions;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** What a solve does for a model with scenarios, before and after the search itself. */
final class Uncertainty {
  private static final double SHARE = 0.25;
  private static final double SECONDS = 60;

  private final Model model;
  private final Model.Scenarios scenarios;
  private final Expansion expansion;
  private final Instance instance;
  private MeanValuePlan meanValue = MeanValuePlan.NOT_NEEDED;

  /** The expanded instance is that of the model. */
  Uncertainty(Model model, Instance expanded) {
    this.model = model;
    scenarios = Objects.requireNonNull(model.scenarios());
    expansion = new Expansion(model);
    instance =
        expanded.model().definitions().containsKey(Risk.THRESHOLD)
            ? withBoundedThreshold(expanded)
            : expanded;
  }

  Instance instance() {
    return instance;
  }

  /** Plans for the mean, and carries that plan into the scenarios; returns it if it holds. */
  List<Plan> tryMeanValuePlan(Binder binder, Settings settings, Control control) {
    if (model.definitions().values().stream().anyMatch(Expansion::isShared)) {
      Control part = control.part(Math.min(SECONDS, SHARE * control.secondsLeft()));
      meanValue = MeanValuePlan.of(model, instance, binder, settings, part);
    }
    return meanValue.plan() == null ? List.of() : List.of(meanValue.plan());
  }

  /** Adds each scenario's outcome, and the value of the stochastic solution. */
  Solution describe(Solution solution) {
    Plan plan = solution.plan();
    if (plan == null) {
      return solution;
    }
    double[] outcomes =
        expansion.outcomes().stream().mapToDouble(plan.replay().values()::number).toArray();
    Solution exact = withExactThreshold(solution, plan, outcomes);
    return exact.with(
        new Outcomes(
            scenarios,
            exact.goal(),
            outcomes,
            meanValue,
            exact.objective(),
            exact.status() == Status.OPTIMAL));
  }

  /** A search that stops early may leave the threshold off, which would overstate the risk. */
  private Solution withExactThreshold(Solution x, Plan plan, double[] outcomes) {
    if (!plan.schedule().values().containsKey(Risk.THRESHOLD)) {
      return x;
    }
    Map<String, double[]> values = new LinkedHashMap<>(plan.schedule().values());
    values.put(
        Risk.THRESHOLD, new double[] {Risk.threshold(scenarios, x.goal().maximize(), outcomes)});
    Plan exact = Plan.of(instance, new Schedule(values));
    double bound =
        x.goal().maximize()
            ? Math.max(x.bound(), exact.objective())
            : Math.min(x.bound(), exact.objective());
    return exact.replay().feasible()
        ? new Solution(
            instance, x.status(), exact, bound, x.done(), x.effort(), x.messages(), x.details())
        : x;
  }

  /** The best threshold is one of the outcomes, and branch and bound needs it in a finite range. */
  private Instance withBoundedThreshold(Instance expanded) {
    Model x = expanded.model();
    Definition.Head head = x.definition(Risk.THRESHOLD).head();
    Additions probes = new Additions(x, x.horizon());
    List<String> names = new ArrayList<>();
    for (Term outcome : expansion.outcomes()) {
      Definition.Head own = probes.head(head.span());
      Term probe =
          probes.define(
              Formulas.variable(
                  own, Cadence.Plain.ONCE, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY));
      probes.require(
          new Requirement(null, null, outcome, probe, outcome, head.unit(), head.span()));
      names.add(own.name());
    }
    Lowered lowered = Lowering.lower(expanded.with(probes.to(x)));
    Box box = Propagator.bounds(lowered.problem());
    if (box == null) {
      return expanded;
    }
    double lower = Double.POSITIVE_INFINITY;
    double upper = Double.NEGATIVE_INFINITY;
    for (String name : names) {
      Interval range = box.range(Objects.requireNonNull(lowered.decisions().get(name)).at(0));
      lower = Math.min(lower, range.lower());
      upper = Math.max(upper, range.upper());
    }
    return expanded.with(x.with(Formulas.variable(head, Cadence.Plain.ONCE, lower - 1, upper + 1)));
  }
}
