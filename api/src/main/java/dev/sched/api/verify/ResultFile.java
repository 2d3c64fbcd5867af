package dev.sched.api.verify;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sched.api.output.ResultJson;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.data.DataException;
import dev.sched.data.cell.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The schedule in a {@code result.json}. */
final class ResultFile {
  private final String name;
  private final JsonNode signals;

  private ResultFile(String name, JsonNode signals) {
    this.name = name;
    this.signals = signals;
  }

  /** Nothing if the file is not a result; the table reader then says what it is. */
  static Optional<ResultFile> open(Path file) {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    ObjectMapper mapper = new ObjectMapper();
    JsonNode root;
    try (JsonParser json = mapper.createParser(file.toFile())) {
      root =
          json.nextToken() == JsonToken.START_OBJECT ? mapper.readTree(json) : mapper.missingNode();
    } catch (IOException notJson) {
      return Optional.empty();
    }
    if (!root.path("signals").isObject()) {
      return Optional.empty();
    }
    if (root.path("format").asInt(ResultJson.FORMAT) > ResultJson.FORMAT) {
      throw new DataException(
          file + ": its format " + root.path("format").asInt() + " needs a later Sched");
    }
    if (root.path("signals").isEmpty()) {
      throw new DataException(file + ": the result holds no schedule");
    }
    return Optional.of(new ResultFile(file.toString(), root.path("signals")));
  }

  List<String> columns() {
    return signals.properties().stream().map(Map.Entry::getKey).toList();
  }

  Map<String, Entries> read(Model model, Collection<Definition> wanted) {
    Map<String, Entries> found = new LinkedHashMap<>();
    for (Definition definition : wanted) {
      if (signals.has(definition.name())) {
        found.put(definition.name(), read(model, definition, signals.path(definition.name())));
      }
    }
    return found;
  }

  private Entries read(Model model, Definition definition, JsonNode signal) {
    JsonNode times = signal.path("time");
    JsonNode cells = signal.path("values");
    boolean timed = model.horizon() != null && !times.isEmpty();
    if (!cells.isArray() || cells.isEmpty() || (timed && times.size() != cells.size())) {
      throw error("`" + definition.name() + "` needs as many `values` as it has times");
    }
    double factor = Cells.factor(model, definition, signal.path("unit").asText(""), this::error);
    double[] values = new double[cells.size()];
    long[] seconds = new long[values.length];
    for (int row = 0; row < values.length; row++) {
      JsonNode cell = cells.path(row);
      if (definition instanceof Definition.Modes block) {
        values[row] = Cells.mode(block, cell.asText(), this::error);
      } else if (cell.isNumber() || cell.isNull()) {
        values[row] = cell.isNull() ? Double.NaN : factor * cell.asDouble();
      } else {
        throw error(Names.quoted(cell.asText()) + " in `" + definition.name() + "` is no number");
      }
      seconds[row] = timed ? seconds(model, times.path(row), times.path(0)) : 0;
    }
    return new Entries(
        name, definition, timed ? seconds : null, values, row -> "value " + (row + 1));
  }

  private long seconds(Model model, JsonNode time, JsonNode first) {
    if (time.isNumber()) {
      return Math.round(time.asDouble() * 3600);
    }
    ZonedDateTime start = model.time().start();
    return instant(time) - (start == null ? instant(first) : start.toEpochSecond());
  }

  private long instant(JsonNode time) {
    try {
      return OffsetDateTime.parse(time.asText()).toEpochSecond();
    } catch (DateTimeParseException fault) {
      throw new DataException(
          name + ": " + Names.quoted(time.asText()) + " is not like 2023-02-06T00:00+01:00", fault);
    }
  }

  private DataException error(String message) {
    return new DataException(name + ": " + message);
  }
}
