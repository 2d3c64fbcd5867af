package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Sums, products and powers, with their units. */
public final class Arithmetic {
  /** Longer products are regrouped, so that they make no deep tree. */
  private static final int LONGEST_RUN = 32;

  private Arithmetic() {}

  /** A sum or a product as written, of operands that have been checked. */
  static Value chain(Expr.Chain chain, List<Value> operands, Scope scope) {
    Op first = chain.links().get(0).op();
    return first == Op.PLUS || first == Op.MINUS
        ? sum(chain, operands, scope)
        : product(chain, operands, scope);
  }

  private static Value sum(Expr.Chain chain, List<Value> operands, Scope scope) {
    List<Value> terms = new ArrayList<>(Conversions.alike(operands, scope));
    if (terms.size() == 2 && chain.links().get(0).op() == Op.MINUS) {
      return Operations.apply(Operator.SUBTRACT, terms, terms.get(0).unit(), chain.span(), scope);
    }
    for (int i = 1; i < terms.size(); i++) {
      if (chain.links().get(i - 1).op() == Op.MINUS) {
        terms.set(i, negate(terms.get(i), terms.get(i).span(), scope));
      }
    }
    return Operations.apply(Operator.ADD, terms, terms.get(0).unit(), chain.span(), scope);
  }

  public static Value add(List<Value> values, Span span, Scope scope) {
    if (values.size() < 2) {
      return values.isEmpty() ? Value.bare(0, span) : values.get(0);
    }
    List<Value> terms = Conversions.alike(values, scope);
    return Operations.apply(Operator.ADD, terms, terms.get(0).unit(), span, scope);
  }

  public static Value subtract(Value left, Value right, Span span, Scope scope) {
    List<Value> terms = Conversions.alike(List.of(left, right), scope);
    return Operations.apply(Operator.SUBTRACT, terms, terms.get(0).unit(), span, scope);
  }

  public static Value negate(Value value, Span span, Scope scope) {
    return Operations.apply(Operator.NEGATE, List.of(value), value.unit(), span, scope);
  }

  /** The least or the greatest of one value or more. */
  public static Value extreme(Operator operator, List<Value> values, Span span, Scope scope) {
    double neutral = operator == Operator.MIN ? Double.POSITIVE_INFINITY : Double.NEGATIVE_INFINITY;
    List<Value> all = Conversions.alike(values, scope);
    List<Value> kept = all.stream().filter(value -> value.number() != neutral).toList();
    if (kept.size() < 2) {
      return kept.isEmpty() ? all.get(0) : kept.get(0);
    }
    Value result = Operations.apply(operator, kept, kept.get(0).unit(), span, scope);
    return kept.stream().allMatch(Value::isCondition) ? result.as(Value.Form.CONDITION) : result;
  }

  private static Value product(Expr.Chain chain, List<Value> operands, Scope scope) {
    if (operands.size() <= LONGEST_RUN) {
      Value result = operands.get(0);
      for (int i = 1; i < operands.size(); i++) {
        Expr.Link link = chain.links().get(i - 1);
        Span span = chain.span().to(link.operand().span());
        result =
            link.op() == Op.TIMES
                ? times(result, operands.get(i), span, scope)
                : over(result, operands.get(i), span, scope);
      }
      return result;
    }
    List<Value> factors = new ArrayList<>(operands);
    for (int i = 1; i < factors.size(); i++) {
      if (chain.links().get(i - 1).op() == Op.DIVIDE) {
        factors.set(i, over(Value.bare(1, chain.span()), factors.get(i), chain.span(), scope));
      }
    }
    return Operations.balanced(factors, (left, right) -> times(left, right, chain.span(), scope));
  }

  public static Value times(Value left, Value right, Span span, Scope scope) {
    Value product =
        Operations.apply(
            Operator.MULTIPLY,
            List.of(left, right),
            UnitResolver.in(scope).times(left.unit(), right.unit()),
            span,
            scope);
    if (!product.isConstant() && (isBareZero(left) || isBareZero(right))) {
      return product.as(Value.Form.NOTHING);
    }
    return left.unit().isPlain() || right.unit().isPlain() ? product : simplified(product, scope);
  }

  private static boolean isBareZero(Value value) {
    return value.fitsAnyUnit() && !value.isInfinite();
  }

  static Value over(Value left, Value right, Span span, Scope scope) {
    if (right.number() == 0 && !left.isBad()) {
      return Operations.undefined(span, "divides by zero", scope);
    }
    Value quotient =
        Operations.apply(
            Operator.DIVIDE,
            List.of(left, right),
            UnitResolver.in(scope).over(left.unit(), right.unit()),
            span,
            scope);
    return right.unit().isPlain() ? quotient : simplified(quotient, scope);
  }

  /** The value without the symbols of its unit that cancel. */
  static Value simplified(Value value, Scope scope) {
    if (value.isBad() || !UnitResolver.isModest(value.unit(), value.span(), scope)) {
      return Value.BAD;
    }
    return Conversions.to(value, UnitResolver.in(scope).simplify(value.unit()), scope);
  }

  static Value power(Value base, Value exponent, Span span, Scope scope) {
    Value plain = Conversions.plain(exponent, scope);
    if (base.isBad() || plain.isBad()) {
      return Value.BAD;
    }
    if (base.unit().isDimensionless()) {
      return Operations.apply(
          Operator.POWER, List.of(Conversions.plain(base, scope), plain), Unit.PLAIN, span, scope);
    }
    Value known = Constants.known(plain, "the exponent of a quantity with a unit", scope);
    return known.isBad() ? known : raise(Operator.POWER, base, known, span, scope);
  }

  static Value sqrt(Value value, Span span, Scope scope) {
    Value base = value.unit().isDimensionless() ? Conversions.plain(value, scope) : value;
    return raise(Operator.SQRT, base, Value.bare(0.5, span), span, scope);
  }

  private static Value raise(
      Operator operator, Value value, Value exponent, Span span, Scope scope) {
    Value base = value;
    if (base.unit().fractionalPower(exponent.number()).isEmpty()) {
      base = Conversions.to(base, base.unit().base(), scope);
    }
    Optional<Unit> unit = base.unit().fractionalPower(exponent.number());
    if (unit.isEmpty()) {
      return scope.error(
          "unit-power",
          span,
          value.unit().text()
              + " to the power of "
              + Wording.number(exponent.number())
              + " is no unit",
          "take the number that it measures first: `(x as " + value.unit().text() + ")`");
    }
    if (!UnitResolver.isModest(unit.get(), span, scope)) {
      return Value.BAD;
    }
    return Operations.apply(
        operator,
        operator == Operator.SQRT ? List.of(base) : List.of(base, exponent),
        unit.get(),
        span,
        scope);
  }
}
