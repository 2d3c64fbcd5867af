package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Lazy;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Run;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Binder;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Pairs each state with its {@code der} statement, wherever that stands. */
public final class Derivatives {
  private record State(Entity entity, @Nullable Unit unit) {}

  private record Equation(Span target, Lazy<Value> value) {}

  private final Map<String, State> states = new HashMap<>();
  private final Map<String, Equation> equations = new HashMap<>();

  /** Statements whose targets have not been looked up yet, by the target's last name. */
  private final Map<String, Deque<Runnable>> pending = new HashMap<>();

  /** The last names of targets that had errors, or whose indices are not known. */
  private final Set<String> doubtful = new HashSet<>();

  private final List<Runnable> unchecked = new ArrayList<>();

  private Derivatives() {}

  public static Derivatives in(Scope scope) {
    return scope.run().part(Derivatives.class, Derivatives::new);
  }

  public void declare(Entity state, @Nullable Unit unit) {
    states.put(state.name(), new State(state, unit));
  }

  /** Notes the derivatives in a statement, those inside a {@code for} included. */
  public void collect(Decl statement, Scope scope) {
    collect(statement, List.of(), statement.span(), scope);
  }

  private void collect(Decl statement, List<Binder> outer, Span extent, Scope scope) {
    List<Binder> binders = new ArrayList<>(outer);
    if (statement instanceof Decl.For loop) {
      binders.addAll(loop.binders());
      loop.body().forEach(inner -> collect(inner, binders, extent, scope));
    } else if (statement instanceof Decl.Derivative derivative) {
      binders.addAll(derivative.binders());
      pending
          .computeIfAbsent(lastName(derivative.state()), name -> new ArrayDeque<>())
          .add(
              () ->
                  Loops.each(
                      binders,
                      extent,
                      scope,
                      pass -> pair(derivative, pass.indices(), pass.scope())));
    }
  }

  private static String lastName(Expr target) {
    if (target instanceof Expr.Index index) {
      return lastName(index.target());
    }
    if (target instanceof Expr.Member member) {
      return member.member().text();
    }
    return target instanceof Expr.Reference reference ? reference.name().text() : "";
  }

  private void pair(Decl.Derivative derivative, List<Integer> indices, Scope scope) {
    Span span = derivative.state().span();
    Meaning target = Expressions.meaning(derivative.state(), scope);
    if (target instanceof Meaning.Array array
        && !indices.isEmpty()
        && !derivative.binders().isEmpty()) {
      List<Integer> own =
          indices.subList(indices.size() - derivative.binders().size(), indices.size());
      Entity element = array.elements().get(own);
      target =
          element != null
              ? element.meaning(span, scope)
              : scope.error(
                  "bad-index", span, "there is no `" + array.name() + Loops.suffix(own) + "`");
    } else if (target instanceof Meaning.Array && !derivative.binders().isEmpty()) {
      target = Value.BAD;
    }
    State state = state(Expressions.asValue(target, span, scope), scope);
    if (state == null || (scope.isTrial() && !state.entity().scope().isTrial()) || scope.isDead()) {
      if (!scope.isDead() || scope.run().report.hasErrors()) {
        doubtful.add(lastName(derivative.state()));
      }
      unchecked.add(() -> Expressions.meaning(derivative.value(), scope));
      return;
    }
    Unit unit = state.unit() == null ? null : state.unit().over(Unit.HOUR);
    String name = state.entity().name();
    Lazy<Value> value =
        new Lazy<>(
            "der(" + name + ")",
            false,
            Value.BAD,
            () -> {
              Value written =
                  Operations.finite(Expressions.value(derivative.value(), scope), scope);
              return unit == null ? Value.BAD : Conversions.to(written, unit, scope).labelled(unit);
            });
    Equation earlier = equations.putIfAbsent(name, new Equation(span, value));
    if (earlier != null) {
      scope.error(
          "repeated-line",
          span,
          "`" + name + "` has a derivative already, at " + earlier.target().place());
    }
    unchecked.add(() -> value.get(span, scope));
  }

  private @Nullable State state(Value value, Scope scope) {
    State state = value.term() instanceof Term.Ref ref ? states.get(ref.name()) : null;
    if (state == null && !value.isBad() && !(scope.isTrial() && value.isConstant())) {
      scope.error(
          "not-a-state",
          value.span(),
          Wording.quote(value.span()) + " is not a state, so it has no derivative",
          "declare it with `state`, or use `rate(...)` for the change from step to step");
    }
    return state;
  }

  /** What {@code der(x)} stands for in an expression. */
  Value of(Value x, Span use, Scope scope) {
    State state = state(x, scope);
    return state == null ? Value.BAD : ofState(state.entity(), use, scope);
  }

  public Value ofState(Entity state, Span use, Scope scope) {
    String name = state.symbol().name();
    resolve(name);
    Equation equation = equations.get(state.name());
    if (equation != null) {
      return equation.value().get(use, scope);
    }
    Run run = scope.run();
    if (doubtful.contains(name)
        || run.broken.contains("der")
        || run.lacksFile()
        || state.scope().isTrial()
        || Timeline.in(scope).isStatic()) {
      return Value.BAD;
    }
    return state
        .scope()
        .error(
            "missing-line",
            state.span(),
            "`" + state.name() + "` has no derivative",
            "add `der(" + name + ") = ...`");
  }

  private void resolve(String name) {
    Deque<Runnable> waiting = pending.get(name);
    while (waiting != null && !waiting.isEmpty()) {
      waiting.remove().run();
    }
  }

  /** Checks the statements that no state has asked for. */
  public void checkRest() {
    List.copyOf(pending.keySet()).forEach(this::resolve);
    for (int i = 0; i < unchecked.size(); i++) {
      unchecked.get(i).run();
    }
    unchecked.clear();
  }
}
