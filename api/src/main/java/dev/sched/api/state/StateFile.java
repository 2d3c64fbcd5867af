package dev.sched.api.state;

import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.Json;
import dev.sched.api.output.JsonFields;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.state.PlantState;
import dev.sched.data.TimeGrid;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A plant's state as a JSON file, with one line for each entry. */
public final class StateFile {
  private static final int FORMAT = 1;
  private static final double HOUR = 3600;
  private static final double LONGEST_HOURS = 1e6;

  private StateFile() {}

  public static PlantState read(Path file) {
    JsonFields root =
        JsonFields.read(file, "state", FORMAT)
            .only("kind", "format", "time", "anchor", "totals_from", "totals_until", "entries");
    OffsetDateTime time = root.isText("time") ? time(root, "time") : null;
    long elapsed = time == null ? seconds(root, "time") : distance(root, time, "anchor", -1);
    long counted = distance(root, time, "totals_from", -1);
    if (counted > elapsed) {
      throw root.fault("totals_from", "lies before `anchor`");
    }
    JsonFields all = root.object("entries");
    Map<String, PlantState.Entry> entries = new LinkedHashMap<>();
    all.names().forEach(key -> entries.put(key, entry(all.object(key))));
    return new PlantState(time, elapsed, counted, distance(root, time, "totals_until", 1), entries);
  }

  public static void write(Path file, PlantState state) {
    AtomicFiles.write(file, AtomicFiles.text(text(state)));
  }

  public static String text(PlantState state) {
    Map<String, Object> head = new LinkedHashMap<>();
    head.put("kind", "state");
    head.put("format", FORMAT);
    head.put("time", moment(state, 0));
    if (state.time() != null) {
      head.put("anchor", moment(state, -state.elapsed()));
    }
    head.put("totals_from", moment(state, -state.counted()));
    head.put("totals_until", moment(state, state.remaining()));
    StringBuilder text = new StringBuilder("{\n");
    head.forEach((name, value) -> text.append("  ").append(member(name, value)).append(",\n"));
    return text
        + state.entries().entrySet().stream()
            .map(entry -> "\n    " + member(entry.getKey(), members(entry.getValue())))
            .collect(Collectors.joining(",", "  \"entries\": {", "\n  }\n}\n"));
  }

  private static Map<String, Object> members(PlantState.Entry entry) {
    Map<String, Object> members = new LinkedHashMap<>();
    if (entry instanceof PlantState.Quantity x) {
      members.put("kind", x.kind().name().toLowerCase(Locale.ROOT));
      members.put("value", x.value());
      if (x.unit() != null) {
        members.put("unit", x.unit());
      }
    } else if (entry instanceof PlantState.Visit x) {
      members.put("kind", "modes");
      members.put("mode", x.mode());
      members.put("hours", x.seconds() / HOUR);
    } else if (entry instanceof PlantState.Closing x) {
      members.put("kind", "last visit");
      members.put("mode", x.mode());
      members.put("least_hours", x.leastSeconds() / HOUR);
      if (x.longestSeconds() != Definition.Modes.UNLIMITED) {
        members.put("longest_hours", x.longestSeconds() / HOUR);
      }
    } else if (entry instanceof PlantState.Linear x) {
      members.put("kind", "hw");
      members.put("states", x.memory().states());
      members.put("delayed", List.of(x.memory().pastDrives()));
      members.put("sample_hours", x.sampleSeconds() / HOUR);
    } else if (entry instanceof PlantState.Inputs x) {
      members.put("kind", "fsr");
      members.put("inputs", x.values());
      members.put("unit", x.unit());
      members.put("step_hours", x.stepSeconds() / HOUR);
    }
    return members;
  }

  private static PlantState.Entry entry(JsonFields x) {
    return switch (x.text("kind")) {
      case "modes" ->
          new PlantState.Visit(x.only("kind", "mode", "hours").text("mode"), seconds(x, "hours"));
      case "last visit" ->
          new PlantState.Closing(
              x.only("kind", "mode", "least_hours", "longest_hours").text("mode"),
              seconds(x, "least_hours"),
              x.has("longest_hours") ? seconds(x, "longest_hours") : Definition.Modes.UNLIMITED);
      case "hw" ->
          new PlantState.Linear(
              new Definition.Dynamics.Memory(
                  x.only("kind", "states", "delayed", "sample_hours").numbers("states"),
                  x.rows("delayed")),
              seconds(x, "sample_hours"));
      case "fsr" -> inputs(x.only("kind", "inputs", "unit", "step_hours"));
      default ->
          new PlantState.Quantity(
              x.choice("kind", PlantState.Kind.class),
              x.only("kind", "value", "unit").numberOrNull("value"),
              x.has("unit") ? x.text("unit") : null);
    };
  }

  private static PlantState.Entry inputs(JsonFields x) {
    List<Double> values = Arrays.stream(x.numbers("inputs")).boxed().toList();
    if (values.isEmpty()) {
      throw x.fault("inputs", "must hold at least one number");
    }
    return new PlantState.Inputs(values, x.text("unit"), seconds(x, "step_hours"));
  }

  /** The seconds to a moment that lies before (-1) or after (1) the state's; 0 if it is absent. */
  private static long distance(
      JsonFields root, @Nullable OffsetDateTime time, String name, int side) {
    if (!root.has(name)) {
      return 0;
    }
    long seconds =
        side
            * (time == null
                ? seconds(root, name) - seconds(root, "time")
                : time(root, name).toEpochSecond() - time.toEpochSecond());
    if (seconds < 0 || seconds > LONGEST_HOURS * HOUR) {
      throw root.fault(
          name,
          "must lie "
              + (side < 0 ? "before" : "after")
              + " `time` or at it, by at most a million hours");
    }
    return seconds;
  }

  private static OffsetDateTime time(JsonFields root, String name) {
    try {
      return OffsetDateTime.parse(
          root.text(name)
              .strip()
              .replace(' ', 'T')
              .replaceFirst("([-+][0-9]{2})([0-9]{2})$", "$1:$2"));
    } catch (DateTimeException fault) {
      throw root.fault(name, "must be a time with its offset, such as 2024-05-12T06:00+02:00");
    }
  }

  private static long seconds(JsonFields fields, String name) {
    double hours = fields.number(name);
    if (hours < 0 || hours > LONGEST_HOURS) {
      throw fields.fault(name, "must lie between 0 and a million hours");
    }
    return Math.round(hours * HOUR);
  }

  private static Object moment(PlantState state, long offset) {
    OffsetDateTime time = state.time();
    return time == null
        ? (Object) ((state.elapsed() + offset) / HOUR)
        : new TimeGrid(time.toZonedDateTime(), 0).label(offset);
  }

  private static String member(String name, Object value) {
    return Json.text(name)
        + ": "
        + (value instanceof Map<?, ?> members
            ? members.entrySet().stream()
                .map(each -> member(String.valueOf(each.getKey()), each.getValue()))
                .collect(Collectors.joining(", ", "{", "}"))
            : Json.text(value));
  }
}
