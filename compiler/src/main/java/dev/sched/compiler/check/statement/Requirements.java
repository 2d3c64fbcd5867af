package dev.sched.compiler.check.statement;

import dev.sched.compiler.check.expression.Arithmetic;
import dev.sched.compiler.check.expression.Bounds;
import dev.sched.compiler.check.expression.Conditions;
import dev.sched.compiler.check.expression.Constants;
import dev.sched.compiler.check.expression.Conversions;
import dev.sched.compiler.check.expression.Expressions;
import dev.sched.compiler.check.expression.Loops;
import dev.sched.compiler.check.expression.Operations;
import dev.sched.compiler.check.expression.Timeline;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Output;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Traits;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.model.Period;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Decl;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Op;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** {@code require}, hard and soft. */
public final class Requirements {
  /** A value between limits, all in its unit; an equation has one value as both limits. */
  private record Row(@Nullable Value lower, Value value, @Nullable Value upper, Span span) {}

  private final Scope scope;
  private final List<Row> rows = new ArrayList<>();
  private Traits traits = Traits.CONSTANT;

  private Requirements(Scope scope) {
    this.scope = scope;
  }

  /** Checks a requirement, or a {@code for} over more of them. */
  public static void statement(
      Decl statement, List<Value> modes, boolean takesDerivatives, Scope scope) {
    if (statement instanceof Decl.Require require) {
      check(require, modes, scope);
    } else if (statement instanceof Decl.For loop) {
      Loops.each(
          loop.binders(),
          loop.span(),
          scope,
          pass -> {
            Scope inner = pass.scope().indexed(Loops.suffix(pass.indices()));
            loop.body().forEach(each -> statement(each, modes, takesDerivatives, inner));
          });
    } else if (statement instanceof Decl.Broken broken) {
      scope.run().broken.add(broken.keyword());
    } else if (!(statement instanceof Decl.Derivative && takesDerivatives)) {
      Span word = Wording.firstWord(statement);
      scope.error(
          "out-of-place",
          word,
          Wording.quote(word) + " cannot stand here: only requirements can",
          "to declare several things, give the name an index: `var x[i in 1..3]`");
    }
  }

  /** Adds a requirement, which holds in each of the modes if there are any, to the model. */
  public static Value check(Decl.Require require, List<Value> modes, Scope scope) {
    return check(require, modes, scope, scope.output()::require);
  }

  /** Hands on the rows of a hard requirement; of a soft one it returns the violation. */
  public static Value check(
      Decl.Require require, List<Value> modes, Scope outer, Consumer<Requirement> sink) {
    Period window =
        require.each() == null
            ? null
            : Timeline.in(outer).onGrid(require.each(), "`each`", false, outer);
    Scope scope = window == null ? outer : outer.within(window);
    Requirements read = new Requirements(scope);
    read.claim(require.condition());
    Value when = require.when() == null ? null : Conditions.check(require.when(), scope);
    Value price = require.penalty() == null ? null : price(require.penalty(), outer);
    Traits all = when == null ? read.traits : read.traits.join(when.traits());
    if (all.level() == Traits.Level.BAD || (price != null && price.isBad())) {
      scope.dropped(require.span());
      return Value.BAD;
    }
    if (window != null && require.each() != null && !all.windowed() && !scope.isTrial()) {
      return scope.error(
          "needs-aggregate",
          require.each().span(),
          "`each` sets the windows of aggregates, but this requirement has none",
          "write one in it, such as `integral(x)`; a `let` keeps its meaning over the whole horizon");
    }
    String name = require.name() == null ? null : scope.qualify(require.name().text());
    if (price != null) {
      List<Value> guards =
          new ArrayList<>(
              modes.isEmpty()
                  ? List.of()
                  : List.of(Conditions.join(Operator.OR, modes, require.span(), scope)));
      if (when != null) {
        guards.add(when);
      }
      return read.soften(require, name, price, guards);
    }
    if (when != null && when.isKnown()) {
      scope.output().fold(when);
      if (when.number() == 0) {
        return Value.BAD;
      }
      when = null;
    }
    for (Value mode : modes) {
      read.emit(
          name,
          when == null
              ? mode
              : Conditions.join(Operator.AND, List.of(mode, when), require.span(), scope),
          require.span(),
          sink);
    }
    if (modes.isEmpty()) {
      read.emit(name, when, require.span(), sink);
    }
    return Value.BAD;
  }

  private void emit(
      @Nullable String name, @Nullable Value guard, Span span, Consumer<Requirement> sink) {
    for (Row row : rows) {
      sink.accept(
          new Requirement(
              name,
              term(guard),
              term(row.lower()),
              row.value().term(),
              term(row.upper()),
              row.value().unit(),
              span));
    }
  }

  private static @Nullable Term term(@Nullable Value value) {
    return value == null ? null : value.term();
  }

  private void claim(Expr written) {
    Expr expr = Expressions.ungrouped(written);
    if (expr instanceof Expr.Chain chain && chain.links().get(0).op() == Op.AND) {
      claim(chain.first());
      chain.links().forEach(link -> claim(link.operand()));
    } else if (expr instanceof Expr.In in) {
      Value value = Expressions.value(in.value(), scope);
      Bounds range = Bounds.written(in.range(), scope);
      row(range.lower(), value, range.upper(), expr.span());
    } else if (expr instanceof Expr.Comparison comparison) {
      comparison(comparison);
    } else {
      Value value = Expressions.value(expr, scope);
      holds(
          value.isBad() || value.isCondition()
              ? value
              : scope.error(
                  "not-a-condition",
                  expr.span(),
                  Wording.quote(expr.span()) + " is a number, so it cannot be required",
                  "compare it with `<=`, `>=`, `==` or `in [a, b]`"));
    }
  }

  private void holds(Value condition) {
    row(Value.bare(1, condition.span()), condition, null, condition.span());
  }

  private void comparison(Expr.Comparison expr) {
    List<Value> sides =
        Expressions.operands(expr.first(), expr.links(), part -> Expressions.value(part, scope));
    List<Op> ops = expr.links().stream().map(Expr.Link::op).toList();
    if (ops.size() == 2
        && ops.get(0) == ops.get(1)
        && (ops.get(0) == Op.AT_MOST || ops.get(0) == Op.AT_LEAST)
        && !sides.get(1).traits().within(Traits.Level.DATA)) {
      boolean rising = ops.get(0) == Op.AT_MOST;
      row(sides.get(rising ? 0 : 2), sides.get(1), sides.get(rising ? 2 : 0), expr.span());
      return;
    }
    for (int i = 0; i < ops.size(); i++) {
      pair(sides.get(i), expr.links().get(i), sides.get(i + 1), expr.span());
    }
  }

  private void pair(Value left, Expr.Link link, Value right, Span span) {
    Op op = link.op();
    if (op != Op.AT_MOST && op != Op.AT_LEAST && op != Op.EQUAL) {
      boolean ofData = left.traits().join(right.traits()).level() != Traits.Level.DECISION;
      holds(
          ofData
              ? Conditions.compare(List.of(left, right), List.of(op), span, scope)
              : scope.report(strict(link)));
      return;
    }
    boolean leftLeads =
        right.traits().within(left.traits().level())
            && (!left.isBare() || right.isBare())
            && !left.isInfinite();
    Value value = leftLeads ? left : right;
    Value limit = leftLeads ? right : left;
    if (op == Op.EQUAL) {
      Value equal = Operations.finite(Conversions.like(limit, value, scope), scope);
      row(equal, value, equal, span);
    } else if ((op == Op.AT_MOST) == leftLeads) {
      row(null, value, limit, span);
    } else {
      row(limit, value, null, span);
    }
  }

  private static Diagnostic strict(Expr.Link link) {
    Diagnostic message =
        Diagnostic.error(
            "strict-inequality",
            link.opSpan(),
            "a decision cannot be required with `" + link.op().symbol() + "`");
    if (link.op() == Op.UNEQUAL) {
      return message.withHelp(
          "choose a side with a `binary`, and require each side `when` it holds");
    }
    String mended = link.op().symbol() + "=";
    return message
        .withHelp(
            "an optimum lies on its limits; write `" + mended + "`, with a margin if you need one")
        .withReplacement(mended);
  }

  private void row(@Nullable Value lower, Value written, @Nullable Value upper, Span span) {
    Value value = written;
    for (Value limit : Arrays.asList(lower, upper)) {
      if (limit != null && value.fitsAnyUnit() && !limit.fitsAnyUnit()) {
        value = value.labelled(limit.unit());
      }
    }
    Value least = limit(lower, value, Double.NEGATIVE_INFINITY);
    Value most = limit(upper, value, Double.POSITIVE_INFINITY);
    traits = traits.join(value.traits());
    if (least != null || most != null) {
      traits = traits.join(Operations.finite(value, scope).traits());
      rows.add(new Row(least, value, most, span));
    }
  }

  private @Nullable Value limit(@Nullable Value written, Value value, double open) {
    if (written == null) {
      return null;
    }
    Value converted = Conversions.like(written, value, scope);
    if (converted.number() == open) {
      return null;
    }
    Value limit = Operations.finite(converted, scope);
    traits = traits.join(limit.traits());
    return limit;
  }

  private static Value price(Expr penalty, Scope scope) {
    Value price =
        Constants.within(
            Operations.finite(Expressions.value(penalty, scope), scope),
            Traits.Level.DATA,
            "a penalty",
            scope);
    return price.number() < 0
        ? scope.error(
            "out-of-range",
            penalty.span(),
            "a penalty cannot be negative",
            "it is a cost, under `maximize` too")
        : price;
  }

  private Value soften(
      Decl.Require require, @Nullable String name, Value price, List<Value> guards) {
    Span span = require.span();
    List<Value> misses = new ArrayList<>();
    for (Row row : rows) {
      List<Value> sides =
          new ArrayList<>(List.of(Value.constant(0, row.value().unit(), row.span())));
      if (row.lower() != null) {
        sides.add(Arithmetic.subtract(row.lower(), row.value(), row.span(), scope));
      }
      if (row.upper() != null) {
        sides.add(Arithmetic.subtract(row.value(), row.upper(), row.span(), scope));
      }
      misses.add(Arithmetic.extreme(Operator.MAX, sides, row.span(), scope));
    }
    Value violation = Arithmetic.add(misses, span, scope);
    if (!guards.isEmpty() && !rows.isEmpty()) {
      Value guard = Conditions.join(Operator.AND, guards, span, scope);
      Term term = new Term.If(guard.term(), violation.term(), new Term.Constant(0, span), span);
      violation =
          Value.of(
              term,
              violation.unit(),
              violation
                  .traits()
                  .join(guard.traits())
                  .join(new Traits(Traits.Level.DATA, false, false)));
    }
    if (violation.isBad() || rows.isEmpty()) {
      return violation;
    }
    Output output = scope.output();
    String stem = name != null ? name : scope.qualify("line" + span.line());
    String reported = stem + ".violation";
    for (int copy = 2; output.definitions.containsKey(reported); copy++) {
      reported = stem + "_" + copy + ".violation";
    }
    scope.run().countDefinition(span);
    output.define(
        new Definition.Let(
            new Definition.Head(
                reported, violation.unit(), require.name() == null ? span : require.name().span()),
            violation.term(),
            Definition.Let.Role.LET));
    Traits varies = violation.traits();
    Traits held =
        new Traits(varies.level(), varies.timed() || varies.windowed(), false)
            .join(new Traits(Traits.Level.DATA, false, false));
    Value named = Value.of(new Term.Ref(reported, span), violation.unit(), held);
    output.penalties.add(new Output.Penalty(price, named, scope.whole()));
    return named;
  }
}
