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
import org.eclipse.lsp4j.ParameterInformation;
import org.eclipse.lsp4j.SignatureHelp;
import org.eclipse.lsp4j.SignatureInformation;
import org.eclipse.lsp4j.jsonrpc.messages.Tuple;
import org.jspecify.annotations.Nullable;

/** What a name, a unit or a call is. */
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
    return BuiltIn.find(text).map(builtIn -> code(builtIn.signature()) + "\n" + builtIn.doc());
  }

  private static String describe(Symbol symbol, Document document) {
    List<String> paragraphs = new ArrayList<>(List.of(code(signature(symbol, document))));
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
  static String signature(Symbol symbol, Document document) {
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
      case FUNCTION, COMPONENT -> first + " " + call(symbol.name(), parameters(symbol, document));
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

  private static List<String> parameters(Symbol symbol, Document document) {
    List<String> written =
        document.members(symbol, Symbol.Kind.PARAMETER).stream()
            .map(parameter -> parameter.declaration().text())
            .toList();
    // A curve takes one argument, which has no name.
    return written.isEmpty() && symbol.kind() == Symbol.Kind.FUNCTION ? List.of("x") : written;
  }

  private static String call(String name, List<String> parameters) {
    return name + "(" + String.join(", ", parameters) + ")";
  }

  static @Nullable SignatureHelp signatureHelp(Document document, int offset) {
    for (Cursor.Bracket bracket : new Cursor(document.source(), offset).brackets()) {
      if (!bracket.sign().equals("(") || bracket.path().isEmpty()) {
        continue;
      }
      Optional<BuiltIn> callee =
          document
              .resolve(bracket.path(), offset)
              .filter(
                  symbol ->
                      symbol.kind() == Symbol.Kind.FUNCTION
                          || symbol.kind() == Symbol.Kind.COMPONENT)
              .map(
                  symbol ->
                      new BuiltIn(
                          symbol.name(),
                          parameters(symbol, document),
                          Objects.requireNonNullElse(symbol.doc(), "")))
              .or(() -> BuiltIn.find(String.join(".", bracket.path())));
      if (callee.isPresent()) {
        return help(callee.get(), bracket);
      }
    }
    return null;
  }

  private static SignatureHelp help(BuiltIn callee, Cursor.Bracket call) {
    List<ParameterInformation> parameters = new ArrayList<>();
    int active = call.named().isEmpty() ? call.items().size() - 1 : callee.parameters().size();
    int start = callee.name().length() + 1;
    for (String text : callee.parameters()) {
      if (text.split("[\\s:=]", -1)[0].equals(call.named())) {
        active = parameters.size();
      }
      ParameterInformation parameter = new ParameterInformation();
      parameter.setLabel(Tuple.two(start, start + text.length()));
      parameters.add(parameter);
      start += text.length() + 2;
    }
    return new SignatureHelp(
        List.of(
            new SignatureInformation(
                call(callee.name(), callee.parameters()), markdown(callee.doc()), parameters)),
        0,
        active);
  }
}
