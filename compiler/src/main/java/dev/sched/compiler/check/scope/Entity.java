package dev.sched.compiler.check.scope;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * One declared thing, checked in two stages. Its meaning is all that a use of it needs; the rest,
 * such as bounds and requirements, waits for its turn in the source, and may use it freely.
 */
public final class Entity {
  private final String name;
  private final Symbol symbol;
  private final Scope scope;
  private final Lazy<Meaning> meaning;
  private final List<Runnable> rest = new ArrayList<>(0);

  public Entity(String name, Symbol symbol, Scope scope, Function<Entity, Meaning> check) {
    this.name = name;
    this.symbol = symbol;
    this.scope = scope;
    this.meaning =
        new Lazy<>(
            name, symbol.kind() == Symbol.Kind.BLOCK, Value.BAD, () -> noted(check.apply(this)));
  }

  private Meaning noted(Meaning found) {
    if (found instanceof Value value && !value.isBad() && symbol.kind() != Symbol.Kind.INDEX) {
      symbol.addUnit(value.unit());
    }
    if (Meaning.isBad(found)) {
      scope.dropped(span());
    }
    return found;
  }

  /** The name in the flattened model, such as {@code chiller[2].load}. */
  public String name() {
    return name;
  }

  public Symbol symbol() {
    return symbol;
  }

  public Scope scope() {
    return scope;
  }

  public Span span() {
    return symbol.span();
  }

  public Meaning meaning(Span use, Scope user) {
    return meaning.get(use, user);
  }

  public Definition.Head head(Unit unit) {
    return new Definition.Head(name, unit, span());
  }

  public Value reference(Unit unit, Traits traits) {
    return Value.of(new Term.Ref(name, span()), unit, traits);
  }

  public void later(Runnable work) {
    rest.add(work);
  }

  /** Adds a definition to the model when this entity's turn comes. */
  public void define(Definition definition) {
    later(() -> scope.output().define(definition));
  }

  public void finish() {
    meaning.get(span(), scope);
    for (int i = 0; i < rest.size(); i++) {
      rest.get(i).run();
    }
    rest.clear();
  }
}
