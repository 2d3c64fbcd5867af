package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Name;
import dev.sched.grammar.tree.Op;
import java.util.ArrayList;
import java.util.List;

/** Conditions: values that are 1 or 0. */
public final class Conditions {
  private Conditions() {}

  public static Value check(Expr expr, Scope scope) {
    return require(Expressions.value(expr, scope), scope);
  }

  static Value require(Value value, Scope scope) {
    if (value.isBad() || value.isCondition()) {
      return value;
    }
    return scope.error(
        "not-a-condition",
        value.span(),
        Wording.quote(value.span()) + " is a number, but a condition is needed",
        value.traits().within(Traits.Level.DATA)
            ? "compare it with something, as in `x > 0`"
            : "a condition is a `binary`, a test such as `plant is on`, or a comparison of data");
  }

  public static Value join(Operator operator, List<Value> operands, Span span, Scope scope) {
    List<Value> conditions = operands.stream().map(operand -> require(operand, scope)).toList();
    return Operations.balanced(
        conditions, (left, right) -> apply(operator, List.of(left, right), span, scope));
  }

  static Value not(Value operand, Span span, Scope scope) {
    return apply(Operator.NOT, List.of(require(operand, scope)), span, scope);
  }

  private static Value apply(Operator operator, List<Value> operands, Span span, Scope scope) {
    return Operations.apply(operator, operands, Unit.PLAIN, span, scope).as(Value.Form.CONDITION);
  }

  static Value comparison(Expr.Comparison expr, Scope scope) {
    List<Value> operands =
        Expressions.operands(expr.first(), expr.links(), part -> Expressions.value(part, scope));
    return compare(operands, expr.links().stream().map(Expr.Link::op).toList(), expr.span(), scope);
  }

  static Value inRange(Expr.In expr, Scope scope) {
    Value value = Expressions.value(expr.value(), scope);
    Bounds range = Bounds.written(expr.range(), scope);
    return compare(
        List.of(range.lower(), value, range.upper()),
        List.of(Op.AT_MOST, Op.AT_MOST),
        expr.span(),
        scope);
  }

  public static Value compare(List<Value> operands, List<Op> ops, Span span, Scope scope) {
    List<Value> values = Conversions.alike(operands, scope);
    Traits traits = Traits.of(values);
    if (traits.level() == Traits.Level.DECISION) {
      Value decision =
          values.stream()
              .filter(value -> !value.traits().within(Traits.Level.DATA))
              .findFirst()
              .orElseThrow();
      return scope.error(
          "compares-decision",
          span,
          "only data can be compared here, but "
              + Wording.quote(decision.span())
              + " depends on a decision",
          decision.isCondition()
              ? "it is a condition already: use it alone, or with `not`"
              : "declare a `binary b`, tie it to the comparison with `require when b: ...` and `require when not b: ...`, and use `b` here");
    }
    List<Value> links = new ArrayList<>();
    for (int i = 0; i < ops.size(); i++) {
      links.add(link(values.get(i), ops.get(i), values.get(i + 1), span, scope));
    }
    return join(Operator.AND, links, span, scope);
  }

  private static Value link(Value left, Op op, Value right, Span span, Scope scope) {
    if (left.isInfinite() != right.isInfinite() && !left.isBad() && !right.isBad()) {
      // Against inf, every finite value compares alike.
      Value zero = Value.bare(0, span);
      return finiteLink(
          left.isInfinite() ? left : zero, op, right.isInfinite() ? right : zero, span, scope);
    }
    return finiteLink(left, op, right, span, scope);
  }

  private static Value finiteLink(Value left, Op op, Value right, Span span, Scope scope) {
    return switch (op) {
      case LESS -> apply(Operator.LESS, List.of(left, right), span, scope);
      case GREATER -> apply(Operator.LESS, List.of(right, left), span, scope);
      case AT_MOST -> apply(Operator.LESS_OR_EQUAL, List.of(left, right), span, scope);
      case AT_LEAST -> apply(Operator.LESS_OR_EQUAL, List.of(right, left), span, scope);
      case UNEQUAL -> not(apply(Operator.EQUAL, List.of(left, right), span, scope), span, scope);
      default -> apply(Operator.EQUAL, List.of(left, right), span, scope);
    };
  }

  static Value inMode(Expr.InMode expr, Scope scope) {
    Meaning subject = Expressions.meaning(expr.subject(), scope);
    if (!(subject instanceof Meaning.Modes modes)) {
      return Expressions.wrongKind(subject, expr.subject().span(), "a modes block", scope);
    }
    int mode = mode(modes, expr.mode(), scope);
    return mode < 0 ? Value.BAD : active(modes, mode, expr.enters(), expr.span());
  }

  public static Value active(Meaning.Modes modes, int mode, boolean entering, Span span) {
    return Value.of(
            new Term.InMode(modes.name(), mode, entering, span), Unit.PLAIN, Traits.DECISION)
        .as(Value.Form.CONDITION);
  }

  /** The index of a mode, or -1 after an error. */
  public static int mode(Meaning.Modes modes, Name name, Scope scope) {
    for (int i = 0; i < modes.modes().size(); i++) {
      if (modes.modes().get(i).name().equals(name.text())) {
        scope.run().index.refer(name.span(), modes.modes().get(i));
        return i;
      }
    }
    if (modes.complete() && !name.text().isEmpty()) {
      Diagnostic message =
          Diagnostic.error(
              "unknown-mode",
              name.span(),
              "`" + modes.name() + "` has no mode `" + name.text() + "`");
      scope.report(
          Wording.choose(message, name.text(), modes.modes().stream().map(Symbol::name).toList()));
    }
    return -1;
  }
}
