package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Expr;
import dev.sched.runtime.graph.Curve;
import java.util.List;

/** {@code piecewise} functions. */
final class Curves {
  private Curves() {}

  static Meaning piecewise(Expr.Piecewise expr, Scope scope) {
    Span span = expr.points().span();
    List<Meaning> points =
        Constants.items(Expressions.meaning(expr.points(), scope), span, "a curve", scope);
    if (points == null) {
      return Value.BAD;
    }
    double[] xs = new double[points.size()];
    double[] ys = new double[points.size()];
    boolean valid = true;
    for (int i = 0; i < xs.length; i++) {
      Span where = Constants.spanOf(points.get(i), span);
      double[] point = Constants.vector(points.get(i), where, "a curve's point", scope);
      if (point == null) {
        valid = false;
      } else if (point.length != 2) {
        valid = false;
        scope.error("wrong-shape", where, "a curve's point is a pair `(x, y)`");
      } else if (valid && i > 0 && point[0] <= xs[i - 1]) {
        valid = false;
        scope.error(
            "curve-order",
            where,
            "a curve's points must rise in x, but "
                + Wording.number(point[0])
                + " follows "
                + Wording.number(xs[i - 1]),
            point[0] == xs[i - 1]
                ? "a curve cannot jump; model a jump with a `binary`"
                : "sort the points by x");
      } else {
        xs[i] = point[0];
        ys[i] = point[1];
      }
    }
    if (valid && xs.length < 2) {
      return scope.error("wrong-shape", span, "a curve needs two points or more");
    }
    if (!valid) {
      return Value.BAD;
    }
    Curve curve = new Curve(xs, ys);
    return (Meaning.Fn)
        (arguments, call, caller) ->
            onCurve(curve, argument(arguments, curve.lower(), curve.upper(), call, caller), call);
  }

  private static Value argument(
      List<Meaning> arguments, double lower, double upper, Span call, Scope scope) {
    if (!Calls.takes("a curve", 1, arguments, call, scope)) {
      return Value.BAD;
    }
    Value x = Conversions.plain(Expressions.asValue(arguments.get(0), call, scope), scope);
    double slack = 1e-12 * (upper - lower);
    if (x.number() < lower - slack || x.number() > upper + slack) {
      return Operations.undefined(
          call,
          "is undefined: the curve runs from "
              + Wording.number(lower)
              + " to "
              + Wording.number(upper),
          scope);
    }
    return x;
  }

  private static Value onCurve(Curve curve, Value x, Span call) {
    if (!x.isKnown()) {
      return Value.of(new Term.Piecewise(curve, x.term(), call), Unit.PLAIN, x.traits());
    }
    Value y = Value.constant(curve.value(x.number()), Unit.PLAIN, call);
    return x.term() instanceof Term.Constant
        ? y
        : y.withTerm(new Term.Piecewise(curve, x.term(), call));
  }

  static Meaning approximation(Expr.Approximation expr, Scope scope) {
    Span span = expr.function().span();
    Meaning smooth = Expressions.meaning(expr.function(), scope);
    Bounds range = Bounds.written(expr.range(), scope);
    double lower = Constants.number(range.lower(), "the end of a curve", scope);
    double upper = Constants.number(range.upper(), "the end of a curve", scope);
    double tolerance =
        Constants.between(expr.tolerance(), 1e-12, Double.MAX_VALUE, "a tolerance", scope);
    if (!(smooth instanceof Meaning.Fn function)) {
      return Expressions.wrongKind(smooth, span, "a function", scope);
    }
    if (lower >= upper) {
      return scope.error(
          "empty-range",
          expr.range().span(),
          "a curve's range must have some width",
          "the lower end comes first");
    }
    Value probe = plainResult(function, Value.constant(Double.NaN, Unit.PLAIN, span), span, scope);
    if (Constants.within(probe, Traits.Level.CONSTANT, "apart from its argument, a curve", scope)
            .isBad()
        || Double.isNaN(lower + upper + tolerance)) {
      return Value.BAD;
    }
    Value body =
        plainResult(
            function, Value.of(new Term.Argument(span), Unit.PLAIN, Traits.DECISION), span, scope);
    return (Meaning.Fn)
        (arguments, call, caller) -> {
          Value x = argument(arguments, lower, upper, call, caller);
          if (x.isConstant() || x.isBad() || body.isBad()) {
            return body.isBad() ? body : plainResult(function, x, call, caller);
          }
          return Value.of(
              new Term.Approximation(body.term(), x.term(), lower, upper, tolerance, call),
              Unit.PLAIN,
              x.traits());
        };
  }

  private static Value plainResult(Meaning.Fn function, Value x, Span span, Scope scope) {
    return Conversions.plain(
        Expressions.asValue(function.call(List.of(x), span, scope), span, scope).at(span), scope);
  }
}
