package dev.sched.lsp;

import dev.sched.compiler.check.Checked;
import dev.sched.compiler.check.StandardLibrary;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.format.Formatter;
import dev.sched.grammar.parse.Token;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Head;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.FoldingRange;
import org.eclipse.lsp4j.FoldingRangeKind;
import org.eclipse.lsp4j.InlayHint;
import org.eclipse.lsp4j.InlayHintKind;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.SemanticTokens;
import org.eclipse.lsp4j.SemanticTokensLegend;
import org.eclipse.lsp4j.SymbolKind;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.jspecify.annotations.Nullable;

/** Views of one whole text: outline, folding, colours, inferred units and layout. */
final class Structure {
  static final SemanticTokensLegend LEGEND =
      new SemanticTokensLegend(
          List.of(
              "keyword",
              "number",
              "string",
              "comment",
              "operator",
              "type",
              "variable",
              "property",
              "parameter",
              "function",
              "class",
              "namespace",
              "enum",
              "enumMember"),
          List.of("declaration", "readonly", "defaultLibrary"));
  private static final int DECLARATION = 1;
  private static final int READONLY = 2;
  private static final int BUILT_IN = 4;

  private Structure() {}

  static List<DocumentSymbol> outline(Document document) {
    Map<Symbol, DocumentSymbol> entries = new HashMap<>();
    List<DocumentSymbol> top = new ArrayList<>();
    List<Symbol> shown =
        document.index().symbols().stream()
            .filter(
                symbol ->
                    symbol.span().source().equals(document.source()) && !symbol.name().isEmpty())
            .filter(
                symbol ->
                    !EnumSet.of(Symbol.Kind.FILE, Symbol.Kind.INDEX, Symbol.Kind.PARAMETER)
                        .contains(symbol.kind()))
            .sorted(Comparator.comparingInt(symbol -> symbol.span().start()))
            .toList();
    for (Symbol symbol : shown) {
      DocumentSymbol entry =
          new DocumentSymbol(
              symbol.name(),
              Kinds.outline(symbol.kind()),
              Positions.range(symbol.declaration()),
              Positions.range(symbol.span()),
              symbol.type() == null ? String.join(", ", symbol.units()) : symbol.type().name(),
              new ArrayList<>());
      entries.put(symbol, entry);
      DocumentSymbol parent = entries.get(symbol.owner());
      (parent == null ? top : parent.getChildren()).add(entry);
    }
    for (Checked.TestBlock test : document.checked().tests()) {
      top.add(
          new DocumentSymbol(
              "test \"" + test.name() + "\"",
              SymbolKind.Method,
              Positions.range(test.span()),
              Positions.range(test.span())));
    }
    return top;
  }

  static List<FoldingRange> folding(Document document) {
    List<FoldingRange> ranges = new ArrayList<>();
    Deque<Integer> open = new ArrayDeque<>();
    FoldingRange comments = null;
    int lastCodeLine = -1;
    for (Token token : document.tokens()) {
      int line = token.span().line() - 1;
      String text = token.span().text();
      if (token.kind() == Token.Kind.COMMENT || token.kind() == Token.Kind.DOC_COMMENT) {
        if (comments != null && comments.getEndLine() == line - 1 && line != lastCodeLine) {
          comments.setEndLine(line);
        } else if (line != lastCodeLine) {
          comments = new FoldingRange(line, line);
          comments.setKind(FoldingRangeKind.Comment);
          ranges.add(comments);
        }
        continue;
      }
      if ("([{".contains(text)) {
        open.push(line);
      } else if (")]}".contains(text) && !open.isEmpty()) {
        // A bracket that closes on a line of its own stays in view.
        ranges.add(new FoldingRange(open.pop(), line == lastCodeLine ? line : line - 1));
      }
      lastCodeLine = line;
    }
    ranges.removeIf(range -> range.getEndLine() <= range.getStartLine());
    return ranges;
  }

  static SemanticTokens semanticTokens(Document document) {
    List<Integer> data = new ArrayList<>();
    Position last = new Position(0, 0);
    for (Token token : document.tokens()) {
      Span span = token.span();
      Symbol symbol =
          token.kind() == Token.Kind.NAME ? document.index().at(span).orElse(null) : null;
      BuiltIn builtIn =
          token.kind() == Token.Kind.NAME && symbol == null
              ? BuiltIn.find(span.text()).orElse(null)
              : null;
      String type =
          switch (token.kind()) {
            case KEYWORD -> "keyword";
            case NUMBER, DATE -> "number";
            case STRING -> "string";
            case COMMENT, DOC_COMMENT -> "comment";
            case OPERATOR, SIGN -> "operator";
            case UNIT -> "type";
            default ->
                symbol != null
                    ? Kinds.token(symbol.kind())
                    : builtIn == null
                        ? ""
                        : builtIn.parameters().isEmpty() ? "variable" : "function";
          };
      if (!type.isEmpty()) {
        Position start = Positions.position(span.source(), span.start());
        int lines = start.getLine() - last.getLine();
        int modifiers = builtIn != null ? BUILT_IN : symbol == null ? 0 : modifiers(symbol, span);
        Collections.addAll(
            data,
            lines,
            start.getCharacter() - (lines == 0 ? last.getCharacter() : 0),
            span.end() - span.start(),
            LEGEND.getTokenTypes().indexOf(type),
            modifiers);
        last = start;
      }
    }
    return new SemanticTokens(data);
  }

  private static int modifiers(Symbol symbol, Span span) {
    return (symbol.span().equals(span) ? DECLARATION : 0)
        | (symbol.kind() == Symbol.Kind.PARAM || symbol.kind() == Symbol.Kind.SERIES ? READONLY : 0)
        | (StandardLibrary.holds(symbol.span().source()) ? BUILT_IN : 0);
  }

  static List<InlayHint> inlayHints(Document document, int from, int to) {
    List<InlayHint> hints = new ArrayList<>();
    for (Decl statement : document.declarations()) {
      Head head = inferred(statement);
      Set<String> units =
          head == null || head.unit() != null
              ? Set.of()
              : document.index().at(head.name().span()).map(Symbol::units).orElse(Set.of());
      if (head == null || units.size() != 1 || units.contains("")) {
        continue;
      }
      int end =
          head.indices().isEmpty()
              ? head.name().span().end()
              : document
                      .source()
                      .text()
                      .indexOf(']', head.indices().get(head.indices().size() - 1).span().end())
                  + 1;
      if (from <= end && end <= to) {
        Position position = Positions.position(document.source(), end);
        String label = ": " + units.iterator().next();
        InlayHint hint = new InlayHint(position, Either.forLeft(label));
        hint.setKind(InlayHintKind.Type);
        hint.setPaddingLeft(true);
        hint.setTextEdits(List.of(new TextEdit(new Range(position, position), " " + label)));
        hints.add(hint);
      }
    }
    return hints;
  }

  /** The head of a declaration whose unit follows from its value, and is not plain to see. */
  private static @Nullable Head inferred(Decl statement) {
    if (statement instanceof Decl.Let let && !(let.value() instanceof Expr.Quantity)) {
      return let.head();
    }
    if (statement instanceof Decl.Param param
        && !(param.value() instanceof Expr.Quantity || param.value() instanceof Expr.Unary)) {
      return param.head();
    }
    return statement instanceof Decl.Objective objective ? objective.head() : null;
  }

  /** One edit of the lines that change, so that the cursor stays where it is in the others. */
  static List<TextEdit> format(Source source) {
    String old = source.text();
    String text = Formatter.format(source).text();
    if (text.equals(old)) {
      return List.of();
    }
    int start =
        source.lineStart(source.line(Arrays.mismatch(old.toCharArray(), text.toCharArray())));
    int kept = 0;
    while (kept < Math.min(old.length(), text.length()) - start
        && old.charAt(old.length() - kept - 1) == text.charAt(text.length() - kept - 1)) {
      kept++;
    }
    int line = source.line(old.length() - kept);
    kept = line < source.lines() ? old.length() - source.lineStart(line + 1) : 0;
    return List.of(
        new TextEdit(
            Positions.range(new Span(source, start, old.length() - kept)),
            text.substring(start, text.length() - kept)));
  }
}
