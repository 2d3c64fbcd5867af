package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Limits;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Parameter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A {@code fn} with parameters. Its body is checked anew for each call, with that call's units. */
public record UserFunction(
    Decl.Fn declaration, List<Parameter> parameters, Symbol symbol, Scope home)
    implements Meaning.Fn {
  public static Meaning declare(Decl.Fn fn, Entity entity) {
    Scope scope = entity.scope();
    if (fn.parameters() != null) {
      UserFunction function = new UserFunction(fn, fn.parameters(), entity.symbol(), scope);
      Calls.declareParameters(fn.parameters(), entity.symbol(), scope);
      scope.run().trials.add(function::tryIfUnused);
      return function;
    }
    Meaning meaning = Expressions.meaning(fn.body(), scope);
    if (meaning instanceof Meaning.Fn || Meaning.isBad(meaning)) {
      return meaning;
    }
    return scope.error(
        "wrong-kind",
        entity.span(),
        "`" + entity.name() + "` has no parameters, and is not a curve",
        "write `fn " + entity.symbol().name() + "(x) = ...`, or use `let`");
  }

  Meaning call(Expr.Call call, Scope caller) {
    Map<Integer, Meaning> given = new HashMap<>();
    Calls.match(symbol, parameters, call.arguments(), call.span(), caller)
        .forEach((index, argument) -> given.put(index, Expressions.meaning(argument, caller)));
    return expand(given, call.span(), caller);
  }

  @Override
  public Meaning call(List<Meaning> arguments, Span call, Scope caller) {
    boolean defaults =
        parameters.stream()
            .skip(arguments.size())
            .allMatch(parameter -> parameter.fallback() != null);
    if ((arguments.size() > parameters.size() || !defaults)
        && !Calls.takes("`" + symbol.name() + "`", parameters.size(), arguments, call, caller)) {
      return Value.BAD;
    }
    Map<Integer, Meaning> given = new HashMap<>();
    arguments.forEach(argument -> given.put(given.size(), argument));
    return expand(given, call, caller);
  }

  private Meaning expand(Map<Integer, Meaning> given, Span call, Scope caller) {
    if (!Calls.canExpand(symbol, Limits.CALL_DEPTH, call, caller)) {
      return Value.BAD;
    }
    Scope inside = caller.enter(home, symbol, "the call", call);
    List<Symbol> symbols = Calls.declareParameters(parameters, symbol, home);
    for (int i = 0; i < symbols.size(); i++) {
      inside.bind(symbols.get(i), Calls.bind(parameters.get(i), given.get(i), caller, inside));
    }
    return caller.run().stack.call(() -> body(inside));
  }

  private Meaning body(Scope inside) {
    return Expressions.value(declaration.body(), inside).named();
  }

  private void tryIfUnused() {
    if (!home.run().isInLibrary(symbol.span()) && home.run().expanded.add(symbol)) {
      Scope inside = home.trial().enter(home, symbol, "the call", symbol.span());
      List<Symbol> symbols = Calls.declareParameters(parameters, symbol, home);
      for (int i = 0; i < symbols.size(); i++) {
        inside.bind(symbols.get(i), Calls.standIn(parameters.get(i), inside));
      }
      body(inside);
    }
  }
}
