package dev.sched.api.load;

import dev.sched.compiler.check.Checked;
import dev.sched.compiler.check.Checker;
import dev.sched.compiler.check.SourceLoader;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Sources;
import dev.sched.grammar.Span;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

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
    model = request.feed().into(model);
    List<Source> sources = checked.trees().stream().map(tree -> tree.source()).toList();
    List<Diagnostic> warnings = new ArrayList<>(checked.diagnostics());
    if (checked.trees().get(0).declarations().isEmpty()) {
      warnings.add(
          Diagnostic.warning("empty-file", new Span(source, 0, 0), "the file declares nothing"));
    }
    return new Loaded(request, source, sources, model, warnings);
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
}
