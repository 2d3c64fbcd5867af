package dev.sched.api.solve;

import dev.sched.api.text.Wording;
import dev.sched.compiler.approximate.Approximations;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The curves that a MILP took as chords.
 *
 * @param open whether their errors, and no limit, kept the gap open
 */
public record ChordDetail(List<Approximations.Use> uses, boolean open) implements Detail {
  @Override
  public Map<String, ?> json() {
    return Map.of("approximations", uses.stream().map(ChordDetail::json).distinct().toList());
  }

  @Override
  public List<String> summary() {
    List<String> lines = new ArrayList<>(uses.stream().map(ChordDetail::line).distinct().toList());
    if (open) {
      lines.add(
          "to close the gap, tighten `within`, or solve the exact curves with --method global");
    }
    return lines;
  }

  private static String line(Approximations.Use use) {
    return "approximation: `"
        + Wording.excerpt(use.span().text())
        + "` by "
        + Wording.count(use.chords().curve().points() - 1L, "chord")
        + ", proven within "
        + Wording.number(use.chords().error().magnitude(), 3);
  }

  private static Map<String, Object> json(Approximations.Use use) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("file", use.span().source().name());
    json.put("line", use.span().line());
    json.put("column", use.span().column());
    json.put("chords", use.chords().curve().points() - 1);
    json.put("error", use.chords().error().magnitude());
    return json;
  }
}
