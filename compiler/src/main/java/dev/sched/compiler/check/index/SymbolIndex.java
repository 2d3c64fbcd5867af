package dev.sched.compiler.check.index;

import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Name;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Every declared name of a model and the files it uses, and every place that refers to one. */
public final class SymbolIndex {
  private final Map<Span, Symbol> declared = new LinkedHashMap<>();
  private final Map<Span, Symbol> references = new LinkedHashMap<>();

  /** The symbol of a declaration, which is made on the first call. */
  public Symbol declare(
      Symbol.Kind kind, Name name, Span declaration, @Nullable Symbol owner, @Nullable String doc) {
    return declared.computeIfAbsent(
        name.span(), span -> new Symbol(kind, name, declaration, owner, doc));
  }

  public void refer(Span span, Symbol symbol) {
    references.putIfAbsent(span, symbol);
  }

  public Collection<Symbol> symbols() {
    return Collections.unmodifiableCollection(declared.values());
  }

  /** The places that use a symbol; declarations are not among them. */
  public Map<Span, Symbol> references() {
    return Collections.unmodifiableMap(references);
  }

  /** The symbol that is declared or used at exactly this span. */
  public Optional<Symbol> at(Span span) {
    return Optional.ofNullable(declared.getOrDefault(span, references.get(span)));
  }

  public List<Symbol> members(Symbol owner) {
    return declared.values().stream().filter(symbol -> owner.equals(symbol.owner())).toList();
  }
}
