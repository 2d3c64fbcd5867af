package dev.sched.api.load;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.SeriesSource;
import dev.sched.data.SeriesAddress;
import dev.sched.data.TimeSeries;
import dev.sched.grammar.Span;
import dev.sched.grammar.Suggestions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Series that take the place of a model's own.
 *
 * @param given those whose values the caller holds
 */
public record Feed(Map<String, SeriesAddress> files, Map<String, TimeSeries> given) {
  public static final Feed NONE = new Feed(Map.of(), Map.of());

  public static Feed of(Map<String, SeriesAddress> files) {
    return new Feed(files, Map.of());
  }

  public Feed with(String series, SeriesAddress file) {
    Map<String, SeriesAddress> more = new LinkedHashMap<>(files);
    more.put(series, file);
    Map<String, TimeSeries> fewer = new LinkedHashMap<>(given);
    fewer.remove(series);
    return new Feed(more, fewer);
  }

  public Feed with(String series, TimeSeries values) {
    Map<String, TimeSeries> more = new LinkedHashMap<>(given);
    more.put(series, values);
    return new Feed(files, more);
  }

  public Model into(Model model) {
    Model fed = model;
    for (var entry : files.entrySet()) {
      SeriesAddress address = entry.getValue();
      fed =
          rebind(
              fed,
              entry.getKey(),
              span ->
                  new SeriesSource.File(address.file(), address.column(), address.options(), span));
    }
    for (var entry : given.entrySet()) {
      fed = rebind(fed, entry.getKey(), span -> new SeriesSource.Given(entry.getValue(), span));
    }
    return fed;
  }

  private static Model rebind(Model model, String name, Function<Span, SeriesSource> source) {
    if (model.definitions().get(name) instanceof Definition.Series series) {
      return model.with(
          new Definition.Series(
              series.head(), series.cadence(), List.of(source.apply(series.head().span()))));
    }
    List<String> names =
        model.definitions().values().stream()
            .filter(each -> each instanceof Definition.Series && !each.isInternal())
            .map(Definition::name)
            .toList();
    throw new RequestException(
        "the model has no series `" + name + "`" + Suggestions.hint(name, names));
  }
}
