package dev.sched.compiler.check;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.index.SymbolIndex;
import dev.sched.grammar.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The state of one check. */
final class Run {
  final Report report = new Report();
  final SymbolIndex index = new SymbolIndex();
  final Output output = new Output();
  final DeepStack stack = new DeepStack();
  final List<Lazy<?>> active = new ArrayList<>();
  final Settings settings = new Settings();
  final UnitResolver units = new UnitResolver();
  final Timeline timeline = new Timeline();
  final ScenarioSet scenarios = new ScenarioSet();
  final Derivatives derivatives = new Derivatives();

  /** The components and functions that have been expanded at least once. */
  final Set<Symbol> expanded = new HashSet<>();

  /** The first words of the statements that could not be read, and {@code use} for a lost file. */
  final Set<String> broken = new HashSet<>();

  /** Checks of components and functions on their own, for those that nothing turns out to use. */
  final Deque<Runnable> trials = new ArrayDeque<>();

  /** The first thing that was left out of the model, which only an error may cause. */
  @Nullable Span dropped;

  private int expressions;
  private int definitions;
  private long searched;

  void countExpressions(int count, Span span) {
    expressions += count;
    if (expressions > Limits.EXPRESSIONS) {
      throw Limits.tooLarge(span, Limits.EXPRESSIONS, "expressions");
    }
  }

  /** Whether there is time left to search all names for the one that was meant. */
  boolean maySuggest() {
    searched += index.symbols().size();
    return searched <= Limits.SEARCHED_NAMES;
  }

  void countDefinition(Span span) {
    if (++definitions > Limits.DEFINITIONS) {
      throw Limits.tooLarge(span, Limits.DEFINITIONS, "definitions");
    }
  }

  /** Whether a file is missing, so that a name that seems unknown may be declared after all. */
  boolean lacksFile() {
    return broken.contains("use");
  }
}
