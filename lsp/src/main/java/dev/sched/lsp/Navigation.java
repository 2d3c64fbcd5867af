package dev.sched.lsp;

import dev.sched.compiler.check.Checked;
import dev.sched.compiler.check.Checker;
import dev.sched.compiler.check.Overrides;
import dev.sched.compiler.check.SourceLoader;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.parse.Syntax;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.lsp4j.DocumentHighlight;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;

/** Definitions, references and renaming, across the files of the workspace. */
final class Navigation {
  private final Workspace workspace;

  Navigation(Workspace workspace) {
    this.workspace = workspace;
  }

  List<Location> definition(Document document, int offset) {
    return document.at(offset).map(found -> workspace.location(found.symbol().span())).stream()
        .toList();
  }

  List<Location> references(Document document, int offset, boolean withDeclaration) {
    return document.at(offset).stream()
        .flatMap(
            found ->
                places(found.symbol(), users(found.symbol(), document)).stream()
                    .filter(span -> withDeclaration || !span.equals(found.symbol().span())))
        .map(workspace::location)
        .toList();
  }

  List<DocumentHighlight> highlights(Document document, int offset) {
    return document.at(offset).stream()
        .flatMap(found -> places(found.symbol(), List.of(document)).stream())
        .filter(span -> span.source().equals(document.source()))
        .map(span -> new DocumentHighlight(Positions.range(span)))
        .toList();
  }

  /** The checks of all models that know a symbol. */
  private List<Document> users(Symbol symbol, Document document) {
    return workspace.around(document.source()).stream()
        .filter(source -> source.text().contains(symbol.name()) || source.text().contains("use"))
        .map(source -> new Document(source, workspace.check(source)))
        .filter(user -> user.index().at(symbol.span()).isPresent())
        .toList();
  }

  private static List<Span> places(Symbol symbol, List<Document> users) {
    return users.stream()
        .flatMap(Document::occurrences)
        .filter(found -> found.symbol().span().equals(symbol.span()))
        .map(Document.Occurrence::span)
        .distinct()
        .sorted(
            Comparator.comparing((Span span) -> span.source().name()).thenComparingInt(Span::start))
        .toList();
  }

  Document.Occurrence renamable(Document document, int offset) {
    Document.Occurrence found =
        document
            .at(offset)
            .filter(place -> Document.isNamed(place.symbol()))
            .orElseThrow(() -> refusal("There is no declared name here."));
    if (workspace.isLibrary(found.symbol().span().source())) {
      throw refusal("`" + found.symbol().name() + "` belongs to the standard library.");
    }
    return found;
  }

  WorkspaceEdit rename(Document document, int offset, String name) {
    Symbol symbol = renamable(document, offset).symbol();
    if (!Syntax.isName(name)) {
      throw refusal("`" + name + "` is not a name.");
    }
    List<Document> users = users(symbol, document);
    Map<Source, List<Span>> places =
        places(symbol, users).stream()
            .collect(Collectors.groupingBy(Span::source, LinkedHashMap::new, Collectors.toList()));
    Map<Source, Source> renamed = new HashMap<>();
    Map<String, List<TextEdit>> edits = new LinkedHashMap<>();
    places.forEach(
        (source, spans) -> {
          StringBuilder text = new StringBuilder(source.text());
          for (int i = spans.size() - 1; i >= 0; i--) {
            text.replace(spans.get(i).start(), spans.get(i).end(), name);
          }
          renamed.put(source, new Source(source.name(), source.path(), text.toString()));
          edits.put(
              workspace.uri(source),
              spans.stream().map(span -> new TextEdit(Positions.range(span), name)).toList());
        });
    users.forEach(user -> keepsMeaning(user, renamed, name));
    return new WorkspaceEdit(edits);
  }

  /** Checks a model as it would be after a renaming, and refuses if a name would be captured. */
  private void keepsMeaning(Document user, Map<Source, Source> renamed, String name) {
    SourceLoader loader =
        (path, shown) -> {
          Source source = workspace.load(path, shown);
          return renamed.getOrDefault(source, source);
        };
    Checked after =
        Checker.check(renamed.getOrDefault(user.source(), user.source()), Overrides.NONE, loader);
    List<Diagnostic> errors = after.diagnostics().stream().filter(Diagnostic::isError).toList();
    if (errors.size() > user.checked().diagnostics().stream().filter(Diagnostic::isError).count()) {
      throw refusal(
          "With `"
              + name
              + "`, "
              + user.source().name()
              + " would have an error: "
              + errors.get(0).message());
    }
    if (!bindings(after).equals(bindings(user.checked()))) {
      throw refusal("`" + name + "` already means something else in " + user.source().name() + ".");
    }
  }

  /** For each use, in the order of checking, the number of the symbol that it refers to. */
  private static List<Integer> bindings(Checked checked) {
    Map<Symbol, Integer> numbers = new HashMap<>();
    checked.index().symbols().forEach(symbol -> numbers.put(symbol, numbers.size()));
    return checked.index().references().values().stream()
        .map(symbol -> numbers.getOrDefault(symbol, -1))
        .toList();
  }

  private static ResponseErrorException refusal(String message) {
    return new ResponseErrorException(
        new ResponseError(ResponseErrorCode.RequestFailed, message, null));
  }
}
