package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.AND;
import static dev.sched.grammar.antlr.SchedParser.AS;
import static dev.sched.grammar.antlr.SchedParser.AT_LEAST;
import static dev.sched.grammar.antlr.SchedParser.AT_MOST;
import static dev.sched.grammar.antlr.SchedParser.DIVIDE;
import static dev.sched.grammar.antlr.SchedParser.EQUAL;
import static dev.sched.grammar.antlr.SchedParser.GREATER;
import static dev.sched.grammar.antlr.SchedParser.IF;
import static dev.sched.grammar.antlr.SchedParser.IN;
import static dev.sched.grammar.antlr.SchedParser.LESS;
import static dev.sched.grammar.antlr.SchedParser.MINUS;
import static dev.sched.grammar.antlr.SchedParser.NOT;
import static dev.sched.grammar.antlr.SchedParser.OR;
import static dev.sched.grammar.antlr.SchedParser.PLUS;
import static dev.sched.grammar.antlr.SchedParser.POWER;
import static dev.sched.grammar.antlr.SchedParser.TIMES;
import static dev.sched.grammar.antlr.SchedParser.UNEQUAL;

import dev.sched.grammar.Span;
import dev.sched.grammar.antlr.SchedParser.ConversionContext;
import dev.sched.grammar.antlr.SchedParser.OperandContext;
import dev.sched.grammar.antlr.SchedParser.PrefixContext;
import dev.sched.grammar.antlr.SchedParser.RunContext;
import dev.sched.grammar.tree.Expr;
import dev.sched.grammar.tree.Op;
import dev.sched.grammar.tree.UnitExpr;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.tree.ParseTree;

/** Groups one flat run of operands and operators into a tree. */
final class Precedence {
  private static final int LOOSEST = 0;
  private static final int DISJUNCTION = 1;
  private static final int CONJUNCTION = 2;
  private static final int RELATION = 3;
  private static final int CONVERSION = 4;
  private static final int SUM = 5;
  private static final int PRODUCT = 6;
  private static final int EXPONENT = 7;

  private final ExprBuilder builder;
  private final List<ParseTree> items;
  private int at;

  Precedence(ExprBuilder builder, RunContext run) {
    this.builder = builder;
    this.items = run.children;
  }

  Expr whole() {
    return atLeast(LOOSEST);
  }

  static Op op(Lexeme sign) {
    return switch (sign.getType()) {
      case PLUS -> Op.PLUS;
      case MINUS -> Op.MINUS;
      case TIMES -> Op.TIMES;
      case DIVIDE -> Op.DIVIDE;
      case AND -> Op.AND;
      case OR -> Op.OR;
      case NOT -> Op.NOT;
      case LESS -> Op.LESS;
      case AT_MOST -> Op.AT_MOST;
      case EQUAL -> Op.EQUAL;
      case UNEQUAL -> Op.UNEQUAL;
      case AT_LEAST -> Op.AT_LEAST;
      case GREATER -> Op.GREATER;
      case IN -> Op.IN;
      default -> throw new IllegalArgumentException(sign.word);
    };
  }

  private Lexeme next() {
    return Lexeme.first((ParserRuleContext) items.get(at));
  }

  private int level() {
    if (at == items.size()) {
      return -1;
    }
    return switch (next().getType()) {
      case OR -> DISJUNCTION;
      case AND -> CONJUNCTION;
      case AS -> CONVERSION;
      case PLUS, MINUS -> SUM;
      case TIMES, DIVIDE -> PRODUCT;
      case POWER -> EXPONENT;
      default -> RELATION;
    };
  }

  /** Reads an expression whose operators bind at least as tightly as a level. */
  private Expr atLeast(int least) {
    Expr left = prefixed();
    int conversions = 0;
    for (int level = level(); level >= least; level = level()) {
      if (level == CONVERSION) {
        UnitExpr unit = ExprBuilder.unit(((ConversionContext) items.get(at++)).UNIT());
        builder.deeper(unit.span());
        conversions++;
        left = new Expr.As(left, unit, left.span().to(unit.span()));
      } else if (level == EXPONENT) {
        builder.deeper(next().span);
        at++;
        Expr exponent = atLeast(EXPONENT);
        builder.shallower(1);
        left = new Expr.Power(left, exponent, left.span().to(exponent.span()));
      } else {
        left = chain(left, level);
      }
    }
    builder.shallower(conversions);
    return left;
  }

  private Expr chain(Expr first, int level) {
    List<Expr.Link> links = new ArrayList<>();
    Expr last = first;
    while (level() == level) {
      Lexeme sign = next();
      at++;
      last = atLeast(level + 1);
      links.add(new Expr.Link(op(sign), sign.span, last));
    }
    Span span = first.span().to(last.span());
    if (level != RELATION) {
      return new Expr.Chain(first, List.copyOf(links), span);
    }
    for (Expr.Link link : links) {
      if (link.op() == Op.IN && links.size() > 1) {
        throw new Unreadable(
            link.opSpan(), "`in` cannot be chained with a comparison", "join the two with `and`");
      }
    }
    return links.get(0).op() == Op.IN
        ? new Expr.In(first, last, span)
        : new Expr.Comparison(first, List.copyOf(links), span);
  }

  private Expr prefixed() {
    ParseTree item = items.get(at++);
    if (!(item instanceof PrefixContext prefix)) {
      return builder.operand((OperandContext) item);
    }
    Lexeme sign = Lexeme.first(prefix);
    builder.deeper(sign.span);
    Expr result;
    if (sign.is(IF)) {
      Expr condition = builder.expr(prefix.expr(0));
      Expr chosen = builder.expr(prefix.expr(1));
      Expr otherwise = atLeast(LOOSEST);
      result = new Expr.If(condition, chosen, otherwise, sign.span.to(otherwise.span()));
    } else {
      Expr operand = atLeast(sign.is(NOT) ? RELATION : EXPONENT);
      result = new Expr.Unary(op(sign), operand, sign.span.to(operand.span()));
    }
    builder.shallower(1);
    return result;
  }
}
