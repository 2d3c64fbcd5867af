package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.AS;
import static dev.sched.grammar.antlr.SchedParser.ASSIGN;
import static dev.sched.grammar.antlr.SchedParser.BARE;
import static dev.sched.grammar.antlr.SchedParser.BY;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_ROUND;
import static dev.sched.grammar.antlr.SchedParser.COLON;
import static dev.sched.grammar.antlr.SchedParser.COMMA;
import static dev.sched.grammar.antlr.SchedParser.DATE;
import static dev.sched.grammar.antlr.SchedParser.DIVIDE;
import static dev.sched.grammar.antlr.SchedParser.DOT;
import static dev.sched.grammar.antlr.SchedParser.ELSE;
import static dev.sched.grammar.antlr.SchedParser.END;
import static dev.sched.grammar.antlr.SchedParser.ENTERS;
import static dev.sched.grammar.antlr.SchedParser.EQUAL;
import static dev.sched.grammar.antlr.SchedParser.EXPECT;
import static dev.sched.grammar.antlr.SchedParser.FOREIGN;
import static dev.sched.grammar.antlr.SchedParser.IF;
import static dev.sched.grammar.antlr.SchedParser.IN;
import static dev.sched.grammar.antlr.SchedParser.IS;
import static dev.sched.grammar.antlr.SchedParser.KEYED;
import static dev.sched.grammar.antlr.SchedParser.LIMIT;
import static dev.sched.grammar.antlr.SchedParser.NAME;
import static dev.sched.grammar.antlr.SchedParser.NOT;
import static dev.sched.grammar.antlr.SchedParser.NUMBER;
import static dev.sched.grammar.antlr.SchedParser.OPEN_BRACE;
import static dev.sched.grammar.antlr.SchedParser.OPEN_ROUND;
import static dev.sched.grammar.antlr.SchedParser.OPEN_SQUARE;
import static dev.sched.grammar.antlr.SchedParser.OPEN_STRING;
import static dev.sched.grammar.antlr.SchedParser.PER;
import static dev.sched.grammar.antlr.SchedParser.POINTS;
import static dev.sched.grammar.antlr.SchedParser.POWER;
import static dev.sched.grammar.antlr.SchedParser.RANGE;
import static dev.sched.grammar.antlr.SchedParser.REQUIRE;
import static dev.sched.grammar.antlr.SchedParser.SEMICOLON;
import static dev.sched.grammar.antlr.SchedParser.STRING;
import static dev.sched.grammar.antlr.SchedParser.THEN;
import static dev.sched.grammar.antlr.SchedParser.TIMES;
import static dev.sched.grammar.antlr.SchedParser.UNIT;
import static dev.sched.grammar.antlr.SchedParser.USE;
import static dev.sched.grammar.antlr.SchedParser.VARIABLE;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Suggestions;
import dev.sched.grammar.antlr.SchedParser;
import java.util.List;
import java.util.Locale;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.jspecify.annotations.Nullable;

/** Puts a syntax error into words: what was expected, what was found, and how to mend it. */
final class Complaint {
  private static final List<String> CLAUSES =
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

  /** The statement runs from its mark to its END; a lone expression has no mark. */
  Complaint(List<Lexeme> statement, int at, IntervalSet expected) {
    this.statement = statement;
    this.at = at;
    this.expected = expected;
    this.found = statement.get(at);
    this.previous = statement.get(Math.max(0, at - 1));
    this.first = statement.get(statement.get(0).isImplied() && statement.size() > 1 ? 1 : 0);
  }

  Diagnostic diagnostic() {
    if (found.is(FOREIGN) || found.is(OPEN_STRING)) {
      return ForeignSigns.explain(found);
    }
    if (previous.is(KEYED)) {
      return unknownStatement();
    }
    Lexeme unclosed = statement.get(statement.size() - 1).bracket;
    if (unclosed != null
        && previous.endsOperand()
        && (found.is(END) || (found.firstOnLine && unclosed.equals(found.bracket)))) {
      return Problems.error(unclosed.span, "this `" + unclosed.word + "` is never closed")
          .withHelp("add " + closer(unclosed) + " where it should end");
    }
    if (previous.is(UNIT) && previous.word.length() > 3 && !found.is(END)) {
      // A misspelt clause after a number reads as its unit.
      Diagnostic misspelt =
          Suggestions.suggest(
              Problems.error(previous.span, "unknown word " + Problems.quote(previous.word)),
              CLAUSES);
      if (misspelt.replacement() != null) {
        return misspelt;
      }
    }
    String after = previous.isImplied() || at == 0 ? "" : " after " + Problems.quote(previous.word);
    String instead = found.isImplied() ? "" : ", found " + Problems.quote(found.word);
    return withAdvice(Problems.error(found.span, "expected " + expectation() + after + instead));
  }

  private static String closer(Lexeme bracket) {
    return bracket.is(OPEN_ROUND) ? "`)`" : bracket.is(OPEN_SQUARE) ? "`]`" : "`}`";
  }

  private String expectation() {
    if (expected.contains(NUMBER) || (expected.isNil() && !previous.endsOperand())) {
      return "a value";
    }
    if (expected.contains(DATE)) {
      return "a date such as 2024-01-31";
    }
    if (previous.annotates || previous.is(AS)) {
      return "a unit";
    }
    if (expected.contains(STRING)) {
      return first.is(USE)
          ? "a file name in quotes, or a library such as `std.energy`"
          : "a name in quotes";
    }
    if (expected.contains(NAME)) {
      return previous.is(IS) || previous.is(ENTERS) ? "a mode" : "a name";
    }
    if (previous.is(LIMIT)) {
      return "`in`, `>=`, `<=` or `==`";
    }
    int sole = expected.size() == 1 ? expected.getMinElement() : END;
    String word =
        switch (sole) {
          case THEN, ELSE, PER, BY, POINTS, IN -> SchedParser.VOCABULARY.getSymbolicName(sole);
          case ASSIGN -> "=";
          case COLON -> ":";
          case RANGE -> "..";
          case OPEN_BRACE -> "{";
          case OPEN_ROUND -> "(";
          default -> null;
        };
    if (word != null) {
      return "`" + word.toLowerCase(Locale.ROOT) + "`";
    }
    if (found.bracket != null) {
      return "`,` or " + closer(found.bracket);
    }
    return found.is(END) ? "more" : "the end of the statement";
  }

  private Diagnostic unknownStatement() {
    Scope scope = found.scope;
    if (found.firstOnLine && Words.continues(found) && !found.is(IF) && !found.is(NOT)) {
      return Problems.error(
              found.span, "a statement cannot start with " + Problems.quote(found.word))
          .withHelp(
              "to continue the line above, put " + Problems.quote(found.word) + " at its end");
    }
    String what = scope == Scope.DECLARATIONS ? "a declaration" : "a line of this block";
    Diagnostic problem =
        Problems.error(found.span, "expected " + what + ", found " + Problems.quote(found.word));
    Lexeme second = statement.get(Math.min(at + 1, statement.size() - 1));
    String help = "a line here starts with one of: " + String.join(", ", scope.words());
    if (scope == Scope.DECLARATIONS && found.is(NAME) && (second.is(ASSIGN) || second.is(COLON))) {
      return problem.withHelp(
          "write `param` before it for a constant, `let` for an expression, `var` for a decision");
    } else if (scope == Scope.DECLARATIONS && Words.afterOperand(found.word) != NAME) {
      help =
          "keep " + Problems.quote(found.word) + " on the line of the statement that it belongs to";
    } else if (scope == Scope.DECLARATIONS && (Words.continues(second) || second.is(IN))) {
      return problem.withHelp("write `require` before a limit");
    } else if (scope != Scope.DECLARATIONS && Scope.DECLARATIONS.find(found.word) != null) {
      return problem.withHelp("move it out of the block; " + help);
    }
    String synonym = synonym(found.word);
    if (scope.find(synonym) != null) {
      return problem.withHelp("did you mean `" + synonym + "`?").withReplacement(synonym);
    }
    return Suggestions.suggest(problem.withHelp(help), scope.words());
  }

  private static String synonym(String word) {
    return switch (word) {
      case "min" -> "minimize";
      case "max" -> "maximize";
      case "variable" -> "var";
      case "parameter", "const" -> "param";
      case "int" -> "integer";
      case "bool", "boolean" -> "binary";
      case "constraint", "subject", "assert" -> "require";
      case "import", "include" -> "use";
      case "def", "function" -> "fn";
      case "horizon" -> "time";
      case "capacity" -> "level";
      default -> word;
    };
  }

  private Diagnostic withAdvice(Diagnostic problem) {
    Lexeme next = statement.get(Math.min(at + 1, statement.size() - 1));
    boolean compares =
        first.is(REQUIRE) || first.is(EXPECT) || first.is(LIMIT) || expected.contains(THEN);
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
    String help = previous.is(NUMBER) ? afterNumber(next) : null;
    if (help == null) {
      help = general(next);
    }
    Diagnostic advised = help == null ? problem : problem.withHelp(help);
    return found.is(NAME) && previous.endsOperand()
        ? Suggestions.suggest(advised, CLAUSES)
        : advised;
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
    if (expected.contains(ELSE) && !expected.contains(NAME)) {
      return "an `if` has both branches: `if running then 2 MW else 0`";
    }
    boolean operand =
        found.is(NUMBER) || found.is(OPEN_ROUND) || found.is(OPEN_SQUARE) || found.is(NAME);
    boolean inValue =
        found.bracket != null || statement.subList(0, at).stream().anyMatch(Complaint::startsValue);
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
