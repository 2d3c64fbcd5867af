package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.ARROW;
import static dev.sched.grammar.antlr.SchedParser.AS;
import static dev.sched.grammar.antlr.SchedParser.ASSIGN;
import static dev.sched.grammar.antlr.SchedParser.BY;
import static dev.sched.grammar.antlr.SchedParser.COLON;
import static dev.sched.grammar.antlr.SchedParser.DATE;
import static dev.sched.grammar.antlr.SchedParser.ELSE;
import static dev.sched.grammar.antlr.SchedParser.END;
import static dev.sched.grammar.antlr.SchedParser.ENTERS;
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
import static dev.sched.grammar.antlr.SchedParser.RANGE;
import static dev.sched.grammar.antlr.SchedParser.STRING;
import static dev.sched.grammar.antlr.SchedParser.THEN;
import static dev.sched.grammar.antlr.SchedParser.UNIT;
import static dev.sched.grammar.antlr.SchedParser.USE;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Suggestions;
import dev.sched.grammar.antlr.SchedParser;
import java.util.List;
import java.util.Locale;
import org.antlr.v4.runtime.misc.IntervalSet;

/** Puts a syntax error into words: what was expected, what was found, and how to mend it. */
final class Complaint {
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
    if (found.bracket != null
        && found.bracket.is(OPEN_BRACE)
        && (found.is(ARROW) || found.word.equals("=>"))) {
      return Problems.error(found.span, "expected `:` after the arm's label")
          .withHelp("for example: match plant { on: 2, else: 0 }")
          .withReplacement(":");
    }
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
              Advice.CLAUSES);
      if (misspelt.replacement() != null) {
        return misspelt;
      }
    }
    String after = previous.isImplied() || at == 0 ? "" : " after " + Problems.quote(previous.word);
    String instead = found.isImplied() ? "" : ", found " + Problems.quote(found.word);
    return new Advice(statement, at, expected, first)
        .addTo(Problems.error(found.span, "expected " + expectation() + after + instead));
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
    } else if (scope == Scope.STORAGE && found.isWord("efficiency")) {
      return problem.withHelp("it follows a flow: `inflow charge efficiency 0.9`");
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
}
