package dev.sched.lsp;

import dev.sched.compiler.check.Checked;
import dev.sched.compiler.check.StandardLibrary;
import dev.sched.compiler.check.message.Wording;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.DiagnosticTag;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.services.LanguageClient;

/** Sends the messages of all open models, and of the files that they use, to the editor. */
final class Publisher {
  private final Workspace workspace;
  private final Map<String, PublishDiagnosticsParams> published = new HashMap<>();
  private Map<String, List<Diagnostic>> current = Map.of();

  Publisher(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Checks what has changed, and publishes each file whose version or messages have changed. */
  void publish(LanguageClient client, Solves solves) {
    Map<String, List<Diagnostic>> found = new LinkedHashMap<>();
    Set<List<Object>> seen = new HashSet<>();
    workspace.open().forEach(source -> found.put(workspace.uri(source), new ArrayList<>()));
    for (Source source : workspace.open()) {
      Checked checked = workspace.check(source);
      for (Diagnostic message :
          Stream.concat(checked.diagnostics().stream(), solves.messages(checked).stream())
              .toList()) {
        Source file = message.span().source();
        Diagnostic shown = StandardLibrary.holds(file) ? atStart(message, source) : message;
        if (seen.add(List.of(message.span(), message.code()))) {
          found
              .computeIfAbsent(workspace.uri(shown.span().source()), uri -> new ArrayList<>())
              .add(shown);
        }
      }
    }
    for (String gone : List.copyOf(published.keySet())) {
      if (!found.containsKey(gone)) {
        published.remove(gone);
        client.publishDiagnostics(new PublishDiagnosticsParams(gone, List.of()));
      }
    }
    current = found;
    found.forEach(
        (uri, messages) -> {
          PublishDiagnosticsParams params =
              new PublishDiagnosticsParams(
                  uri, messages.stream().map(Publisher::convert).toList(), workspace.version(uri));
          if (!params.equals(published.put(uri, params))) {
            client.publishDiagnostics(params);
          }
        });
  }

  private static Diagnostic atStart(Diagnostic message, Source source) {
    return new Diagnostic(
        message.severity(),
        message.code(),
        new Span(source, 0, 0),
        message.span().place() + ": " + message.message(),
        message.help(),
        null);
  }

  private static org.eclipse.lsp4j.Diagnostic convert(Diagnostic message) {
    var converted =
        new org.eclipse.lsp4j.Diagnostic(
            Positions.range(message.span()),
            message.message() + (message.help() == null ? "" : "\n" + message.help()),
            message.isError() ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
            "sched",
            message.code());
    if (message.code().equals("unused")) {
      converted.setTags(List.of(DiagnosticTag.Unnecessary));
    }
    return converted;
  }

  /** The quick fixes of the messages in the lines of a range. */
  List<CodeAction> fixes(String uri, Range range) {
    List<CodeAction> actions = new ArrayList<>();
    for (Diagnostic message : current.getOrDefault(uri, List.of())) {
      Range place = Positions.range(message.span());
      String replacement = message.replacement();
      if (replacement != null
          && place.getStart().getLine() <= range.getEnd().getLine()
          && range.getStart().getLine() <= place.getEnd().getLine()) {
        CodeAction action =
            new CodeAction(
                replacement.isEmpty()
                    ? "Remove " + Wording.quote(message.span())
                    : "Change to `" + replacement.replaceAll("\\s+", " ") + "`");
        action.setKind(CodeActionKind.QuickFix);
        action.setIsPreferred(true);
        action.setDiagnostics(List.of(convert(message)));
        action.setEdit(new WorkspaceEdit(Map.of(uri, List.of(new TextEdit(place, replacement)))));
        actions.add(action);
      }
    }
    return actions;
  }
}
