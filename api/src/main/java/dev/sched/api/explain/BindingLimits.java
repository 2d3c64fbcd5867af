package dev.sched.api.explain;

import dev.sched.api.solve.Detail;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.api.text.Breach;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.Model;
import dev.sched.runtime.explain.Completion;
import dev.sched.runtime.explain.Sensitivity;
import dev.sched.runtime.explain.Solving;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The rules that a schedule meets without slack, the dearest first. */
public record BindingLimits(Model model, List<Entry> entries) implements Detail {
  private static final double MOST_SECONDS = 10;

  /** The share of the time limit that pricing may add to it. */
  private static final double SHARE = 0.1;

  /**
   * A rule that binds.
   *
   * @param worth what the objective gains per unit by which the rule gives at all its times, while
   *     modes and whole numbers stay; NaN where unknown
   */
  public record Entry(Rule rule, String demand, Times times, double worth) {}

  /** The solution with its binding limits, if it has a schedule. */
  public static Solution add(Solution solution, Task task) {
    double seconds = Math.min(MOST_SECONDS, SHARE * task.seconds());
    return add(solution, task.settings(), task.control().part(seconds));
  }

  static Solution add(Solution solution, Settings settings, Control control) {
    Plan plan = solution.plan();
    if (plan == null || control.shouldStop()) {
      return solution;
    }
    Instance instance = solution.instance();
    Rules rules = Rules.of(Lowering.lower(instance));
    Solving solving = Rules.solving(settings, control);
    return Completion.of(
            rules.limits(),
            rules.of(Set.of(Rule.Kind.SEQUENCE, Rule.Kind.EXCLUSIVE)),
            rules.lowered().point(plan.schedule()),
            solving)
        .map(point -> solution.with(at(instance, rules, point, solving)))
        .orElse(solution);
  }

  private static BindingLimits at(Instance instance, Rules rules, double[] point, Solving solving) {
    Set<Integer> priced =
        rules.elastic().stream()
            .filter(number -> rules.rule(number).hasPrice())
            .collect(Collectors.toSet());
    RuleText text = new RuleText(instance);
    return new BindingLimits(
        instance.model(),
        Sensitivity.at(rules.limits(), point, priced, solving).stream()
            .sorted(
                Comparator.comparingDouble(
                    each -> Double.isNaN(each.worth()) ? 1 : -each.worth() * each.size()))
            .map(
                each ->
                    new Entry(
                        rules.rule(each.rule()),
                        text.of(rules.rule(each.rule())),
                        Times.of(instance.model(), rules.limits(), each.limits()),
                        each.worth()))
            .toList());
  }

  @Override
  public Map<String, ?> json() {
    return Map.of("binding", entries.stream().map(this::json).toList());
  }

  /** The report and the JSON list them. */
  @Override
  public List<String> summary() {
    return List.of();
  }

  private Map<String, Object> json(Entry entry) {
    Map<String, Object> json = Breach.place(entry.rule().name(), entry.rule().span());
    json.put("kind", entry.rule().kind().name().toLowerCase(Locale.ROOT));
    json.put("times", entry.times().json(model));
    json.put("worth", entry.worth());
    json.put("per", entry.rule().unit());
    json.put("message", entry.demand());
    return json;
  }
}
