package dev.sched.api.export;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.RequestException;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.solve.Engine;
import dev.sched.api.text.Wording;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.generate.ModelSource;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.ModelException;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.runtime.milp.Reformulation;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.lang.model.SourceVersion;

/**
 * A model in another tool's format.
 *
 * @param companions files that belong beside the main one, by their extension
 */
public record Export(
    AtomicFiles.Content main,
    Map<String, AtomicFiles.Content> companions,
    List<Diagnostic> warnings) {

  private interface Text {
    void writeTo(Writer out) throws IOException;
  }

  /** The model as a Java class; the name may have a package before it. */
  public static Export java(Loaded loaded, String className) {
    if (!SourceVersion.isName(className)) {
      throw new RequestException(
          "`" + className + "` cannot name a Java class; give one, as in --class a.b.Plant");
    }
    int dot = className.lastIndexOf('.');
    String source =
        ModelSource.of(
            new Binder().bindWhatExists(loaded.solvable()),
            className.substring(0, Math.max(0, dot)),
            className.substring(dot + 1));
    return new Export(content(out -> out.write(source)), Map.of(), List.of());
  }

  /** Throws a {@link ModelException} if the format cannot state the model exactly. */
  public static Export of(Loaded loaded, Target target) {
    if (target == Target.JAVA) {
      return java(
          loaded, ModelSource.className(String.valueOf(loaded.request().model().getFileName())));
    }
    Instance instance = new Binder().bind(loaded.solvable());
    Lowered lowered = Lowering.lower(instance);
    Names names = new Names(instance.model(), lowered);
    Map<String, AtomicFiles.Content> companions = new LinkedHashMap<>();
    Text main =
        switch (target) {
          case MPS -> new MpsWriter(linear(lowered, names, target))::write;
          case LP -> new LpWriter(linear(lowered, names, target))::write;
          case NL -> {
            NlWriter nl =
                new NlWriter(
                    exact(lowered, names).orElseGet(() -> Lifting.of(lowered.problem(), names)));
            companions.put(".col", content(nl::writeColumnNames));
            companions.put(".row", content(nl::writeRowNames));
            yield nl::write;
          }
          default -> new DotWriter(lowered.problem(), names)::write;
        };
    return new Export(content(main), companions, lowered.warnings());
  }

  /** Returns the files written. */
  public List<Path> write(Path file) {
    Map<Path, AtomicFiles.Content> files = new LinkedHashMap<>();
    String stem = String.valueOf(file.getFileName()).replaceFirst("(?i)\\.nl$", "");
    files.put(file, main);
    companions.forEach(
        (extension, content) -> files.put(file.resolveSibling(stem + extension), content));
    AtomicFiles.write(files);
    return List.copyOf(files.keySet());
  }

  private static Optional<Program> exact(Lowered lowered, Names names) {
    if (Engine.nonlinearExpression(lowered).isPresent()) {
      return Optional.empty();
    }
    Reformulation form = Reformulation.faithful(lowered.problem());
    return form.guards().stream().allMatch(guard -> guard.bigM() >= 0)
        ? Optional.of(Program.of(form, names))
        : Optional.empty();
  }

  private static Program linear(Lowered lowered, Names names, Target target) {
    Optional<Program> program = exact(lowered, names);
    if (program.isPresent()) {
      return program.get();
    }
    Span nonlinear = Engine.nonlinearExpression(lowered).orElse(null);
    String head = "`--target " + target.label() + "` needs ";
    if (nonlinear != null) {
      String message =
          head + "a linear model, but `" + Wording.excerpt(nonlinear.text()) + "` is not";
      throw new ModelException(
          Diagnostic.error("cannot-export", nonlinear, message).withHelp("use `--target nl`"));
    }
    Span loose =
        lowered.problem().variables().stream()
            .max(Comparator.comparingDouble(each -> each.upper() - each.lower()))
            .map(each -> lowered.origin(each.origin()).span())
            .orElseThrow();
    throw new ModelException(
        Diagnostic.error(
                "cannot-export",
                loose,
                head + "moderate bounds on all that a condition switches; this has the widest")
            .withHelp("give it bounds, with `in [lower, upper]`, or use `--target nl`"));
  }

  private static AtomicFiles.Content content(Text text) {
    return out -> {
      Writer writer = new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
      text.writeTo(writer);
      writer.flush();
    };
  }
}
