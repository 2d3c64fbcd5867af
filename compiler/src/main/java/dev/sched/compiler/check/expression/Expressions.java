package dev.sched.compiler.check.expression;

import dev.sched.compiler.check.index.Symbol;
import dev.sched.compiler.check.message.Wording;
import dev.sched.compiler.check.scope.Entity;
import dev.sched.compiler.check.scope.Meaning;
import dev.sched.compiler.check.scope.Scope;
import dev.sched.compiler.check.scope.Value;
import dev.sched.compiler.model.Operator;
import dev.sched.compiler.unit.Unit;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Op;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks an expression by handing it to the rules of its form. */
public final class Expressions {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]+)}");

  private Expressions() {}

  /** Checks an expression that must be a number or a signal. */
  public static Value value(Expr expr, Scope scope) {
    return asValue(meaning(expr, scope), expr.span(), scope);
  }

  /** Checks an expression of a declaration that states a unit; null is a unit that had an error. */
  public static Value stated(Expr expr, @Nullable Unit unit, Scope scope) {
    Expr inner = ungrouped(expr);
    Function<Expr, Value> operand =
        part -> isBranch(ungrouped(part)) ? stated(part, unit, scope) : value(part, scope);
    Value value;
    if (isBranch(inner)) {
      value = Branches.check(inner, (arm, within) -> stated(arm, unit, within), scope);
    } else if (inner instanceof Expr.Chain chain && isSum(chain)) {
      value = Arithmetic.chain(chain, operands(chain.first(), chain.links(), operand), scope);
    } else {
      value = value(expr, scope);
    }
    return Conversions.stated(value.at(expr.span()), unit, scope);
  }

  /** A value or a list, in a declaration that states a unit. */
  public static Meaning statedItems(Expr expr, @Nullable Unit unit, Scope scope) {
    Expr inner = ungrouped(expr);
    if (isBranch(inner) || inner instanceof Expr.Chain) {
      return stated(expr, unit, scope);
    }
    return inUnit(meaning(expr, scope), expr.span(), unit, scope);
  }

  /** A value or each item of a list in the unit, with one message at most. */
  public static Meaning inUnit(Meaning meaning, Span span, @Nullable Unit unit, Scope scope) {
    AtomicBoolean failed = new AtomicBoolean();
    return mapValues(
        meaning,
        span,
        value -> {
          Value converted = failed.get() ? Value.BAD : Conversions.stated(value, unit, scope);
          failed.set(converted.isBad());
          return converted;
        },
        scope);
  }

  private static boolean isBranch(Expr expr) {
    return expr instanceof Expr.If || expr instanceof Expr.Match;
  }

  private static boolean isSum(Expr.Chain chain) {
    return chain.links().get(0).op() == Op.PLUS || chain.links().get(0).op() == Op.MINUS;
  }

  public static Expr ungrouped(Expr expr) {
    Expr inner = expr;
    while (inner instanceof Expr.Group group) {
      inner = group.inner();
    }
    return inner;
  }

  public static List<Value> operands(
      Expr first, List<Expr.Link> links, Function<Expr, Value> check) {
    List<Value> values = new ArrayList<>(links.size() + 1);
    values.add(check.apply(first));
    for (Expr.Link link : links) {
      values.add(check.apply(link.operand()));
    }
    return values;
  }

  public static Meaning meaning(Expr expr, Scope scope) {
    scope.run().countExpressions(1, expr.span());
    scope.run().stack.enter();
    Meaning meaning = dispatch(expr, scope);
    scope.run().stack.leave();
    return meaning instanceof Value value ? value.at(expr.span()) : meaning;
  }

  private static Meaning dispatch(Expr expr, Scope scope) {
    if (expr instanceof Expr.Literal literal) {
      return Value.bare(literal.value(), expr.span());
    } else if (expr instanceof Expr.Reference reference) {
      return Names.reference(reference.name(), scope);
    } else if (expr instanceof Expr.Chain chain) {
      List<Value> operands = operands(chain.first(), chain.links(), part -> value(part, scope));
      Op op = chain.links().get(0).op();
      return op == Op.AND || op == Op.OR
          ? Conditions.join(op == Op.AND ? Operator.AND : Operator.OR, operands, expr.span(), scope)
          : Arithmetic.chain(chain, operands, scope);
    } else if (expr instanceof Expr.Quantity quantity) {
      return quantity(
          meaning(quantity.value(), scope),
          UnitResolver.in(scope).resolve(quantity.unit(), scope),
          expr.span(),
          scope);
    } else if (expr instanceof Expr.Group group) {
      return meaning(group.inner(), scope);
    } else if (expr instanceof Expr.Member member) {
      return Names.member(member, scope);
    } else if (expr instanceof Expr.Index index) {
      return Names.element(index, scope);
    } else if (expr instanceof Expr.Call call) {
      return Calls.check(call, scope);
    } else if (expr instanceof Expr.Unary unary) {
      return unary(unary, scope);
    } else if (expr instanceof Expr.Power power) {
      return Arithmetic.power(
          value(power.base(), scope), value(power.exponent(), scope), expr.span(), scope);
    } else if (expr instanceof Expr.As as) {
      Value value = value(as.value(), scope);
      Unit unit = UnitResolver.in(scope).resolve(as.unit(), scope);
      return unit == null ? Value.BAD : Conversions.to(value, unit, scope).labelled(Unit.PLAIN);
    } else if (isBranch(expr)) {
      return Branches.check(expr, Expressions::value, scope);
    } else if (expr instanceof Expr.Comparison comparison) {
      return Conditions.comparison(comparison, scope);
    } else if (expr instanceof Expr.In in) {
      return Conditions.inRange(in, scope);
    } else if (expr instanceof Expr.InMode inMode) {
      return Conditions.inMode(inMode, scope);
    }
    return compound(expr, scope);
  }

  private static Meaning compound(Expr expr, Scope scope) {
    if (expr instanceof Expr.ListOf list) {
      return items(list.items(), expr.span(), scope);
    } else if (expr instanceof Expr.Tuple tuple) {
      return items(tuple.items(), expr.span(), scope);
    } else if (expr instanceof Expr.Text text) {
      return text(text, scope);
    } else if (expr instanceof Expr.Piecewise curve) {
      return Curves.piecewise(curve, scope);
    } else if (expr instanceof Expr.Approximation curve) {
      return Curves.approximation(curve, scope);
    } else if (expr instanceof Expr.Repeat repeat) {
      meaning(repeat.values(), scope);
      return scope.error(
          "out-of-place",
          expr.span(),
          "`repeat` belongs in a `series`",
          "declare `series name : unit = repeat [...]`");
    } else if (expr instanceof Expr.Generator) {
      return scope.error(
          "out-of-place", expr.span(), "`for` in an expression belongs in `sum`, `min` or `max`");
    }
    return Value.BAD;
  }

  private static Meaning items(List<Expr> items, Span span, Scope scope) {
    return new Meaning.Items(items.stream().map(item -> meaning(item, scope)).toList(), span);
  }

  /** A string, in which {@code {i}} stands for the index i. */
  private static Meaning text(Expr.Text text, Scope scope) {
    Span span = text.span();
    String filled =
        PLACEHOLDER
            .matcher(text.value())
            .replaceAll(
                found -> {
                  Entity index = scope.find(found.group(1));
                  if (index == null
                      || index.symbol().kind() != Symbol.Kind.INDEX
                      || !(index.meaning(span, scope) instanceof Value value)) {
                    return Matcher.quoteReplacement(found.group());
                  }
                  int start = span.start() + 1 + found.start(1);
                  if (span.source().text().startsWith(found.group(1) + "}", start)) {
                    scope
                        .run()
                        .index
                        .refer(
                            new Span(span.source(), start, start + found.group(1).length()),
                            index.symbol());
                  }
                  return Long.toString((long) value.number());
                });
    return new Meaning.Text(filled, span);
  }

  private static Value unary(Expr.Unary unary, Scope scope) {
    Value operand = value(unary.operand(), scope);
    return switch (unary.op()) {
      case MINUS -> Arithmetic.negate(operand, unary.span(), scope);
      case NOT -> Conditions.not(operand, unary.span(), scope);
      default -> operand;
    };
  }

  /** Gives a unit to the plain numbers of a value or a list, and converts the others to it. */
  private static Meaning quantity(Meaning meaning, @Nullable Unit unit, Span span, Scope scope) {
    if (unit == null) {
      return Value.BAD;
    }
    return mapValues(
        meaning,
        span,
        value ->
            value.unit().isPlain()
                ? value.labelled(unit).at(span)
                : Conversions.to(value, unit, scope),
        scope);
  }

  /** Applies a rule to a value, or to each value of a list or matrix. */
  public static Meaning mapValues(
      Meaning meaning, Span span, UnaryOperator<Value> rule, Scope scope) {
    if (meaning instanceof Meaning.Items list) {
      scope.run().countExpressions(list.items().size(), span);
      return new Meaning.Items(
          scope
              .run()
              .stack
              .call(
                  () ->
                      list.items().stream()
                          .map(item -> mapValues(item, Constants.spanOf(item, span), rule, scope))
                          .toList()),
          list.span());
    }
    return rule.apply(asValue(meaning, span, scope));
  }

  public static Value asValue(Meaning meaning, Span span, Scope scope) {
    return meaning instanceof Value value ? value : wrongKind(meaning, span, "a number", scope);
  }

  public static Value wrongKind(Meaning meaning, Span span, String wanted, Scope scope) {
    if (Meaning.isBad(meaning)) {
      return Value.BAD;
    }
    String text = span.end() - span.start() < 40 ? span.text() : "x";
    String kind = "a number";
    String help = null;
    if (meaning instanceof Meaning.Items) {
      kind = "a list";
      help = "pick an item with `[1]`; values over time belong in a `series`";
    } else if (meaning instanceof Meaning.Array) {
      kind = "an array";
      help =
          "pick an element, as in `"
              + text
              + "[1]`, or add them up with `sum("
              + text
              + "[i] for i in 1..n)`";
    } else if (meaning instanceof Meaning.Part part) {
      kind = "a part";
      help = "pick a member with `.`: it has " + Wording.list(part.members().ownNames());
    } else if (meaning instanceof Meaning.Component) {
      kind = "a component";
      help = "make a part of it: `part name = " + text + "(...)`";
    } else if (meaning instanceof Meaning.Modes) {
      kind = "a modes block";
      help = "ask for a mode with `" + text + " is ...`, or use `match " + text + " { ... }`";
    } else if (meaning instanceof Meaning.Fn) {
      kind = "a function";
      help = "call it with arguments in `( )`";
    } else if (meaning instanceof Meaning.Text) {
      kind = "a text";
    }
    Diagnostic message =
        Diagnostic.error(
            "wrong-kind",
            span,
            Wording.quote(span) + " is " + kind + ", but " + wanted + " is needed");
    return scope.report(
        help == null || !wanted.equals("a number") ? message : message.withHelp(help));
  }
}
