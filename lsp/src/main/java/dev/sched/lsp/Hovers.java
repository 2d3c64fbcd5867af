package dev.sched.lsp;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.unit.Units;
import dev.sched.grammar.Span;
import dev.sched.grammar.parse.Token;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
import org.jspecify.annotations.Nullable;

/** What a name, a unit or a keyword is. */
final class Hovers {
  private Hovers() {}

  static MarkupContent markdown(String text) {
    return new MarkupContent(MarkupKind.MARKDOWN, text);
  }

  static @Nullable Hover at(Document document, int offset) {
    Optional<Document.Occurrence> found =
        document.at(offset).filter(place -> place.symbol().kind() != Symbol.Kind.FILE);
    if (found.isPresent()) {
      return new Hover(
          markdown(describe(found.get().symbol(), document)), Positions.range(found.get().span()));
    }
    for (Token token : document.tokens()) {
      Optional<String> text =
          token.span().start() <= offset && offset < token.span().end()
              ? describe(token)
              : Optional.empty();
      if (text.isPresent()) {
        return new Hover(markdown(text.get()), Positions.range(token.span()));
      }
    }
    return null;
  }

  private static Optional<String> describe(Token token) {
    String text = token.span().text();
    if (token.kind() == Token.Kind.UNIT) {
      return Units.parse(text)
          .map(
              unit ->
                  text.matches("(day|week|month)s?")
                      ? "A span of the calendar, in which a day has 23, 24 or 25 hours. `d` is always 24 h."
                      : code("1 " + text + " = " + Wording.quantity(unit.scale(), unit.base())));
    }
    if (token.startsStatement() && token.kind() == Token.Kind.KEYWORD) {
      return token.scope().example(text).map(example -> "For example:\n" + code(example));
    }
    return BuiltIns.find(text).map(builtIn -> code(builtIn.use()) + "\n" + builtIn.doc());
  }

  private static String describe(Symbol symbol, Document document) {
    List<String> paragraphs = new ArrayList<>(List.of(code(declaration(symbol, document))));
    Map<String, String> facts = new LinkedHashMap<>(symbol.facts());
    if (symbol.units().size() > 1) {
      facts.put(
          "unit",
          symbol.units().stream()
              .map(unit -> unit.isEmpty() ? "plain" : unit)
              .collect(Collectors.joining(" or ")));
    }
    if (symbol.kind() == Symbol.Kind.MODES) {
      facts.put(
          "modes",
          document.members(symbol, Symbol.Kind.MODE).stream()
              .map(Symbol::name)
              .collect(Collectors.joining(", ")));
    }
    paragraphs.add(
        facts.entrySet().stream()
            .map(fact -> "- " + fact.getKey() + ": `" + fact.getValue() + "`")
            .collect(Collectors.joining("\n")));
    Symbol documented = symbol.doc() == null && symbol.type() != null ? symbol.type() : symbol;
    paragraphs.add(Objects.requireNonNullElse(documented.doc(), ""));
    return paragraphs.stream().filter(text -> !text.isEmpty()).collect(Collectors.joining("\n\n"));
  }

  private static String code(String text) {
    return "```sched\n" + text + "\n```";
  }

  /** A declaration in short, with the unit that it was found to have. */
  static String declaration(Symbol symbol, Document document) {
    Span declaration = symbol.declaration();
    String first =
        declaration
            .source()
            .text()
            .substring(declaration.start(), Math.min(declaration.end(), declaration.start() + 12))
            .split("\\W", -1)[0];
    String unit =
        symbol.units().size() == 1 && !symbol.units().contains("")
            ? " : " + symbol.units().iterator().next()
            : "";
    return switch (symbol.kind()) {
      case FUNCTION, COMPONENT -> first + " " + Signature.of(symbol, document).call();
      case PART ->
          "part " + symbol.name() + (symbol.type() == null ? "" : " = " + symbol.type().name());
      case PARAMETER ->
          declaration.text().contains(":") || declaration.text().contains("=")
              ? declaration.text()
              : symbol.name() + unit;
      case UNIT -> declaration.text();
      case INDEX -> "index " + symbol.name();
      case SCENARIO -> "scenario " + symbol.name();
      default -> first + " " + symbol.name() + unit;
    };
  }
}
