package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Builds the terms of operators, and works out those of constants. */
public final class Operations {
  private Operations() {}

  /** Applies an operator to operands that are in the right units. */
  static Value apply(Operator operator, List<Value> operands, Unit unit, Span span, Scope scope) {
    Traits traits = Traits.of(operands);
    if (traits.level() == Traits.Level.BAD) {
      return Value.BAD;
    }
    List<Term> terms = new ArrayList<>(operands.size());
    for (Value operand : operands) {
      terms.add(operand.term());
    }
    Value result = Value.of(new Term.Apply(operator, List.copyOf(terms), span), unit, traits);
    if (traits.level() == Traits.Level.CONSTANT) {
      return fold(operator, operands, result, scope);
    }
    return allFinite(operands, scope) ? result : Value.BAD;
  }

  /** Whether none of the values is inf; it is an error if one is. */
  static boolean allFinite(List<Value> values, Scope scope) {
    for (Value value : values) {
      if (finite(value, scope).isBad()) {
        return false;
      }
    }
    return true;
  }

  public static Value finite(Value value, Scope scope) {
    if (!value.isInfinite()) {
      return value;
    }
    return scope.isDead()
        ? Value.BAD
        : scope.error(
            "infinite-value",
            value.span(),
            Wording.quote(value.span()) + " is infinite, which only a bound may be");
  }

  private static Value fold(Operator operator, List<Value> operands, Value symbolic, Scope scope) {
    double[] numbers = new double[operands.size()];
    boolean literal = true;
    boolean infinite = false;
    boolean bare = symbolic.unit().isPlain();
    for (int i = 0; i < numbers.length; i++) {
      Value operand = operands.get(i);
      if (!operand.isKnown()) {
        return bare && operands.stream().allMatch(Value::isBare)
            ? symbolic.as(Value.Form.BARE)
            : symbolic;
      }
      numbers[i] = operand.number();
      literal &= operand.term() instanceof Term.Constant;
      infinite |= operand.isInfinite();
      bare &= operand.isBare();
    }
    Span span = symbolic.span();
    double number = operator.apply(numbers);
    if (Double.isNaN(number)) {
      return undefined(span, "has no finite value", scope);
    }
    if (infinite) {
      operands.forEach(scope.output()::fold);
    }
    Term term = literal || infinite ? new Term.Constant(number, span) : symbolic.term();
    return new Value(
        term,
        symbolic.unit(),
        Traits.CONSTANT,
        number,
        bare ? Value.Form.BARE : Value.Form.NUMBER,
        span);
  }

  static Value undefined(Span span, String why, Scope scope) {
    return scope.isDead()
        ? Value.BAD
        : scope.error("undefined-value", span, Wording.quote(span) + " " + why);
  }

  /** Joins values two at a time into a tree of logarithmic depth. */
  static Value balanced(List<Value> values, BiFunction<Value, Value, Value> join) {
    if (values.size() == 1) {
      return values.get(0);
    }
    int half = (values.size() + 1) / 2;
    return join.apply(
        balanced(values.subList(0, half), join),
        balanced(values.subList(half, values.size()), join));
  }
}
