package dev.sched.compiler.check.scope;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.index.SymbolIndex;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The state of one check. */
public final class Run {
  public final Report report = new Report();
  public final SymbolIndex index = new SymbolIndex();
  public final Output output = new Output();
  public final DeepStack stack = new DeepStack();
  final List<Lazy<?>> active = new ArrayList<>();
  public final Settings settings = new Settings();

  /** The components and functions that have been expanded at least once. */
  public final Set<Symbol> expanded = new HashSet<>();

  /** The first words of the statements that could not be read, and {@code use} for a lost file. */
  public final Set<String> broken = new HashSet<>();

  /** Checks of components and functions on their own, for those that nothing turns out to use. */
  public final Deque<Runnable> trials = new ArrayDeque<>();

  private @Nullable Span dropped;
  private final Map<Class<?>, Object> parts = new HashMap<>();
  private final Predicate<Source> library;
  private int expressions;
  private int definitions;
  private long searched;

  /** The test tells the sources of the standard library. */
  public Run(Predicate<Source> library) {
    this.library = library;
  }

  /** The run's one instance of a class that keeps state of its own, made on first use. */
  public <T> T part(Class<T> type, Supplier<T> make) {
    return type.cast(parts.computeIfAbsent(type, key -> make.get()));
  }

  public boolean isInLibrary(Span span) {
    return library.test(span.source());
  }

  /** The first thing that was left out of the model, which only an error may cause. */
  public @Nullable Span firstDropped() {
    return dropped;
  }

  void drop(Span span) {
    dropped = dropped == null ? span : dropped;
  }

  public void countExpressions(int count, Span span) {
    expressions += count;
    if (expressions > Limits.EXPRESSIONS) {
      throw Limits.tooLarge(span, Limits.EXPRESSIONS, "expressions");
    }
  }

  /** Whether there is time left to search all names for the one that was meant. */
  public boolean maySuggest() {
    searched += index.symbols().size();
    return searched <= Limits.SEARCHED_NAMES;
  }

  public void countDefinition(Span span) {
    if (++definitions > Limits.DEFINITIONS) {
      throw Limits.tooLarge(span, Limits.DEFINITIONS, "definitions");
    }
  }

  /** Whether a file is missing, so that a name that seems unknown may be declared after all. */
  public boolean lacksFile() {
    return broken.contains("use");
  }
}
