package dev.sched.compiler.check;

import dev.sched.compiler.check.expression.Calls;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Names;
import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Limits;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.check.statement.Params;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Parameter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** {@code component} and {@code part}. */
final class Parts {
  private Parts() {}

  static Meaning component(Decl.Component declaration, Entity entity) {
    Meaning.Component component =
        new Meaning.Component(declaration, entity.scope(), entity.symbol());
    Calls.declareParameters(declaration.parameters(), entity.symbol(), entity.scope());
    entity.scope().run().trials.add(() -> tryIfUnused(component));
    return component;
  }

  static Meaning part(Decl.Part part, Entity entity) {
    Scope scope = entity.scope();
    Span named = part.component().span();
    Meaning meaning = Names.reference(part.component(), scope);
    if (!(meaning instanceof Meaning.Component component)) {
      entity.later(
          () -> part.arguments().forEach(argument -> Expressions.meaning(argument.value(), scope)));
      return Expressions.wrongKind(meaning, named, "a component", scope);
    }
    entity.symbol().setType(component.symbol());
    List<Parameter> parameters = component.declaration().parameters();
    Map<Integer, Expr> given =
        Calls.match(component.symbol(), parameters, part.arguments(), named, scope);
    if (!Calls.canExpand(component.symbol(), Limits.PART_DEPTH, named, scope)) {
      return Value.BAD;
    }
    Scope inside =
        scope
            .enter(
                component.home(), component.symbol(), "part `" + entity.name() + "`", entity.span())
            .named(entity.name());
    entity.later(
        expand(
            component,
            inside,
            (index, argument) -> {
              Expr expr = given.get(index);
              return hidden(
                  Calls.bind(
                      parameters.get(index),
                      expr == null ? null : Expressions.meaning(expr, scope),
                      scope,
                      inside),
                  argument);
            }));
    return new Meaning.Part(entity.name(), inside);
  }

  /** Gives a name to an argument that is more than a constant or a name itself. */
  private static Meaning hidden(Meaning argument, Entity parameter) {
    if (argument instanceof Value value
        && !value.traits().within(Traits.Level.SCENARIO)
        && !(value.term() instanceof Term.Ref)) {
      return Params.define(value, Definition.Let.Role.HIDDEN, parameter);
    }
    return argument;
  }

  /** Declares a part's parameters and members, and returns the work that checks them all. */
  private static Runnable expand(
      Meaning.Component component, Scope inside, BiFunction<Integer, Entity, Meaning> argument) {
    List<Entity> parameters = new ArrayList<>();
    for (Symbol symbol :
        Calls.declareParameters(component.declaration().parameters(), component.symbol(), inside)) {
      int index = parameters.size();
      inside.run().countExpressions(1, symbol.span());
      parameters.add(
          new Entity(
              inside.qualify(symbol.name()),
              symbol,
              inside,
              entity -> argument.apply(index, entity)));
      inside.put(symbol.name(), parameters.get(index));
    }
    Declarations body = new Declarations(inside, component.symbol());
    inside.run().countExpressions(component.declaration().body().size(), component.symbol().span());
    body.addAll(component.declaration().body());
    return () -> {
      parameters.forEach(Entity::finish);
      body.checkAll();
    };
  }

  private static void tryIfUnused(Meaning.Component component) {
    Symbol symbol = component.symbol();
    if (!component.home().run().isInLibrary(symbol.span())
        && component.home().run().expanded.add(symbol)) {
      Scope inside =
          component
              .home()
              .trial()
              .enter(component.home(), symbol, "component", symbol.span())
              .named(symbol.name());
      expand(
              component,
              inside,
              (index, entity) ->
                  Calls.standIn(component.declaration().parameters().get(index), inside))
          .run();
    }
  }
}
