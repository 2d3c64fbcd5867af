package dev.sched.cli;

import static dev.sched.api.output.Json.object;

import dev.sched.api.output.ResultJson;
import dev.sched.api.output.Version;
import dev.sched.api.plan.Inspection;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.DiagnosticText;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import java.io.File;
import java.net.URI;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The findings of {@code check}, in the forms that other programs read. */
final class CheckReports {
  private static final int FORMAT = 1;

  private CheckReports() {}

  static Map<String, Object> json(List<CheckedModel> models) {
    return object(
        "format", FORMAT,
        "ok", models.stream().allMatch(CheckedModel::ok),
        "models", models.stream().map(CheckReports::model).toList(),
        "messages", messages(models).map(CheckReports::message).toList());
  }

  private static Map<String, Object> model(CheckedModel checked) {
    Map<String, Object> model = object("file", checked.file().toString(), "ok", checked.ok());
    Inspection inspection = checked.inspection();
    if (inspection != null && !inspection.library()) {
      model.put("path", inspection.nonlinear() == null ? "milp" : "global");
      Inspection.Size size = inspection.size();
      if (size != null) {
        model.put(
            "size",
            object(
                "steps",
                size.steps(),
                "variables",
                size.variables(),
                "integers",
                size.integers(),
                "constraints",
                size.constraints()));
      }
    }
    return model;
  }

  private static Map<String, Object> message(Diagnostic diagnostic) {
    Map<String, Object> message = new LinkedHashMap<>(ResultJson.message(diagnostic));
    Span end = end(diagnostic.span());
    message.putAll(object("endLine", end.line(), "endColumn", end.column()));
    if (diagnostic.replacement() != null) {
      message.put("replacement", diagnostic.replacement());
    }
    return message;
  }

  /** SARIF 2.1.0. */
  static Map<String, Object> sarif(List<CheckedModel> models) {
    List<Map<String, Object>> rules =
        messages(models).map(Diagnostic::code).distinct().sorted().map(CheckReports::rule).toList();
    Map<String, Object> run =
        object(
            "tool",
                object(
                    "driver", object("name", "sched", "version", Version.NUMBER, "rules", rules)),
            "columnKind", "utf16CodeUnits",
            "results", messages(models).map(CheckReports::result).toList());
    return object(
        "$schema",
        "https://json.schemastore.org/sarif-2.1.0.json",
        "version",
        "2.1.0",
        "runs",
        List.of(run));
  }

  private static Map<String, Object> rule(String code) {
    return object("id", code, "help", object("text", "Run `sched explain " + code + "`."));
  }

  private static Map<String, Object> result(Diagnostic diagnostic) {
    Span span = diagnostic.span();
    Map<String, Object> file = object("uri", uri(span.source()));
    Map<String, Object> region =
        object(
            "startLine",
            span.line(),
            "startColumn",
            span.column(),
            "endLine",
            end(span).line(),
            "endColumn",
            end(span).column());
    Map<String, Object> result =
        object(
            "ruleId", diagnostic.code(),
            "level", level(diagnostic),
            "message", object("text", text(diagnostic)),
            "locations",
                List.of(
                    object(
                        "physicalLocation", object("artifactLocation", file, "region", region))));
    if (diagnostic.replacement() != null) {
      Object edit =
          object(
              "deletedRegion", region, "insertedContent", object("text", diagnostic.replacement()));
      Object change = object("artifactLocation", file, "replacements", List.of(edit));
      result.put("fixes", List.of(object("artifactChanges", List.of(change))));
    }
    return result;
  }

  /** A workflow command of GitHub Actions. */
  static String annotation(Diagnostic diagnostic) {
    Span span = diagnostic.span();
    Span end = end(span);
    // GitHub takes columns only within one line.
    String columns =
        end.line() == span.line() ? ",col=" + span.column() + ",endColumn=" + end.column() : "";
    return "::"
        + level(diagnostic)
        + " file="
        + escape(relative(span.source())).replace(":", "%3A").replace(",", "%2C")
        + ",line="
        + span.line()
        + ",endLine="
        + end.line()
        + columns
        + ",title="
        + diagnostic.code()
        + "::"
        + escape(text(diagnostic));
  }

  private static String escape(String text) {
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A");
  }

  private static String text(Diagnostic diagnostic) {
    String help =
        diagnostic.help() == null ? "" : "\nhelp: " + DiagnosticText.harmless(diagnostic.help());
    return DiagnosticText.harmless(diagnostic.message()) + help;
  }

  private static String level(Diagnostic diagnostic) {
    return diagnostic.isError() ? "error" : "warning";
  }

  /** Code hosts match paths from the repository's root, where a job runs. */
  private static String relative(Source source) {
    if (source.path() == null) {
      return source.name();
    }
    Path here = Path.of("").toAbsolutePath();
    Path file = source.path().toAbsolutePath().normalize();
    return (file.startsWith(here) ? here.relativize(file) : file)
        .toString()
        .replace(File.separatorChar, '/');
  }

  private static String uri(Source source) {
    URI here = Path.of("").toAbsolutePath().toUri();
    Path file =
        source.path() == null ? Path.of(source.name().replaceAll("[<>]", "")) : source.path();
    return here.relativize(file.toAbsolutePath().normalize().toUri())
        .toASCIIString()
        .replaceFirst("^(?!file:)([^/]*:)", "./$1");
  }

  private static Span end(Span span) {
    return new Span(span.source(), span.end(), span.end());
  }

  private static Stream<Diagnostic> messages(List<CheckedModel> models) {
    return models.stream().flatMap(checked -> checked.messages().stream());
  }
}
