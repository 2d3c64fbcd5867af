package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Binder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Runs through the indices of an array, a {@code for} or a generator. */
public final class Loops {
  /**
   * One set of indices.
   *
   * @param real false for the one trial pass over a range that is empty or not known
   */
  public record Pass(Scope scope, List<Integer> indices, boolean real) {}

  private final List<Binder> binders;
  private final Span extent;
  private final Consumer<Pass> body;
  private boolean visited;
  private boolean known = true;

  private Loops(List<Binder> binders, Span extent, Consumer<Pass> body) {
    this.binders = binders;
    this.extent = extent;
    this.body = body;
  }

  /** Runs the body for each set of indices, and returns whether all ranges were known. */
  public static boolean each(List<Binder> binders, Span extent, Scope scope, Consumer<Pass> body) {
    Loops loops = new Loops(binders, extent, body);
    loops.visit(scope, List.of());
    if (!loops.visited) {
      Scope trial = scope.trial().dead();
      for (Binder binder : binders) {
        loops.bind(binder, Double.NaN, trial);
      }
      body.accept(new Pass(trial, List.of(), false));
    }
    return loops.known;
  }

  private void visit(Scope scope, List<Integer> indices) {
    if (indices.size() == binders.size()) {
      visited = true;
      body.accept(new Pass(scope, indices, true));
      return;
    }
    Binder binder = binders.get(indices.size());
    Integer from = Constants.index(binder.from(), scope);
    Integer to = Constants.index(binder.to(), scope);
    if (from == null || to == null) {
      known = false;
      return;
    }
    scope.run().countExpressions(Math.max(0, to - from + 1), binder.span());
    for (int index = from; index <= to; index++) {
      Scope inner = scope.child();
      bind(binder, index, inner);
      List<Integer> longer = new ArrayList<>(indices);
      longer.add(index);
      visit(inner, List.copyOf(longer));
    }
  }

  private void bind(Binder binder, double index, Scope scope) {
    Symbol symbol = scope.run().index.declare(Symbol.Kind.INDEX, binder.name(), extent, null, null);
    scope.bind(symbol, Value.bare(index, binder.name().span()));
  }

  public static String suffix(List<Integer> indices) {
    return indices.stream().map(String::valueOf).collect(Collectors.joining(",", "[", "]"));
  }
}
