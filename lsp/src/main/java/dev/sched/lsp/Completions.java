package dev.sched.lsp;

import dev.sched.compiler.check.Checker;
import dev.sched.compiler.check.Overrides;
import dev.sched.compiler.check.SourceLoader;
import dev.sched.compiler.check.StandardLibrary;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.unit.Units;
import dev.sched.data.ReadOption;
import dev.sched.grammar.Span;
import dev.sched.grammar.parse.Scope;
import dev.sched.grammar.parse.Token;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.jspecify.annotations.Nullable;

/** What may be typed at a cursor. */
final class Completions {
  private static final Set<String> DECLARING =
      Set.of(
          "param",
          "series",
          "var",
          "binary",
          "integer",
          "state",
          "let",
          "fn",
          "unit",
          "component",
          "part",
          "modes",
          "storage",
          "hw",
          "fsr",
          "ann",
          "mode");
  private static final Map<String, String> CHOICES =
      Map.of(
          "space",
          "coefficients controls",
          "insert",
          "multipliers boundary lookahead",
          "refine",
          "together apart",
          "layer",
          "linear tanh sigmoid relu softplus",
          "risk",
          "cvar",
          "order",
          "by",
          "continuous",
          "per");

  /** The words that may follow a value, by the statement's first word. */
  private static final Map<String, String> CLAUSES =
      Map.ofEntries(
          Map.entry("time", "from in step collocation"),
          Map.entry("var", "in every once at initial now"),
          Map.entry("binary", "every once initial now"),
          Map.entry("integer", "in every once initial now"),
          Map.entry("state", "in initial"),
          Map.entry("series", "every"),
          Map.entry("modes", "every now"),
          Map.entry("hw", "every"),
          Map.entry("initial", "for"),
          Map.entry("inflow", "efficiency"),
          Map.entry("outflow", "efficiency"),
          Map.entry("loss", "per"),
          Map.entry("risk", "weight"),
          Map.entry("require", "when each penalty in is enters and or as"));

  private final Document document;
  private final Cursor cursor;
  private final List<CompletionItem> items = new ArrayList<>();
  private Span replaced;

  private Completions(Document typed, int offset, SourceLoader loader) {
    this.cursor = new Cursor(typed.source(), offset);
    // With a word in the gap, the statement may parse, and then its own names are known too.
    boolean mend =
        cursor.word.start() == offset
            && typed.checked().diagnostics().stream()
                .anyMatch(message -> message.code().equals("syntax"));
    this.document =
        mend
            ? new Document(cursor.filled, Checker.check(cursor.filled, Overrides.NONE, loader))
            : typed;
    this.replaced = cursor.word;
  }

  static List<CompletionItem> at(
      Document document, int offset, StringChoices strings, SourceLoader loader) {
    Completions completions = new Completions(document, offset, loader);
    switch (completions.cursor.token.kind()) {
      case COMMENT, DOC_COMMENT, DATE -> {}
      case STRING -> {
        completions.replaced =
            new Span(document.source(), completions.cursor.token.span().start() + 1, offset);
        strings
            .offer(completions.cursor, completions.replaced)
            .forEach(text -> completions.add(text, CompletionItemKind.Value, null));
      }
      default -> completions.code();
    }
    return completions.items;
  }

  private void code() {
    String last = cursor.text(1);
    Optional<Cursor.Bracket> bracket = cursor.brackets().stream().findFirst();
    if (cursor.position() == 0) {
      statement();
    } else if (cursor.keyword().equals("use")) {
      StandardLibrary.names()
          .forEach(
              name ->
                  add(
                      last.equals(".") ? name.substring("std.".length()) : name,
                      CompletionItemKind.Module,
                      null));
    } else if (last.equals(".")) {
      document
          .resolve(cursor.path(2), cursor.offset())
          .ifPresent(part -> symbols(document.members(part)));
    } else if (last.equals("is") || last.equals("enters")) {
      modes(cursor.path(2));
    } else if (cursor.token.kind() == Token.Kind.UNIT
        || cursor.follows(Token.Kind.ANNOTATION)
        || last.equals("as")) {
      units();
    } else if (cursor.position() == 1 && CHOICES.containsKey(last) && !cursor.followsValue()) {
      words(CHOICES.getOrDefault(last, ""));
    } else if (last.equals("->")
        || last.equals("<->")
        || (cursor.token.scope() == Scope.MODES && last.equals("initial"))) {
      ownModes();
    } else if (bracket.isPresent()
        && bracket.get().sign().equals("{")
        && !bracket.get().current().contains(":")) {
      modes(bracket.get().path());
      words("else");
    } else if (cursor.followsValue()) {
      words(CLAUSES.getOrDefault(cursor.keyword(), "in is enters and or as then else for"));
    } else if (!isNewName(bracket.isPresent())) {
      value(bracket.orElse(null));
    }
  }

  private boolean isNewName(boolean inBracket) {
    if (!DECLARING.contains(cursor.keyword()) || cursor.hasWord("=")) {
      return false;
    }
    boolean parameter =
        Set.of("fn", "component").contains(cursor.keyword()) && cursor.text(1).matches("[(,]");
    return cursor.position() == 1 || parameter || (!inBracket && cursor.text(1).equals(","));
  }

  private void statement() {
    Scope scope = cursor.token.scope();
    scope
        .words()
        .forEach(word -> add(word, CompletionItemKind.Keyword, scope.example(word).orElse(null)));
    switch (scope) {
      case MODES -> ownModes();
      case MODE_BODY -> expression();
      case BASELINE_LINES -> visible(Symbol.Kind.VARIABLE, Symbol.Kind.MODES, Symbol.Kind.PART);
      case ENTRIES -> words("A B C D numerator denominator weights bias");
      default -> {}
    }
  }

  private void value(Cursor.@Nullable Bracket bracket) {
    String last = cursor.text(1);
    if (cursor.keyword().equals("part") && bracket == null) {
      visible(Symbol.Kind.COMPONENT);
    } else if (cursor.token.scope() == Scope.TEST_LINES
        && cursor.position() == 1
        && last.matches("set|data")) {
      visible(last.equals("set") ? Symbol.Kind.PARAM : Symbol.Kind.SERIES, Symbol.Kind.PART);
    } else if (bracket != null && bracket.isCallOf("read")) {
      if (bracket.items().size() > 1 && bracket.current().isEmpty()) {
        Arrays.stream(ReadOption.values())
            .forEach(
                option -> add(option.key() + " = ", CompletionItemKind.Property, option.summary()));
      }
    } else {
      if (bracket != null && bracket.sign().equals("(") && bracket.current().isEmpty()) {
        parameters(bracket);
      } else if (cursor.token.scope() == Scope.BASELINE_LINES && last.equals("=")) {
        modes(cursor.path(2));
      } else if (last.equals("expect")) {
        words("infeasible unbounded when each");
      } else if (last.equals("require")) {
        words("when each penalty");
      } else if (last.equals("match")) {
        words("scenario");
      } else if (last.equals("at")) {
        words("points");
        return;
      }
      expression();
    }
  }

  private void parameters(Cursor.Bracket call) {
    Optional<Symbol> callee =
        document
            .resolve(call.path(), cursor.offset())
            .filter(symbol -> symbol.kind() == Symbol.Kind.COMPONENT);
    List<Symbol> all =
        callee
            .map(component -> document.members(component, Symbol.Kind.PARAMETER))
            .orElse(List.of());
    for (int i = 0; i < all.size(); i++) {
      List<String> named = List.of(all.get(i).name(), "=");
      boolean byName =
          call.items().stream().anyMatch(item -> Collections.indexOfSubList(item, named) == 0);
      boolean byPosition = i < call.items().size() - 1 && !call.items().get(i).contains("=");
      if (!byName && !byPosition) {
        add(
            all.get(i).name() + " = ",
            CompletionItemKind.Property,
            all.get(i).declaration().text());
      }
    }
  }

  private void expression() {
    Map<String, Symbol> visible = document.visible(cursor.offset());
    symbols(
        visible.values().stream()
            .filter(symbol -> symbol.kind() != Symbol.Kind.COMPONENT)
            .toList());
    boolean series = cursor.keyword().equals("series") || cursor.keyword().equals("data");
    for (Signature builtIn : BuiltIns.ALL) {
      if (!visible.containsKey(builtIn.name()) && (series || !builtIn.name().equals("read"))) {
        add(
                builtIn.name(),
                builtIn.isValue() ? CompletionItemKind.Constant : CompletionItemKind.Function,
                builtIn.use())
            .setDocumentation(Hovers.markdown(builtIn.doc()));
      }
    }
    words(series ? "repeat match" : "if match not piecewise");
  }

  private void units() {
    boolean first = cursor.token.span().start() == cursor.word.start();
    if (first && cursor.followsValue()) {
      words(CLAUSES.getOrDefault(cursor.keyword(), "").replace(" is enters", ""));
    }
    symbols(document.all(Symbol.Kind.UNIT));
    Units.symbols().forEach(symbol -> add(symbol, CompletionItemKind.Unit, null));
    if (first && cursor.follows(Token.Kind.ANNOTATION)) {
      words("like");
    }
  }

  private void modes(List<String> path) {
    Optional<Symbol> block = document.resolve(path, cursor.offset());
    block.ifPresent(found -> symbols(document.members(found, Symbol.Kind.MODE)));
    if (block.isEmpty() && path.equals(List.of("scenario"))) {
      symbols(document.all(Symbol.Kind.SCENARIO));
    }
  }

  private void ownModes() {
    document.all(Symbol.Kind.MODES).stream()
        .filter(
            block ->
                block.span().source().equals(document.source())
                    && block.span().start() < cursor.offset())
        .max(Comparator.comparingInt(block -> block.span().start()))
        .ifPresent(block -> symbols(document.members(block, Symbol.Kind.MODE)));
  }

  private void visible(Symbol.Kind... kinds) {
    symbols(
        document.visible(cursor.offset()).values().stream()
            .filter(symbol -> Arrays.asList(kinds).contains(symbol.kind()))
            .toList());
  }

  private void symbols(List<Symbol> symbols) {
    for (Symbol symbol : symbols) {
      CompletionItem item =
          add(symbol.name(), Kinds.completion(symbol.kind()), Hovers.declaration(symbol, document));
      if (symbol.doc() != null) {
        item.setDocumentation(Hovers.markdown(symbol.doc()));
      }
    }
  }

  private void words(String words) {
    Arrays.stream(words.split(" ", -1))
        .filter(word -> !word.isEmpty())
        .forEach(word -> add(word, CompletionItemKind.Keyword, null));
  }

  private CompletionItem add(String text, CompletionItemKind kind, @Nullable String detail) {
    CompletionItem item = new CompletionItem(text.strip());
    item.setKind(kind);
    item.setDetail(detail);
    item.setSortText(String.format(Locale.ROOT, "%06d", items.size()));
    item.setTextEdit(Either.forLeft(new TextEdit(Positions.range(replaced), text)));
    items.add(item);
    return item;
  }
}
