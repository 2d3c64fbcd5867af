package dev.sched.lsp;

import dev.sched.compiler.check.StandardLibrary;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.grammar.Span;
import dev.sched.grammar.parse.Token;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.SemanticTokens;
import org.eclipse.lsp4j.SemanticTokensLegend;
import org.jspecify.annotations.Nullable;

/** The semantic tokens of a text, which colour each name by what it is. */
final class Colours {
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

  private Colours() {}

  /** A token's type in the legend, and its modifiers as bits. */
  private record Colour(String type, int modifiers) {}

  static SemanticTokens of(Document document) {
    List<Integer> data = new ArrayList<>();
    Position last = new Position(0, 0);
    for (Token token : document.tokens()) {
      Colour colour = colour(token, document);
      if (colour != null) {
        Span span = token.span();
        Position start = Positions.position(span.source(), span.start());
        int lines = start.getLine() - last.getLine();
        Collections.addAll(
            data,
            lines,
            start.getCharacter() - (lines == 0 ? last.getCharacter() : 0),
            span.end() - span.start(),
            LEGEND.getTokenTypes().indexOf(colour.type()),
            colour.modifiers());
        last = start;
      }
    }
    return new SemanticTokens(data);
  }

  private static @Nullable Colour colour(Token token, Document document) {
    return switch (token.kind()) {
      case KEYWORD -> new Colour("keyword", 0);
      case NUMBER, DATE -> new Colour("number", 0);
      case STRING -> new Colour("string", 0);
      case COMMENT, DOC_COMMENT -> new Colour("comment", 0);
      case OPERATOR, SIGN -> new Colour("operator", 0);
      case UNIT -> new Colour("type", 0);
      case NAME -> ofName(token.span(), document);
      default -> null;
    };
  }

  private static @Nullable Colour ofName(Span name, Document document) {
    return document
        .index()
        .at(name)
        .map(symbol -> new Colour(Kinds.token(symbol.kind()), modifiers(symbol, name)))
        .or(
            () ->
                BuiltIns.find(name.text())
                    .map(
                        builtIn ->
                            new Colour(builtIn.isValue() ? "variable" : "function", BUILT_IN)))
        .orElse(null);
  }

  private static int modifiers(Symbol symbol, Span span) {
    return (symbol.span().equals(span) ? DECLARATION : 0)
        | (symbol.kind() == Symbol.Kind.PARAM || symbol.kind() == Symbol.Kind.SERIES ? READONLY : 0)
        | (StandardLibrary.holds(symbol.span().source()) ? BUILT_IN : 0);
  }
}
