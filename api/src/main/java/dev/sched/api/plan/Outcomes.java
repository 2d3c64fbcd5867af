package dev.sched.api.plan;

import dev.sched.api.solve.Detail;
import dev.sched.api.solve.Plan;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.scenario.Risk;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The objective in each scenario, and what planning for all of them gains over the mean. */
public final class Outcomes implements Detail {
  private static final int MOST_LINES = 12;

  private final Model.Scenarios scenarios;
  private final Model.Objective goal;
  private final double[] values;
  private final MeanValuePlan meanValue;
  private final double objective;
  private final boolean proven;

  Outcomes(
      Model.Scenarios scenarios,
      Model.Objective goal,
      double[] values,
      MeanValuePlan meanValue,
      double objective,
      boolean proven) {
    this.scenarios = scenarios;
    this.goal = goal;
    this.values = values;
    this.meanValue = meanValue;
    this.objective = objective;
    this.proven = proven;
  }

  /** The objective in each scenario. */
  public Map<String, Double> byName() {
    Map<String, Double> named = new LinkedHashMap<>();
    scenarios.names().forEach(name -> named.put(name, values[named.size()]));
    return named;
  }

  /** The value of the stochastic solution; NaN where the mean gives no plan to compare with. */
  public double stochasticValue() {
    Plan plan = meanValue.plan();
    return plan == null ? Double.NaN : goal.sign() * (plan.objective() - objective) + 0.0;
  }

  @Override
  public Map<String, ?> json() {
    List<Map<String, Object>> outcomes = new ArrayList<>();
    for (int index = 0; index < values.length; index++) {
      Map<String, Object> outcome = new LinkedHashMap<>();
      outcome.put("name", scenarios.names().get(index));
      outcome.put("probability", scenarios.probabilities().get(index));
      outcome.put("objective", values[index]);
      outcomes.add(outcome);
    }
    Plan plan = meanValue.plan();
    Map<String, Object> mean = new LinkedHashMap<>();
    mean.put("status", meanValue.status().label());
    mean.put("objective", plan == null ? Double.NaN : plan.objective());
    mean.put("infeasible_in", meanValue.infeasibleIn());
    if (plan == null) {
      mean.put("remark", meanValue.remark());
    }
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("outcomes", outcomes);
    members.put("expectation", expectation());
    if (scenarios.riskWeight() > 0) {
      members.put("cvar", Risk.tailMean(scenarios, goal.maximize(), values));
    }
    members.put("mean_value_plan", mean);
    members.put("value_of_stochastic_solution", stochasticValue());
    return Map.of("scenarios", members);
  }

  @Override
  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    if (values.length > MOST_LINES) {
      DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
      lines.add(
          values.length
              + " scenarios: from "
              + amount(range.getMin())
              + " to "
              + amount(range.getMax()));
    } else {
      for (int index = 0; index < values.length; index++) {
        lines.add(
            "scenario "
                + scenarios.names().get(index)
                + " ("
                + Wording.percent(scenarios.probabilities().get(index))
                + "): "
                + amount(values[index]));
      }
    }
    if (scenarios.riskWeight() > 0) {
      lines.add(
          "expectation: "
              + amount(expectation())
              + "; mean of the worst "
              + Wording.percent(1 - scenarios.riskLevel())
              + ": "
              + amount(Risk.tailMean(scenarios, goal.maximize(), values)));
    }
    Plan plan = meanValue.plan();
    String caveat =
        proven && meanValue.status() == Status.OPTIMAL
            ? ""
            : " (not all solves are proven optimal)";
    lines.add(
        "value of the stochastic solution: "
            + (plan == null
                ? "not defined, as " + meanValue.remark()
                : amount(stochasticValue())
                    + " against the plan for the mean, at "
                    + amount(plan.objective())
                    + caveat));
    return lines;
  }

  private double expectation() {
    return IntStream.range(0, values.length)
        .mapToDouble(index -> scenarios.probabilities().get(index) * values[index])
        .sum();
  }

  private String amount(double value) {
    return Wording.quantity(value, goal.unit().text());
  }
}
