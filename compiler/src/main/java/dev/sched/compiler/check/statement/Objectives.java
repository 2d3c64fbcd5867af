package dev.sched.compiler.check.statement;

import dev.sched.compiler.check.expression.Arithmetic;
import dev.sched.compiler.check.expression.Builtins;
import dev.sched.compiler.check.expression.Conversions;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Operations;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.expression.UnitResolver;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Output;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Annotation;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import java.util.ArrayList;
import java.util.List;

/** {@code minimize} and {@code maximize}, with the penalties of soft limits. */
public final class Objectives {
  private Objectives() {}

  /** The objective as it is written, without penalties. */
  public static Value stated(Decl.Objective objective, Scope scope) {
    Annotation annotation = objective.head() == null ? null : objective.head().unit();
    Unit unit = UnitResolver.in(scope).stated(annotation, scope);
    Expr expr = objective.value();
    Value value = Operations.finite(Expressions.value(expr, scope), scope);
    if (value.traits().timed()) {
      Diagnostic message =
          Diagnostic.error(
              "objective-varies",
              expr.span(),
              "the objective must be one number, but "
                  + Wording.quote(expr.span())
                  + " has a value in every step");
      String add =
          unit != null && annotation != null && unit.sameDimension(value.unit())
              ? "sum"
              : "integral";
      return scope.report(
          message
              .withHelp(
                  "add it up over time with `"
                      + add
                      + "(...)`, or take `mean`, `max` or `last` of it")
              .withReplacement(add + "(" + expr.span().text() + ")"));
    }
    return annotation == null ? value.named() : Conversions.stated(value, unit, scope);
  }

  public static Value withPenalties(Decl.Objective objective, Scope scope) {
    Value stated = stated(objective, scope);
    List<Output.Penalty> penalties = scope.output().penalties;
    if (stated.isBad() || penalties.isEmpty()) {
      return stated;
    }
    List<Value> terms = new ArrayList<>(List.of(stated));
    for (Output.Penalty penalty : penalties) {
      Value cost = cost(penalty, stated.unit());
      terms.add(objective.maximize() ? Arithmetic.negate(cost, cost.span(), scope) : cost);
    }
    return Arithmetic.add(terms, stated.span(), scope);
  }

  private static Value cost(Output.Penalty penalty, Unit unit) {
    Scope scope = penalty.scope();
    Span span = penalty.violation().span();
    if (penalty.price().fitsAnyUnit()) {
      return penalty.price();
    }
    Value product = Arithmetic.times(penalty.price(), penalty.violation(), span, scope);
    if (product.isBad()) {
      return product;
    }
    if (product.unit().sameDimension(unit)) {
      return Conversions.to(
          product.traits().timed()
              ? Builtins.aggregate(Term.Aggregate.Kind.SUM, product, span, scope)
              : product,
          unit,
          scope);
    }
    if (product.unit().times(Unit.HOUR).sameDimension(unit) && !Timeline.in(scope).isStatic()) {
      return Conversions.to(
          Builtins.aggregate(Term.Aggregate.Kind.INTEGRAL, product, span, scope), unit, scope);
    }
    Unit each = unit.over(penalty.violation().unit());
    return scope.error(
        "unit-mismatch",
        penalty.price().span(),
        "this penalty is "
            + Wording.unit(penalty.price().unit())
            + ", but the objective is "
            + Wording.unit(unit)
            + " and the violation "
            + Wording.unit(penalty.violation().unit()),
        "make it "
            + (Timeline.in(scope).isStatic()
                ? ""
                : Wording.unit(each.over(Unit.HOUR)) + " to pay by time, or ")
            + Wording.unit(each)
            + " to pay for each violation");
  }
}
