package dev.sched.api.explain;

import dev.sched.api.solve.Detail;
import dev.sched.api.text.Breach;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Model;
import dev.sched.grammar.Diagnostic;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Why a model has no schedule, and what would give it one.
 *
 * @param conflict rules that are proven unable to hold together at their times
 * @param minimal whether it was shown, for each of them, that the others can
 */
public record Infeasibility(
    Model model, List<Member> conflict, boolean minimal, List<Remedy> remedies) implements Detail {
  private static final int SHOWN = 20;

  /** A rule of the conflict, what it demands, and when. */
  public record Member(Rule rule, String demand, Times times) {}

  /** One error for each rule of the conflict, at its line. */
  public List<Diagnostic> diagnostics() {
    List<Diagnostic> diagnostics = new ArrayList<>();
    for (Member member : conflict.subList(0, Math.min(SHOWN, conflict.size()))) {
      String position =
          conflict.size() == 1
              ? "infeasible: it cannot be that "
              : "infeasible, rule " + (diagnostics.size() + 1) + " of " + conflict.size() + ": ";
      Diagnostic error =
          Diagnostic.error("infeasible", member.rule().span(), position + text(member));
      diagnostics.add(
          remedies.stream()
              .filter(remedy -> remedy.rules().stream().anyMatch(rule -> is(rule, member)))
              .findFirst()
              .map(remedy -> error.withHelp(text(remedy)))
              .orElse(error));
    }
    return diagnostics;
  }

  @SuppressWarnings("ReferenceEquality") // Two rules of one loop may look alike.
  private static boolean is(Rule rule, Member member) {
    return rule == member.rule();
  }

  public String headline() {
    if (conflict.size() == 1) {
      return "1 rule cannot hold";
    }
    return conflict.size()
        + " rules cannot hold together"
        + (minimal
            ? "; without any one of them, the others can"
            : "; fewer may do, as not every one was shown to be needed");
  }

  public String text(Member member) {
    return (member.demand() + " " + member.times().text(model)).stripTrailing();
  }

  public String text(Remedy remedy) {
    String breaches =
        remedy.breaches().stream()
            .limit(SHOWN)
            .map(breach -> breach.text(model))
            .collect(Collectors.joining(", and "));
    int more = remedy.breaches().size() - SHOWN;
    return (remedy.whole() ? "there is a schedule if " : "this one conflict goes if ")
        + breaches
        + (more > 0 ? ", and " + Wording.count(more, "more rule") + " give way" : "")
        + (remedy.least() ? "; no less will do" : "");
  }

  @Override
  public List<String> summary() {
    List<String> lines = new ArrayList<>(List.of("conflict: " + headline()));
    remedies.forEach(remedy -> lines.add("remedy: " + text(remedy)));
    return lines;
  }

  @Override
  public Map<String, ?> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("minimal", minimal);
    json.put("conflict", conflict.stream().map(this::json).toList());
    json.put("remedies", remedies.stream().map(this::json).toList());
    return Map.of("infeasibility", json);
  }

  private Map<String, Object> json(Member member) {
    Map<String, Object> json = Breach.place(member.rule().name(), member.rule().span());
    json.put("kind", member.rule().kind().name().toLowerCase(Locale.ROOT));
    json.put("times", member.times().json(model));
    json.put("message", text(member));
    return json;
  }

  private Map<String, Object> json(Remedy remedy) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("mends", remedy.whole() ? "model" : "conflict");
    json.put("least", remedy.least());
    json.put(
        "changes",
        remedy.breaches().stream().map(breach -> Breach.json(model, breach.worst())).toList());
    json.put("message", text(remedy));
    return json;
  }
}
