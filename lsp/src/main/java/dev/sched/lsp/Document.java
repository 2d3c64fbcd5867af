package dev.sched.lsp;

import dev.sched.compiler.check.Checked;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.index.SymbolIndex;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.parse.Token;
import dev.sched.grammar.tree.Decl;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** A text with its check, and what can be looked up in both. */
record Document(Source source, Checked checked) {
  /** A place where a symbol's name stands. */
  record Occurrence(Span span, Symbol symbol) {}

  SymbolIndex index() {
    return checked.index();
  }

  List<Token> tokens() {
    return Syntax.tokens(source);
  }

  /** The declarations of this text, those inside components included. */
  List<Decl> declarations() {
    return checked.trees().stream()
        .limit(1)
        .flatMap(tree -> tree.declarations().stream())
        .flatMap(
            statement ->
                statement instanceof Decl.Component component
                    ? component.body().stream()
                    : Stream.of(statement))
        .toList();
  }

  /** All declarations and uses, in all files of the check. */
  Stream<Occurrence> occurrences() {
    return Stream.concat(
        index().symbols().stream()
            .filter(Document::isNamed)
            .map(symbol -> new Occurrence(symbol.span(), symbol)),
        index().references().entrySet().stream()
            .map(use -> new Occurrence(use.getKey(), use.getValue())));
  }

  /** Whether its name is written, as that of a file or of a bare objective is not. */
  static boolean isNamed(Symbol symbol) {
    return symbol.kind() != Symbol.Kind.FILE && symbol.span().text().equals(symbol.name());
  }

  Optional<Occurrence> at(int offset) {
    return occurrences()
        .filter(found -> Positions.touches(found.span(), source, offset))
        .max(Comparator.comparingInt(found -> found.span().start()));
  }

  /** The names that an expression at a place may use, by name; inner ones hide outer ones. */
  Map<String, Symbol> visible(int offset) {
    Map<String, Symbol> outer = new LinkedHashMap<>();
    Map<String, Symbol> inner = new LinkedHashMap<>();
    for (Symbol symbol : index().symbols()) {
      Symbol owner = symbol.owner();
      boolean value =
          switch (symbol.kind()) {
            case FILE, UNIT, MODE, SCENARIO, REQUIREMENT -> false;
            default -> isNamed(symbol);
          };
      boolean local = owner != null || symbol.kind() == Symbol.Kind.INDEX;
      Span extent =
          owner == null || symbol.kind() == Symbol.Kind.INDEX
              ? symbol.declaration()
              : owner.declaration();
      if (value && (!local || Positions.touches(extent, source, offset))) {
        (local ? inner : outer).put(symbol.name(), symbol);
      }
    }
    outer.putAll(inner);
    return outer;
  }

  /** The symbol of a path of names, such as {@code line.pump.load}. */
  Optional<Symbol> resolve(List<String> path, int offset) {
    Optional<Symbol> found =
        path.isEmpty() ? Optional.empty() : Optional.ofNullable(visible(offset).get(path.get(0)));
    for (String name : path.subList(Math.min(1, path.size()), path.size())) {
      found =
          found.flatMap(
              part ->
                  members(part).stream().filter(member -> member.name().equals(name)).findFirst());
    }
    return found;
  }

  /** What may follow a part's dot. */
  List<Symbol> members(Symbol part) {
    Symbol component = part.type();
    return component == null
        ? List.of()
        : index().members(component).stream()
            .filter(member -> member.kind() != Symbol.Kind.REQUIREMENT)
            .toList();
  }

  List<Symbol> members(Symbol owner, Symbol.Kind kind) {
    return index().members(owner).stream().filter(member -> member.kind() == kind).toList();
  }

  List<Symbol> all(Symbol.Kind kind) {
    return index().symbols().stream().filter(symbol -> symbol.kind() == kind).toList();
  }
}
