package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Period;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The built-in functions. */
public final class Builtins {
  /** The functions that combine the items of a list or a generator. */
  static final Set<String> COMBINING = Set.of("sum", "min", "max");

  private static final List<String> NAMES =
      List.of(
          "sqrt",
          "exp",
          "log",
          "tanh",
          "sigmoid",
          "relu",
          "abs",
          "sin",
          "cos",
          "min",
          "max",
          "integral",
          "mean",
          "sum",
          "duration",
          "first",
          "last",
          "prev",
          "rate",
          "der");

  private Builtins() {}

  static List<String> names() {
    return NAMES;
  }

  static Optional<Meaning> find(String name) {
    Meaning.Fn function = (arguments, span, scope) -> call(name, arguments, span, scope);
    return NAMES.contains(name) ? Optional.of(function) : Optional.empty();
  }

  private static Value call(String name, List<Meaning> arguments, Span span, Scope scope) {
    if (COMBINING.contains(name)
        && arguments.size() == 1
        && arguments.get(0) instanceof Meaning.Items list) {
      return combine(name, values(list.items(), span, scope), span, scope);
    }
    if ((name.equals("min") || name.equals("max")) && arguments.size() > 1) {
      return combine(name, values(arguments, span, scope), span, scope);
    }
    if (!Calls.takes("`" + name + "`", 1, arguments, span, scope)) {
      return Value.BAD;
    }
    Value x = Expressions.asValue(arguments.get(0), argumentSpan(span), scope);
    return switch (name) {
      case "sqrt" -> Arithmetic.sqrt(x, span, scope);
      case "abs", "relu" -> Operations.apply(operator(name), List.of(x), x.unit(), span, scope);
      case "exp", "log", "tanh", "sigmoid", "sin", "cos" ->
          Operations.apply(
              operator(name), List.of(Conversions.plain(x, scope)), Unit.PLAIN, span, scope);
      case "der" -> Derivatives.in(scope).of(x, span, scope);
      default ->
          Timeline.in(scope).isTimed("`" + name + "`", span, scope)
              ? overTime(name, Operations.finite(x, scope), span, scope)
              : Value.BAD;
    };
  }

  private static Span argumentSpan(Span call) {
    int open = call.source().text().indexOf('(', call.start());
    return open >= 0 && open + 1 < call.end()
        ? new Span(call.source(), open + 1, call.end() - 1)
        : call;
  }

  private static Operator operator(String name) {
    return Operator.valueOf(name.toUpperCase(Locale.ROOT));
  }

  private static List<Value> values(List<Meaning> meanings, Span span, Scope scope) {
    scope.run().countExpressions(meanings.size(), span);
    return meanings.stream()
        .map(item -> Expressions.asValue(item, Constants.spanOf(item, span), scope))
        .toList();
  }

  static Value combine(String name, List<Value> values, Span span, Scope scope) {
    if (name.equals("sum")) {
      return Arithmetic.add(values, span, scope);
    }
    return values.isEmpty()
        ? Operations.undefined(span, "has nothing to choose from", scope)
        : Arithmetic.extreme(operator(name), values, span, scope);
  }

  private static Value overTime(String name, Value x, Span span, Scope scope) {
    if (x.isBad()) {
      return x;
    }
    Traits signal = x.traits().join(Traits.DATA);
    return switch (name) {
      case "prev" ->
          keepingCondition(Value.of(new Term.Previous(x.term(), span), x.unit(), signal), x);
      case "rate" ->
          Arithmetic.simplified(
              Value.of(
                  new Term.Rate(x.term(), span),
                  UnitResolver.in(scope).over(x.unit(), Unit.HOUR),
                  signal),
              scope);
      case "duration" ->
          aggregate(Term.Aggregate.Kind.INTEGRAL, Conditions.require(x, scope), span, scope);
      default ->
          aggregate(Term.Aggregate.Kind.valueOf(name.toUpperCase(Locale.ROOT)), x, span, scope);
    };
  }

  /** An aggregate over the horizon, or over the scope's windows. */
  public static Value aggregate(Term.Aggregate.Kind kind, Value x, Span span, Scope scope) {
    Period window = scope.window();
    Traits traits = new Traits(x.traits().join(Traits.DATA).level(), false, window != null);
    Term term = new Term.Aggregate(kind, x.term(), window, span);
    if (x.fitsAnyUnit() && window == null) {
      return x;
    }
    return switch (kind) {
      case INTEGRAL ->
          Arithmetic.simplified(
              Value.of(term, UnitResolver.in(scope).times(x.unit(), Unit.HOUR), traits), scope);
      case MEAN, SUM -> Value.of(term, x.unit(), traits);
      default -> keepingCondition(Value.of(term, x.unit(), traits), x);
    };
  }

  private static Value keepingCondition(Value result, Value operand) {
    return operand.isCondition() ? result.as(Value.Form.CONDITION) : result;
  }
}
