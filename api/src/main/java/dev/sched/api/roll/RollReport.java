package dev.sched.api.roll;

import dev.sched.api.solve.Detail;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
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
   */
  public record Entry(
      int number, int of, String from, String kept, String to, Set<Mark> marks, double seconds) {
    public boolean resumed() {
      return marks.contains(Mark.RESUMED);
    }

    Map<String, Object> json() {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("from", from);
      json.put("kept_until", kept);
      json.put("to", to);
      json.put("status", marks.contains(Mark.UNPROVEN) ? "feasible" : "optimal");
      for (Mark mark : List.of(Mark.OFF_PACE, Mark.REPAIRED, Mark.RESUMED, Mark.LENGTHENED)) {
        json.put(mark.key(), marks.contains(mark));
      }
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
            + Arrays.stream(Mark.values()).map(this::note).collect(Collectors.joining()));
    if (foresight != null) {
      lines.add(foresight.summary());
    } else if (!entries.isEmpty() && entries.size() < planned) {
      lines.add(
          "the schedule and its objective reach only to " + entries.get(entries.size() - 1).kept());
    }
    return lines;
  }

  private String note(Mark mark) {
    long count = entries.stream().filter(entry -> entry.marks().contains(mark)).count();
    return count == 0 ? "" : ", " + count + " " + mark.phrase();
  }
}
