package dev.sched.api.output;

import dev.sched.api.load.Loaded;
import dev.sched.api.solve.Detail;
import dev.sched.api.solve.Task;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.SeriesSource;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.data.SeriesAddress;
import dev.sched.grammar.Source;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a result was made from, so that it can be made again.
 *
 * @param inputs the model's own file first
 */
public record Provenance(Map<String, Object> settings, List<Input> inputs) implements Detail {
  /**
   * A file, or values that the caller gave.
   *
   * @param kind {@code model}, {@code data}, {@code network}, {@code state}, {@code forecast} or
   *     {@code actual}
   * @param series the name of the series that it feeds
   * @param sha256 null for what cannot be read twice, such as a pipe
   */
  public record Input(
      String kind,
      String file,
      @Nullable String series,
      @Nullable String column,
      Map<String, String> options,
      @Nullable String sha256) {}

  /** Call it before the solve, during which the files may change. */
  public static Provenance of(Loaded loaded, Task task) {
    List<Input> inputs = new ArrayList<>();
    for (Source source : loaded.sources()) {
      String hash =
          Optional.ofNullable(source.path())
              .flatMap(Sha256::of)
              .orElseGet(() -> Sha256.of(source.text().getBytes(StandardCharsets.UTF_8)));
      inputs.add(new Input("model", source.name(), null, null, Map.of(), hash));
    }
    addData(loaded.model(), inputs);
    Set<Path> networks = new LinkedHashSet<>();
    Terms.forEach(
        loaded.model().terms(),
        term -> {
          if (term instanceof Term.Network use && use.source().file() != null) {
            networks.add(use.source().file());
          }
        });
    for (Path file : networks) {
      inputs.add(
          new Input(
              "network", file.toString(), null, null, Map.of(), Sha256.of(file).orElse(null)));
    }
    return new Provenance(settings(loaded, task), inputs);
  }

  /** The same, and one more file. */
  public Provenance withInput(String kind, @Nullable String series, SeriesAddress address) {
    Input input =
        new Input(
            kind,
            address.file().toString(),
            series,
            address.column(),
            address.options(),
            Sha256.of(address.file()).orElse(null));
    return new Provenance(settings, Stream.concat(inputs.stream(), Stream.of(input)).toList());
  }

  /** The same, and one more setting. */
  public Provenance withSetting(String name, Object value) {
    Map<String, Object> more = new LinkedHashMap<>(settings);
    more.put(name, value);
    return new Provenance(more, inputs);
  }

  private static void addData(Model model, List<Input> inputs) {
    Map<Path, Optional<String>> hashes = new HashMap<>();
    for (Definition definition : model.definitions().values()) {
      if (!(definition instanceof Definition.Series series) || series.isInternal()) {
        continue;
      }
      for (SeriesSource source : series.sources()) {
        if (source instanceof SeriesSource.File file) {
          String hash = hashes.computeIfAbsent(file.path(), Sha256::of).orElse(null);
          inputs.add(
              new Input(
                  "data",
                  file.path().toString(),
                  series.name(),
                  file.column(),
                  file.options(),
                  hash));
        } else if (source instanceof SeriesSource.Given given) {
          ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * given.series().size());
          bytes.asDoubleBuffer().put(given.series().values());
          inputs.add(
              new Input(
                  "data",
                  given.series().name(),
                  series.name(),
                  null,
                  Map.of(),
                  Sha256.of(bytes.array())));
        }
      }
    }
  }

  private static Map<String, Object> settings(Loaded loaded, Task task) {
    Map<String, Object> settings = new LinkedHashMap<>();
    settings.put("gap", task.settings().gap());
    settings.put("time_limit", task.seconds());
    settings.put("threads", task.settings().threads());
    settings.put("solver", task.settings().backend().name().toLowerCase(Locale.ROOT));
    settings.put("method", task.settings().method().name().toLowerCase(Locale.ROOT));
    settings.put("set", loaded.request().overrides().params());
    Horizon horizon = loaded.model().horizon();
    if (horizon != null) {
      if (horizon.start() != null) {
        settings.put("from", horizon.grid().label(0));
        settings.put("zone", horizon.start().getZone().getId());
      }
      settings.put("length", horizon.seconds());
      settings.put("step", horizon.stepSeconds());
    }
    return settings;
  }

  @Override
  public Map<String, ?> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("version", Version.NUMBER);
    json.put("settings", settings);
    json.put("inputs", inputs.stream().map(Provenance::json).toList());
    return json;
  }

  private static Map<String, @Nullable Object> json(Input input) {
    Map<String, @Nullable Object> json = new LinkedHashMap<>();
    json.put("kind", input.kind());
    json.put("file", input.file());
    json.put("series", input.series());
    json.put("column", input.column());
    json.put("options", input.options().isEmpty() ? null : input.options());
    json.values().removeIf(Objects::isNull);
    json.put("sha256", input.sha256());
    return json;
  }

  @Override
  public List<String> summary() {
    return List.of();
  }
}
