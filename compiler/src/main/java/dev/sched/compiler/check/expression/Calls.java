package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Name;
import dev.sched.grammar.tree.Parameter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Calls, and the matching of arguments with parameters. */
public final class Calls {
  private Calls() {}

  static Meaning check(Expr.Call call, Scope scope) {
    String builtIn =
        call.callee() instanceof Expr.Reference reference ? reference.name().text() : "";
    Entity shadow = scope.find(builtIn);
    // A value may have the name of a built-in function, as `rate` or `mean` often do.
    boolean hidden =
        shadow != null && (!Builtins.names().contains(builtIn) || isFunction(shadow, call, scope));
    if (!hidden && builtIn.equals("read")) {
      return scope.error(
          "out-of-place",
          call.span(),
          "`read` belongs in a `series`",
          "declare `series name : unit = read(...)`, and use its name here");
    }
    Optional<Meaning> known = hidden ? Optional.empty() : Builtins.find(builtIn);
    Meaning callee = known.orElseGet(() -> Expressions.meaning(call.callee(), scope));
    if (known.isPresent()
        && call.arguments().size() == 1
        && call.arguments().get(0).value() instanceof Expr.Generator generator) {
      return generate(builtIn, generator, call.span(), scope);
    }
    if (callee instanceof UserFunction function) {
      return function.call(call, scope);
    }
    List<Meaning> arguments = new ArrayList<>();
    for (Expr.Argument argument : call.arguments()) {
      boolean skipped = Meaning.isBad(callee) && argument.value() instanceof Expr.Generator;
      arguments.add(skipped ? Value.BAD : Expressions.meaning(argument.value(), scope));
      if (argument.name() != null && callee instanceof Meaning.Fn) {
        scope.error(
            "wrong-arguments",
            argument.name().span(),
            Wording.quote(call.callee().span()) + " takes no named arguments");
      }
    }
    if (callee instanceof Meaning.Fn function) {
      return function.call(arguments, call.span(), scope);
    }
    return Expressions.wrongKind(
        callee,
        call.callee().span(),
        callee instanceof Meaning.Component ? "a number" : "a function",
        scope);
  }

  private static boolean isFunction(Entity entity, Expr.Call call, Scope scope) {
    Symbol.Kind kind = entity.symbol().kind();
    return kind == Symbol.Kind.FUNCTION
        || (kind == Symbol.Kind.PARAMETER
            && entity.meaning(call.span(), scope.dead()) instanceof Meaning.Fn);
  }

  private static Value generate(String name, Expr.Generator generator, Span span, Scope scope) {
    List<Value> values = new ArrayList<>();
    List<Value> trials = new ArrayList<>();
    boolean known =
        Loops.each(
            generator.binders(),
            generator.span(),
            scope,
            pass ->
                (pass.real() ? values : trials)
                    .add(Expressions.value(generator.body(), pass.scope())));
    if (!Builtins.COMBINING.contains(name)) {
      return scope.error(
          "out-of-place",
          generator.span(),
          "`for` in an expression belongs in `sum`, `min` or `max`",
          "write `" + name + "(sum(... for ...))`");
    }
    if (known && values.isEmpty() && name.equals("sum") && !trials.get(0).isBad()) {
      return Value.constant(0, trials.get(0).unit(), span);
    }
    return known ? Builtins.combine(name, values, span, scope) : Value.BAD;
  }

  /** Whether there are this many arguments; it is an error if not. */
  static boolean takes(String name, int count, List<Meaning> arguments, Span call, Scope scope) {
    if (arguments.size() != count && arguments.stream().noneMatch(Meaning::isBad)) {
      scope.error(
          "wrong-arguments",
          call,
          name + " takes " + Wording.count(count, "argument") + ", but gets " + arguments.size());
    }
    return arguments.size() == count;
  }

  public static List<Symbol> declareParameters(
      List<Parameter> parameters, Symbol owner, Scope scope) {
    Map<String, Span> seen = new HashMap<>();
    List<Symbol> symbols = new ArrayList<>();
    for (Parameter parameter : parameters) {
      Span earlier = seen.putIfAbsent(parameter.name().text(), parameter.name().span());
      if (earlier != null) {
        scope.duplicate(parameter.name(), earlier);
      }
      symbols.add(
          scope
              .run()
              .index
              .declare(Symbol.Kind.PARAMETER, parameter.name(), parameter.span(), owner, null));
    }
    return symbols;
  }

  /** The argument of each parameter that has one, by position. A missing one is a bad one. */
  public static Map<Integer, Expr> match(
      Symbol callee,
      List<Parameter> parameters,
      List<Expr.Argument> arguments,
      Span call,
      Scope scope) {
    List<Symbol> symbols = declareParameters(parameters, callee, scope);
    List<String> names = symbols.stream().map(Symbol::name).toList();
    Map<Integer, Expr> given = new HashMap<>();
    boolean valid = true;
    for (int position = 0; position < arguments.size(); position++) {
      Expr.Argument argument = arguments.get(position);
      Name name = argument.name();
      int index = name == null ? position : names.indexOf(name.text());
      Span span = name == null ? argument.value().span() : name.span();
      if (name != null && index >= 0) {
        scope.run().index.refer(span, symbols.get(index));
      }
      boolean placed =
          index >= 0 && index < names.size() && given.putIfAbsent(index, argument.value()) == null;
      valid &= placed && !(argument.value() instanceof Expr.Missing);
      if (name != null && index < 0) {
        scope.report(
            Wording.choose(
                Diagnostic.error(
                    "wrong-arguments",
                    span,
                    "`" + callee.name() + "` has no parameter `" + name.text() + "`"),
                name.text(),
                names));
      } else if (!placed && !(argument.value() instanceof Expr.Missing)) {
        scope.error(
            "wrong-arguments",
            span,
            index >= names.size()
                ? "`" + callee.name() + "` takes only " + Wording.count(names.size(), "argument")
                : "`" + names.get(index) + "` is given twice");
      }
    }
    List<String> missing = new ArrayList<>();
    for (int index = 0; index < names.size(); index++) {
      if (parameters.get(index).fallback() == null
          && given.putIfAbsent(index, new Expr.Missing(call)) == null) {
        missing.add(names.get(index));
      }
    }
    if (valid && !missing.isEmpty()) {
      scope.error(
          "wrong-arguments",
          call,
          "`" + callee.name() + "` needs a value for " + Wording.list(missing),
          "add `" + missing.get(0) + " = ...`");
    }
    return given;
  }

  /** An argument, or else the default, in its parameter's unit. With neither, a stand-in. */
  public static Meaning bind(
      Parameter parameter, @Nullable Meaning argument, Scope caller, Scope inside) {
    Expr fallback = parameter.fallback();
    Span span = parameter.name().span();
    if (parameter.unit() == null) {
      Meaning meaning =
          argument != null
              ? argument
              : fallback == null ? Value.BAD : Expressions.meaning(fallback, inside);
      return meaning instanceof Value value ? value.named() : meaning;
    }
    Unit unit = UnitResolver.in(inside).stated(parameter.unit(), inside);
    if (unit == null) {
      return Value.BAD;
    }
    if (argument != null) {
      return Expressions.mapValues(
          argument, span, value -> Conversions.to(value, unit, caller).labelled(unit), caller);
    }
    return fallback == null ? Value.BAD : Expressions.statedItems(fallback, unit, inside);
  }

  /** Stands for any argument, where a component or function is checked on its own. */
  public static Meaning standIn(Parameter parameter, Scope inside) {
    if (parameter.fallback() != null) {
      bind(parameter, null, inside, inside);
    }
    Unit unit =
        parameter.unit() == null ? null : UnitResolver.in(inside).stated(parameter.unit(), inside);
    return unit == null ? Value.BAD : Value.constant(Double.NaN, unit, parameter.name().span());
  }

  /** Whether expanding a component or function here comes to an end; it is an error if not. */
  public static boolean canExpand(Symbol symbol, int deepest, Span span, Scope scope) {
    List<Symbol> open = scope.expanding();
    int again = open.indexOf(symbol);
    if (again >= 0) {
      List<String> names = open.subList(again, open.size()).stream().map(Symbol::name).toList();
      String verb =
          symbol.kind() == Symbol.Kind.COMPONENT ? "` contains itself: " : "` calls itself: ";
      scope
          .run()
          .report
          .add(
              Diagnostic.error("cycle", span, "`" + symbol.name() + verb + Wording.cycle(names))
                  .withHelp(
                      "it is written out where it is used, so it cannot recur; use an array or `for`"));
      return false;
    }
    if (open.stream().filter(other -> other.kind() == symbol.kind()).count() >= deepest) {
      scope.error(
          "nested-too-deeply",
          span,
          (symbol.kind() == Symbol.Kind.COMPONENT ? "parts" : "calls")
              + " are nested more than "
              + deepest
              + " deep");
      return false;
    }
    scope.run().expanded.add(symbol);
    return true;
  }
}
