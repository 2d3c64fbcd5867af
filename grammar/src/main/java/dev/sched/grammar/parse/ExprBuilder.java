package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.PIECEWISE;
import static dev.sched.grammar.antlr.SchedParser.REPEAT;

import dev.sched.grammar.Span;
import dev.sched.grammar.antlr.SchedParser.ArgumentContext;
import dev.sched.grammar.antlr.SchedParser.ArgumentsContext;
import dev.sched.grammar.antlr.SchedParser.ArmContext;
import dev.sched.grammar.antlr.SchedParser.BinderContext;
import dev.sched.grammar.antlr.SchedParser.BindersContext;
import dev.sched.grammar.antlr.SchedParser.ChooseContext;
import dev.sched.grammar.antlr.SchedParser.ExprContext;
import dev.sched.grammar.antlr.SchedParser.ExprsContext;
import dev.sched.grammar.antlr.SchedParser.GroupContext;
import dev.sched.grammar.antlr.SchedParser.ListContext;
import dev.sched.grammar.antlr.SchedParser.NumberContext;
import dev.sched.grammar.antlr.SchedParser.OperandContext;
import dev.sched.grammar.antlr.SchedParser.ReferenceContext;
import dev.sched.grammar.antlr.SchedParser.SuffixContext;
import dev.sched.grammar.antlr.SchedParser.TextContext;
import dev.sched.grammar.tree.Binder;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Name;
import dev.sched.grammar.tree.UnitExpr;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** Builds expressions from ANTLR's parse tree. */
final class ExprBuilder {
  private final Problems problems;
  private int nesting;

  ExprBuilder(Problems problems) {
    this.problems = problems;
  }

  static Name name(TerminalNode node) {
    return Lexeme.of(node).name();
  }

  static List<Name> names(List<TerminalNode> nodes) {
    List<Name> names = new ArrayList<>();
    for (TerminalNode node : nodes) {
      names.add(name(node));
    }
    return List.copyOf(names);
  }

  static UnitExpr unit(TerminalNode node) {
    return Objects.requireNonNull(Lexeme.of(node).unit);
  }

  static Expr.Text text(TerminalNode node) {
    Lexeme string = Lexeme.of(node);
    return new Expr.Text(string.word.substring(1, string.word.length() - 1), string.span);
  }

  void deeper(Span span) {
    if (++nesting > Problems.MAX_NESTING) {
      throw new Unreadable(Problems.tooDeep(span));
    }
  }

  void shallower(int levels) {
    nesting -= levels;
  }

  /** An expression that is no part of another; what cannot be built is reported, and missing. */
  Expr value(ExprContext context) {
    nesting = 0;
    try {
      return expr(context);
    } catch (Unreadable e) {
      problems.add(e.diagnostic);
      nesting = 0;
      return new Expr.Missing(Lexeme.span(context));
    }
  }

  @Nullable Expr optional(@Nullable ExprContext context) {
    return context == null ? null : value(context);
  }

  List<Expr> values(ExprsContext context) {
    List<Expr> values = new ArrayList<>();
    for (ExprContext item : context.expr()) {
      values.add(value(item));
    }
    return List.copyOf(values);
  }

  Expr expr(ExprContext context) {
    Expr value = new Precedence(this, context.run(0)).whole();
    Lexeme first = Lexeme.first(context);
    if (first.is(REPEAT)) {
      return new Expr.Repeat(value, Lexeme.span(context));
    }
    if (!first.is(PIECEWISE)) {
      return value;
    }
    Span span = Lexeme.span(context);
    if ((value instanceof Expr.In) != (context.WITHIN() != null)) {
      throw new Unreadable(
          span,
          "an approximation needs both a range and a tolerance",
          "for example: piecewise f in [0.2, 1] within 0.001");
    }
    if (value instanceof Expr.In in) {
      return new Expr.Approximation(
          in.value(), in.range(), new Precedence(this, context.run(1)).whole(), span);
    }
    return new Expr.Piecewise(value, span);
  }

  private List<Expr> exprs(List<ExprContext> contexts) {
    List<Expr> items = new ArrayList<>(contexts.size());
    for (ExprContext item : contexts) {
      items.add(expr(item));
    }
    return List.copyOf(items);
  }

  Expr operand(OperandContext context) {
    if (context instanceof NumberContext number) {
      return withUnit(literal(Lexeme.first(number)), number.UNIT());
    }
    if (context instanceof ReferenceContext reference) {
      return reference(reference);
    }
    if (context instanceof TextContext text) {
      return text(text.STRING());
    }
    Span span = Lexeme.span(context);
    deeper(Lexeme.first(context).span);
    Expr result;
    if (context instanceof GroupContext group) {
      List<Expr> items = exprs(group.exprs().expr());
      result = items.size() == 1 ? new Expr.Group(items.get(0), span) : new Expr.Tuple(items, span);
    } else if (context instanceof ListContext list) {
      Span brackets = span.to(Lexeme.of(list.CLOSE_SQUARE()).span);
      result = withUnit(new Expr.ListOf(exprs(list.expr()), brackets), list.UNIT());
    } else {
      result = match((ChooseContext) context, span);
    }
    shallower(1);
    return result;
  }

  private static Expr literal(Lexeme number) {
    double value = Double.parseDouble(number.word.replace("_", ""));
    if (Double.isInfinite(value)) {
      throw new Unreadable(
          number.span, "this number is too large", "write `inf` for a missing bound");
    }
    return new Expr.Literal(value, number.span);
  }

  private static Expr withUnit(Expr value, @Nullable TerminalNode unit) {
    return unit == null
        ? value
        : new Expr.Quantity(value, unit(unit), value.span().to(Lexeme.of(unit).span));
  }

  private Expr reference(ReferenceContext context) {
    Expr target = new Expr.Reference(Lexeme.first(context).name());
    if (context.getChildCount() == 1) {
      return target;
    }
    List<SuffixContext> suffixes = context.suffix();
    for (SuffixContext suffix : suffixes) {
      deeper(Lexeme.first(suffix).span);
      Span span = target.span().to(Lexeme.span(suffix));
      if (suffix.NAME() != null) {
        target = new Expr.Member(target, name(suffix.NAME()), span);
      } else if (suffix.exprs() != null) {
        target = new Expr.Index(target, exprs(suffix.exprs().expr()), span);
      } else {
        target = new Expr.Call(target, arguments(suffix.arguments()), span);
      }
    }
    shallower(suffixes.size());
    if (context.NAME(1) != null) {
      return new Expr.InMode(
          target, context.ENTERS() != null, name(context.NAME(1)), Lexeme.span(context));
    }
    return withUnit(target, context.UNIT());
  }

  List<Expr.Argument> arguments(ArgumentsContext context) {
    List<Expr.Argument> arguments = new ArrayList<>();
    for (ArgumentContext argument : context.argument()) {
      Expr value = expr(argument.expr());
      List<Binder> binders = new ArrayList<>();
      for (BindersContext group : argument.binders()) {
        binders.addAll(binders(group));
      }
      if (!binders.isEmpty()) {
        value =
            new Expr.Generator(value, List.copyOf(binders), value.span().to(Lexeme.span(argument)));
      }
      arguments.add(
          new Expr.Argument(argument.NAME() == null ? null : name(argument.NAME()), value));
    }
    return List.copyOf(arguments);
  }

  List<Binder> binders(@Nullable BindersContext context) {
    if (context == null) {
      return List.of();
    }
    List<Binder> binders = new ArrayList<>();
    for (BinderContext binder : context.binder()) {
      binders.add(
          new Binder(
              name(binder.NAME()),
              expr(binder.expr(0)),
              expr(binder.expr(1)),
              Lexeme.span(binder)));
    }
    return List.copyOf(binders);
  }

  private Expr match(ChooseContext context, Span span) {
    Expr subject = new Precedence(this, context.run()).whole();
    List<Expr.Arm> arms = new ArrayList<>();
    for (ArmContext arm : context.arm()) {
      Expr value = expr(arm.expr());
      for (var label : arm.labels) {
        arms.add(new Expr.Arm(((Lexeme) label).name(), value));
      }
    }
    return new Expr.Match(subject, List.copyOf(arms), span);
  }

  /** Starts afresh after a statement was abandoned. */
  void reset() {
    nesting = 0;
  }
}
