package dev.sched.api.text;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.replay.Violation;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The violations of one rule in one direction, in the order of time. */
public record Breach(List<Violation> violations) {

  private record Key(Span span, String subject, String complaint) {}

  public static List<Breach> of(List<Violation> violations) {
    Map<Key, List<Violation>> groups = new LinkedHashMap<>();
    for (Violation each : violations) {
      Key key = new Key(each.span(), each.subject(), each.complaint());
      groups.computeIfAbsent(key, fresh -> new ArrayList<>()).add(each);
    }
    return groups.values().stream().map(Breach::new).toList();
  }

  /** The first of the largest. */
  public Violation worst() {
    Violation worst = violations.get(0);
    for (Violation each : violations) {
      worst = each.amount() > worst.amount() * (1 + 1e-6) ? each : worst;
    }
    return worst;
  }

  /** The worst violation, and how many there are. */
  public String text(Model model) {
    Violation worst = worst();
    Long first = violations.get(0).seconds();
    if (violations.size() == 1 || first == null) {
      return text(model, worst);
    }
    return text(model, worst)
        + " (the worst of "
        + Wording.count(violations.size(), "time")
        + (first.equals(worst.seconds()) ? "" : ", the first " + Moments.at(model, first))
        + ")";
  }

  public static String text(Model model, Violation violation) {
    String amount =
        (Wording.number(violation.amount(), 4) + " " + violation.unit()).stripTrailing();
    boolean isStore =
        model.definitions().get(violation.subject()) instanceof Definition.Storage store
            && store.head().span().equals(violation.span());
    String what;
    if (Double.isNaN(violation.amount())) {
      what = violation.complaint();
    } else if (isStore && violation.complaint().equals(Violation.BELOW)) {
      what = "runs " + amount + " short";
    } else if (isStore && violation.complaint().equals(Violation.ABOVE)) {
      what = "overflows by " + amount;
    } else {
      what = violation.complaint() + " by " + amount;
    }
    Long seconds = violation.seconds();
    return "`"
        + Wording.excerpt(bare(violation.subject()))
        + "` "
        + what
        + (seconds == null ? "" : " " + Moments.at(model, seconds));
  }

  public static Map<String, Object> json(Model model, Violation violation) {
    Map<String, Object> json = place(violation.subject(), violation.span());
    Long seconds = violation.seconds();
    if (seconds != null) {
      json.put("time", Moments.json(model, seconds));
    }
    json.put("amount", violation.amount());
    json.put("unit", violation.unit());
    json.put("message", text(model, violation));
    return json;
  }

  /** A requirement's text without its keyword. */
  public static String bare(String subject) {
    return subject.replaceFirst("^require\\s+", "");
  }

  /** The members that say, in JSON, which rule is meant. */
  public static Map<String, Object> place(String name, Span span) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", bare(name));
    json.put("file", span.source().name());
    json.put("line", span.line());
    json.put("column", span.column());
    return json;
  }
}
