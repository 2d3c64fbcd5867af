package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.CLOSE_ROUND;
import static dev.sched.grammar.antlr.SchedParser.DIVIDE;
import static dev.sched.grammar.antlr.SchedParser.DOT;
import static dev.sched.grammar.antlr.SchedParser.MINUS;
import static dev.sched.grammar.antlr.SchedParser.NUMBER;
import static dev.sched.grammar.antlr.SchedParser.OPEN_ROUND;
import static dev.sched.grammar.antlr.SchedParser.OPEN_SQUARE;
import static dev.sched.grammar.antlr.SchedParser.PERCENT;
import static dev.sched.grammar.antlr.SchedParser.POWER;
import static dev.sched.grammar.antlr.SchedParser.TIMES;
import static dev.sched.grammar.antlr.SchedParser.UNIT;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.UnitExpr;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a unit: symbols joined by {@code * / ^} and brackets, with no spaces between them. */
final class UnitScanner {
  private static final int DEEPEST = 4;
  private static final int HIGHEST_POWER = 99;

  private final List<Lexeme> raw;
  private final List<UnitExpr.Factor> factors = new ArrayList<>();
  private final int first;
  private int at;
  private @Nullable Diagnostic problem;

  UnitScanner(List<Lexeme> raw, int first) {
    this.raw = raw;
    this.first = first;
    this.at = first;
  }

  /** The index of the token after the unit. */
  int end() {
    return at;
  }

  /** The unit, if one starts here. A lone {@code 1} is a unit only where one is certain. */
  @Nullable Lexeme scan(boolean certain, Problems problems) {
    boolean bracketed = raw.get(first).is(OPEN_ROUND);
    if ((bracketed && !certain) || !product(0) || (factors.isEmpty() && !certain)) {
      return null;
    }
    if (problem != null) {
      problems.add(problem);
    }
    Span span = raw.get(first).span.to(raw.get(at - 1).span);
    Lexeme unit = new Lexeme(UNIT, span, span.text());
    unit.unit = new UnitExpr(List.copyOf(factors), span);
    return unit;
  }

  private boolean product(int depth) {
    if (!factor(depth, 1, true)) {
      return false;
    }
    while (touching(TIMES) || touching(DIVIDE)) {
      int mark = at;
      int count = factors.size();
      int sign = raw.get(at++).is(TIMES) ? 1 : -1;
      if (!factor(depth, sign, false)) {
        at = mark;
        factors.subList(count, factors.size()).clear();
        break;
      }
    }
    return true;
  }

  private boolean factor(int depth, int sign, boolean leading) {
    Lexeme symbol = raw.get(at);
    int count = factors.size();
    if (at > first && !raw.get(at - 1).touches(symbol)) {
      return false;
    }
    at++;
    if (symbol.is(PERCENT) || Words.isPlain(symbol)) {
      if (!leading && (touching(OPEN_ROUND) || touching(OPEN_SQUARE) || touching(DOT))) {
        return false;
      }
      factors.add(new UnitExpr.Factor(symbol.name(), 1));
    } else if (symbol.is(OPEN_ROUND)) {
      if (depth == DEEPEST
          || !product(depth + 1)
          || !take(CLOSE_ROUND)
          || factors.size() == count) {
        return false;
      }
    } else {
      return leading && symbol.is(NUMBER) && symbol.word.equals("1");
    }
    int power = sign * power();
    for (int i = count; i < factors.size(); i++) {
      UnitExpr.Factor factor = factors.get(i);
      factors.set(i, new UnitExpr.Factor(factor.symbol(), factor.power() * power));
    }
    return true;
  }

  private int power() {
    int mark = at;
    if (!take(POWER)) {
      return 1;
    }
    boolean bracketed = take(OPEN_ROUND);
    int sign = take(MINUS) ? -1 : 1;
    String digits = raw.get(at).word;
    if (take(NUMBER) && (!bracketed || take(CLOSE_ROUND)) && digits.matches("[0-9]{1,2}")) {
      return sign * Integer.parseInt(digits);
    }
    problem =
        Problems.error(
                raw.get(mark).span, "the power of a unit is a whole number up to " + HIGHEST_POWER)
            .withHelp("write `m^3` or `s^-1`; to raise a whole quantity, put it in brackets");
    at = mark;
    return 1;
  }

  private boolean touching(int type) {
    return raw.get(at).is(type) && raw.get(at - 1).touches(raw.get(at));
  }

  private boolean take(int type) {
    boolean found = touching(type);
    at += found ? 1 : 0;
    return found;
  }
}
