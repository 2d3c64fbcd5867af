package dev.sched.api.roll;

import dev.sched.api.solve.Detail;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How a roll went.
 *
 * @param entries the windows that were carried out
 * @param planned the windows of the whole period
 * @param foresight null where the roll gave no schedule for the whole period
 */
public record RollReport(List<Entry> entries, int planned, @Nullable Foresight foresight)
    implements Detail {
  /**
   * One window.
   *
   * @param kept up to this moment its schedule was carried out
   * @param offPace whether it could not keep the pace of the period's totals and final levels
   * @param repaired whether its plan had to be changed to fit the actual data
   * @param resumed whether an earlier run had solved it
   */
  public record Entry(
      int number,
      int of,
      String from,
      String kept,
      String to,
      boolean proven,
      boolean offPace,
      boolean repaired,
      boolean resumed,
      double seconds) {
    Map<String, Object> json() {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("from", from);
      json.put("kept_until", kept);
      json.put("to", to);
      json.put("status", proven ? "optimal" : "feasible");
      json.put("off_pace", offPace);
      json.put("repaired", repaired);
      json.put("resumed", resumed);
      json.put("seconds", seconds);
      return json;
    }
  }

  @Override
  public Map<String, ?> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("complete", foresight != null);
    json.put("planned_windows", planned);
    if (foresight != null) {
      json.put("foresight", foresight.json());
    }
    json.put("windows", entries.stream().map(Entry::json).toList());
    return Map.of("roll", json);
  }

  @Override
  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    lines.add(
        "windows: "
            + (entries.size() < planned ? entries.size() + " of " : "")
            + planned
            + note(Entry::resumed, "from an earlier run")
            + note(entry -> !entry.proven(), "not proven optimal")
            + note(Entry::offPace, "off the pace of a total or a final level")
            + note(Entry::repaired, "changed to fit the actual data"));
    if (foresight != null) {
      lines.add(foresight.summary());
    } else if (!entries.isEmpty() && entries.size() < planned) {
      lines.add(
          "the schedule and its objective reach only to " + entries.get(entries.size() - 1).kept());
    }
    return lines;
  }

  private String note(Predicate<Entry> test, String text) {
    long count = entries.stream().filter(test).count();
    return count == 0 ? "" : ", " + count + " " + text;
  }
}
