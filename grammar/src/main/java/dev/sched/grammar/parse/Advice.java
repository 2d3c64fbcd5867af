package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.ASSIGN;
import static dev.sched.grammar.antlr.SchedParser.AT_LEAST;
import static dev.sched.grammar.antlr.SchedParser.AT_MOST;
import static dev.sched.grammar.antlr.SchedParser.BARE;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_ROUND;
import static dev.sched.grammar.antlr.SchedParser.COLON;
import static dev.sched.grammar.antlr.SchedParser.COMMA;
import static dev.sched.grammar.antlr.SchedParser.COMPONENT;
import static dev.sched.grammar.antlr.SchedParser.DATE;
import static dev.sched.grammar.antlr.SchedParser.DIVIDE;
import static dev.sched.grammar.antlr.SchedParser.DOT;
import static dev.sched.grammar.antlr.SchedParser.EACH;
import static dev.sched.grammar.antlr.SchedParser.ELSE;
import static dev.sched.grammar.antlr.SchedParser.END;
import static dev.sched.grammar.antlr.SchedParser.EQUAL;
import static dev.sched.grammar.antlr.SchedParser.EXPECT;
import static dev.sched.grammar.antlr.SchedParser.FOR;
import static dev.sched.grammar.antlr.SchedParser.IF;
import static dev.sched.grammar.antlr.SchedParser.IS;
import static dev.sched.grammar.antlr.SchedParser.LIMIT;
import static dev.sched.grammar.antlr.SchedParser.NAME;
import static dev.sched.grammar.antlr.SchedParser.NOT;
import static dev.sched.grammar.antlr.SchedParser.NUMBER;
import static dev.sched.grammar.antlr.SchedParser.OPEN_BRACE;
import static dev.sched.grammar.antlr.SchedParser.OPEN_ROUND;
import static dev.sched.grammar.antlr.SchedParser.OPEN_SQUARE;
import static dev.sched.grammar.antlr.SchedParser.PENALTY;
import static dev.sched.grammar.antlr.SchedParser.PER;
import static dev.sched.grammar.antlr.SchedParser.POWER;
import static dev.sched.grammar.antlr.SchedParser.RANGE;
import static dev.sched.grammar.antlr.SchedParser.REQUIRE;
import static dev.sched.grammar.antlr.SchedParser.SEMICOLON;
import static dev.sched.grammar.antlr.SchedParser.STRING;
import static dev.sched.grammar.antlr.SchedParser.THEN;
import static dev.sched.grammar.antlr.SchedParser.TIMES;
import static dev.sched.grammar.antlr.SchedParser.UNIT;
import static dev.sched.grammar.antlr.SchedParser.VARIABLE;
import static dev.sched.grammar.antlr.SchedParser.WHEN;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Suggestions;
import java.util.List;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.jspecify.annotations.Nullable;

/** The help for a syntax error: what its author most likely meant. */
final class Advice {
  static final List<String> CLAUSES =
      List.of(
          "every",
          "once",
          "initial",
          "from",
          "step",
          "collocation",
          "when",
          "each",
          "penalty",
          "efficiency",
          "within",
          "weight",
          "enters",
          "then",
          "else",
          "points",
          "per",
          "now");

  private final List<Lexeme> statement;
  private final int at;
  private final IntervalSet expected;
  private final Lexeme found;
  private final Lexeme previous;
  private final Lexeme first;

  Advice(List<Lexeme> statement, int at, IntervalSet expected, Lexeme first) {
    this.statement = statement;
    this.at = at;
    this.expected = expected;
    this.found = statement.get(at);
    this.previous = statement.get(Math.max(0, at - 1));
    this.first = first;
  }

  Diagnostic addTo(Diagnostic problem) {
    Lexeme next = statement.get(Math.min(at + 1, statement.size() - 1));
    boolean compares =
        first.is(REQUIRE)
            || first.is(EXPECT)
            || (first.is(LIMIT) && !next.is(OPEN_SQUARE))
            || expected.contains(THEN);
    if (found.is(ASSIGN) && compares) {
      return problem.withHelp("compare with `==`").withReplacement("==");
    }
    if (found.is(EQUAL) && expected.contains(ASSIGN)) {
      return problem.withHelp("define with `=`").withReplacement("=");
    }
    if (found.is(ASSIGN) && first.is(VARIABLE)) {
      return problem.withHelp(
          "a decision has bounds, such as `in [0, 5]`, and no value; for a value use `let` or `param`");
    }
    if (found.is(NOT) && previous.is(IS)) {
      return problem.withHelp("put `not` first: `not plant is on`");
    }
    if (Words.reserved(found.word) != NAME
        && expected.contains(NAME)
        && !expected.contains(NUMBER)) {
      return problem.withHelp(
          Problems.quote(found.word) + " is a reserved word, and cannot be a name");
    }
    if (previous.is(UNIT) && found.is(PER)) {
      return problem.withHelp("write a rate with `/` and no spaces, such as `EUR/MWh`");
    }
    if (previous.is(UNIT) && (found.is(DIVIDE) || found.is(TIMES) || found.is(POWER))) {
      return problem.withHelp("a unit holds no spaces: write it like `EUR/MWh` or `m^3`");
    }
    String help = habit();
    if (help == null && previous.is(NUMBER)) {
      help = afterNumber(next);
    }
    if (help == null) {
      help = general(next);
    }
    Diagnostic advised = help == null ? problem : problem.withHelp(help);
    return found.is(NAME) && previous.endsOperand()
        ? Suggestions.suggest(advised, CLAUSES)
        : advised;
  }

  /** The forms that other languages have for the same thing. */
  private @Nullable String habit() {
    boolean branches = expected.size() == 1 && (expected.contains(THEN) || expected.contains(ELSE));
    if (branches || (found.is(IF) && previous.endsOperand() && !first.is(REQUIRE))) {
      return "a choice is written `if running then 2 MW else 0`";
    }
    if (expected.contains(RANGE)) {
      return "indices run like `i in 1..3`";
    }
    if (first.is(VARIABLE) && (found.is(AT_LEAST) || found.is(AT_MOST))) {
      return "bounds are written `in [0, 5]`, or `in [0, inf]` with one side open";
    }
    if (first.is(REQUIRE)
        && (found.is(WHEN) || found.is(IF) || found.is(EACH) || found.is(PENALTY))) {
      return "conditions come before a colon: `require when running: power >= 1 MW`";
    }
    if (first.is(REQUIRE) && found.is(FOR)) {
      return "to repeat it, write `for i in 1..3 { require .. }`";
    }
    if (first.is(REQUIRE) && at == 3 && previous.is(NAME) && found.is(NAME)) {
      return "if " + Problems.quote(previous.word) + " names the requirement, put `:` after it";
    }
    if (first.is(COMPONENT) && previous.is(NAME) && found.is(NAME) && found.bracket != null) {
      return "put `:` between a name and its unit, and `,` between parameters";
    }
    return found.is(OPEN_BRACE) && previous.is(NAME) && expected.contains(END)
        ? "arguments stand in round brackets"
        : null;
  }

  private @Nullable String afterNumber(Lexeme next) {
    if (found.is(COMMA) && next.is(NUMBER) && found.touches(next)) {
      return "the decimal mark is a point, and digits are grouped with `_`: `0.5`, `1_000`";
    }
    if (found.is(DOT)) {
      return "write a digit after the point, or leave the point out";
    }
    return found.is(RANGE) ? "a range of values is written `[low, high]`" : null;
  }

  private @Nullable String general(Lexeme next) {
    if (previous.is(DATE) && found.is(NUMBER)) {
      return "join a time of day to its date with T: 2024-01-31T06:00";
    }
    if (expected.contains(DATE) && found.is(STRING)) {
      return "write the date without quotes";
    }
    if (found.is(SEMICOLON) && found.bracket != null) {
      return "separate items with commas; a matrix is a list of rows: `[[1, 2], [3, 4]]`";
    }

    boolean operand =
        found.is(NUMBER) || found.is(OPEN_ROUND) || found.is(OPEN_SQUARE) || found.is(NAME);
    boolean inValue =
        found.bracket != null || statement.subList(0, at).stream().anyMatch(Advice::startsValue);
    if (operand && previous.endsOperand() && inValue) {
      if (previous.is(CLOSE_ROUND) && found.is(NAME) && !next.is(OPEN_ROUND) && !next.is(COLON)) {
        return "put an operator between them; a unit needs a number, as in `(a + b) * 1 MW`";
      }
      return "put an operator such as `*`"
          + (found.bracket == null ? "" : ", or a comma,")
          + " between them";
    }
    return first.is(NAME)
        ? null
        : first.scope.example(first.word).map(text -> "for example: " + text).orElse(null);
  }

  private static boolean startsValue(Lexeme lexeme) {
    return lexeme.is(ASSIGN) || lexeme.is(REQUIRE) || lexeme.is(BARE);
  }
}
