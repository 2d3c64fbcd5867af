package dev.sched.api.load;

import dev.sched.compiler.check.Checked;
import dev.sched.compiler.check.Checker;
import dev.sched.compiler.check.SourceLoader;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.model.SeriesSource;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Sources;
import dev.sched.grammar.Span;
import dev.sched.grammar.Suggestions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/**
 * A model that has passed the checker, with the request's changes. No data has been read yet.
 *
 * @param sources its own file, and then those that it uses
 */
public record Loaded(
    Request request, Source source, List<Source> sources, Model model, List<Diagnostic> warnings) {
  /** Throws a {@link ModelException} with all the model's errors, if it has any. */
  public static Loaded of(Request request) {
    return of(request, read(request.model()));
  }

  public static Loaded of(Request request, Source source) {
    Checked checked = Checker.check(source, request.overrides(), SourceLoader.FILES);
    for (Diagnostic diagnostic : checked.diagnostics()) {
      if (diagnostic.code().equals("bad-override")) {
        String help = diagnostic.help() == null ? "" : "; " + diagnostic.help();
        throw new RequestException(diagnostic.message() + help);
      }
    }
    Model model = checked.model();
    if (model == null) {
      throw new ModelException(checked.diagnostics());
    }
    for (var entry : request.files().entrySet()) {
      var address = entry.getValue();
      model =
          rebind(
              model,
              entry.getKey(),
              span ->
                  new SeriesSource.File(address.file(), address.column(), address.options(), span));
    }
    for (var entry : request.given().entrySet()) {
      model = rebind(model, entry.getKey(), span -> new SeriesSource.Given(entry.getValue(), span));
    }
    List<Source> sources = checked.trees().stream().map(tree -> tree.source()).toList();
    return new Loaded(request, source, sources, model, checked.diagnostics());
  }

  public static Source read(Path file) {
    try {
      return Sources.read(file, file.toString());
    } catch (IOException fault) {
      throw new FileException(file, "read", fault);
    }
  }

  /** The model, which must have an objective. */
  public Model solvable() {
    if (model.objective() == null) {
      throw new ModelException(
          Diagnostic.error("no-objective", new Span(source, 0, 0), "the model has no objective")
              .withHelp("add a line such as `minimize cost : EUR = integral(price * power)`"));
    }
    return model;
  }

  private static Model rebind(Model model, String name, Function<Span, SeriesSource> source) {
    if (model.definitions().get(name) instanceof Definition.Series series) {
      return model.with(
          new Definition.Series(
              series.head(), series.cadence(), List.of(source.apply(series.head().span()))));
    }
    List<String> names =
        model.definitions().values().stream()
            .filter(Definition.Series.class::isInstance)
            .map(Definition::name)
            .toList();
    String hint =
        Suggestions.closest(name, names)
            .map(meant -> "; did you mean `" + meant + "`?")
            .orElse(names.isEmpty() ? "" : "; it has " + String.join(", ", names));
    throw new RequestException("the model has no series `" + name + "`" + hint);
  }
}
