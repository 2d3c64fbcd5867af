package dev.sched.cli;

import dev.sched.api.load.FileException;
import dev.sched.api.load.Loaded;
import dev.sched.api.plan.Inspection;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.ModelException;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.DiagnosticText;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched check}. */
final class CheckCommand implements Command {
  private enum Format {
    TEXT,
    JSON,
    SARIF,
    GITHUB
  }

  @Override
  public Help help() {
    return new Help(
        "check",
        "MODEL|FOLDER... [options]",
        "Check models, and say what they compile to.",
        "sched check models --warnings-as-errors --format github");
  }

  @Override
  public Options options() {
    return ModelFlags.options()
        .addOption(Flags.valued("format", "text|json|sarif|github", "how to report (default text)"))
        .addOption(Flags.flag("json", "short for --format json"))
        .addOption(Flags.flag("warnings-as-errors", "fail on a warning too"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    Format format =
        Flags.choice(line, "format", line.hasOption("json") ? Format.JSON : Format.TEXT);
    List<Path> files = find(line.getArgList());
    List<CheckedModel> models = new ArrayList<>();
    Set<List<Object>> shown = new HashSet<>();
    for (Path file : files) {
      CheckedModel checked = check(line, file, shown);
      models.add(checked);
      if (format == Format.GITHUB) {
        checked
            .messages()
            .forEach(message -> terminal.out().println(CheckReports.annotation(message)));
      }
      if (format == Format.TEXT || format == Format.GITHUB) {
        describe(checked, terminal);
      }
    }
    long failed = models.stream().filter(checked -> !checked.ok()).count();
    if (format == Format.JSON) {
      terminal.json(CheckReports.json(models));
    } else if (format == Format.SARIF) {
      terminal.json(CheckReports.sarif(models));
    } else if (files.size() > 1) {
      terminal
          .out()
          .println(Wording.count(files.size(), "model") + " checked, " + failed + " with errors");
    }
    return failed == 0 ? Exit.DONE : Exit.ERROR;
  }

  /** A file that was named is always checked on its own. */
  private static List<Path> find(List<String> arguments) {
    List<Path> files = ModelFiles.find(arguments);
    Set<Path> named = arguments.stream().map(Path::of).collect(Collectors.toSet());
    Set<Path> pieces = named.containsAll(files) ? Set.of() : Fragments.among(files);
    return files.stream().filter(file -> named.contains(file) || !pieces.contains(file)).toList();
  }

  private static CheckedModel check(CommandLine line, Path file, Set<List<Object>> shown) {
    List<Diagnostic> found = new ArrayList<>();
    Inspection inspection = null;
    try {
      Loaded loaded = Loaded.of(ModelFlags.request(line, file));
      found.addAll(loaded.warnings());
      inspection = Inspection.of(loaded.model());
      found.addAll(inspection.warnings());
    } catch (ModelException fault) {
      found.addAll(fault.diagnostics());
    } catch (FileException fault) {
      Span whole = new Span(new Source(file.toString(), file, ""), 0, 0);
      String message = String.valueOf(fault.getMessage());
      String own = file + ": ";
      found.add(
          Diagnostic.error(
              "unreadable-file",
              whole,
              message.startsWith(own) ? message.substring(own.length()) : message));
    }
    if (line.hasOption("warnings-as-errors")) {
      found.replaceAll(CheckCommand::asError);
    }
    boolean ok = found.stream().noneMatch(Diagnostic::isError);
    found.removeIf(message -> !shown.add(identity(message)));
    return new CheckedModel(file, ok, inspection, found);
  }

  /** Two models that use one file find its faults twice. */
  private static List<Object> identity(Diagnostic message) {
    Source source = message.span().source();
    Object file = source.path() == null ? source.name() : ModelFiles.identity(source.path());
    return List.of(file, message.span().start(), message.message());
  }

  private static Diagnostic asError(Diagnostic found) {
    return new Diagnostic(
        Diagnostic.Severity.ERROR,
        found.code(),
        found.span(),
        found.message(),
        found.help(),
        found.replacement());
  }

  private static void describe(CheckedModel checked, Terminal terminal) {
    terminal.report(checked.messages());
    if (checked.ok() && checked.inspection() != null) {
      terminal.out().println(DiagnosticText.harmless(checked.file() + ": ok"));
      checked
          .inspection()
          .summary()
          .forEach(text -> terminal.out().println("  " + DiagnosticText.harmless(text)));
    }
  }
}
