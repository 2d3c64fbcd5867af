package dev.sched.compiler.check.scope;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an expression or a name stands for. */
public sealed interface Meaning
    permits Value,
        Meaning.Items,
        Meaning.Text,
        Meaning.Array,
        Meaning.Part,
        Meaning.Component,
        Meaning.Modes,
        Meaning.Fn {
  /** A list, a row of a matrix or a point. */
  record Items(List<Meaning> items, Span span) implements Meaning {}

  /** A string; a path in it is relative to the file of its span. */
  record Text(String text, Span span) implements Meaning {}

  /**
   * An indexed declaration.
   *
   * @param standIn stands for any element where an index is not known
   */
  record Array(String name, int rank, Map<List<Integer>, Entity> elements, @Nullable Entity standIn)
      implements Meaning {}

  /** An instance of a component. */
  record Part(String name, Scope members) implements Meaning {}

  /** A component, with the scope that it was declared in. */
  record Component(Decl.Component declaration, Scope home, Symbol symbol) implements Meaning {}

  /**
   * A modes block.
   *
   * @param complete false if a line that could not be read may hold further modes
   */
  record Modes(String name, List<Symbol> modes, boolean complete) implements Meaning {}

  /** Something that can be called. */
  non-sealed interface Fn extends Meaning {
    Meaning call(List<Meaning> arguments, Span call, Scope caller);
  }

  static boolean isBad(Meaning meaning) {
    return meaning instanceof Value value && value.isBad();
  }
}
