package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.AND;
import static dev.sched.grammar.antlr.SchedParser.ARROW;
import static dev.sched.grammar.antlr.SchedParser.AS;
import static dev.sched.grammar.antlr.SchedParser.ASSIGN;
import static dev.sched.grammar.antlr.SchedParser.AT;
import static dev.sched.grammar.antlr.SchedParser.AT_LEAST;
import static dev.sched.grammar.antlr.SchedParser.AT_MOST;
import static dev.sched.grammar.antlr.SchedParser.BOTH_WAYS;
import static dev.sched.grammar.antlr.SchedParser.BOUNDS;
import static dev.sched.grammar.antlr.SchedParser.COLLOCATION;
import static dev.sched.grammar.antlr.SchedParser.COLON;
import static dev.sched.grammar.antlr.SchedParser.COMMA;
import static dev.sched.grammar.antlr.SchedParser.DIVIDE;
import static dev.sched.grammar.antlr.SchedParser.EACH;
import static dev.sched.grammar.antlr.SchedParser.EFFICIENCY;
import static dev.sched.grammar.antlr.SchedParser.ELSE;
import static dev.sched.grammar.antlr.SchedParser.ENTERS;
import static dev.sched.grammar.antlr.SchedParser.EQUAL;
import static dev.sched.grammar.antlr.SchedParser.EVERY;
import static dev.sched.grammar.antlr.SchedParser.EXPECT;
import static dev.sched.grammar.antlr.SchedParser.FOR;
import static dev.sched.grammar.antlr.SchedParser.FROM;
import static dev.sched.grammar.antlr.SchedParser.GREATER;
import static dev.sched.grammar.antlr.SchedParser.IF;
import static dev.sched.grammar.antlr.SchedParser.IN;
import static dev.sched.grammar.antlr.SchedParser.INITIAL;
import static dev.sched.grammar.antlr.SchedParser.IS;
import static dev.sched.grammar.antlr.SchedParser.LESS;
import static dev.sched.grammar.antlr.SchedParser.LIKE;
import static dev.sched.grammar.antlr.SchedParser.MATCH;
import static dev.sched.grammar.antlr.SchedParser.MINUS;
import static dev.sched.grammar.antlr.SchedParser.NAME;
import static dev.sched.grammar.antlr.SchedParser.NOT;
import static dev.sched.grammar.antlr.SchedParser.NOW;
import static dev.sched.grammar.antlr.SchedParser.ONCE;
import static dev.sched.grammar.antlr.SchedParser.OR;
import static dev.sched.grammar.antlr.SchedParser.PENALTY;
import static dev.sched.grammar.antlr.SchedParser.PER;
import static dev.sched.grammar.antlr.SchedParser.PIECEWISE;
import static dev.sched.grammar.antlr.SchedParser.PLUS;
import static dev.sched.grammar.antlr.SchedParser.POWER;
import static dev.sched.grammar.antlr.SchedParser.RANGE;
import static dev.sched.grammar.antlr.SchedParser.REPEAT;
import static dev.sched.grammar.antlr.SchedParser.REQUIRE;
import static dev.sched.grammar.antlr.SchedParser.STEP;
import static dev.sched.grammar.antlr.SchedParser.THEN;
import static dev.sched.grammar.antlr.SchedParser.TIMES;
import static dev.sched.grammar.antlr.SchedParser.UNEQUAL;
import static dev.sched.grammar.antlr.SchedParser.WEIGHT;
import static dev.sched.grammar.antlr.SchedParser.WHEN;
import static dev.sched.grammar.antlr.SchedParser.WITHIN;

/** The keywords inside statements, by the place in which each counts as one. */
final class Words {
  private Words() {}

  /** The token of a word that is never a name, or else NAME. */
  static int reserved(String word) {
    return switch (word) {
      case "and" -> AND;
      case "or" -> OR;
      case "not" -> NOT;
      case "if" -> IF;
      case "then" -> THEN;
      case "else" -> ELSE;
      case "in" -> IN;
      case "as" -> AS;
      case "is" -> IS;
      case "for" -> FOR;
      default -> NAME;
    };
  }

  /** The token of a word where an operand has just ended. */
  static int afterOperand(String word) {
    return switch (word) {
      case "every" -> EVERY;
      case "once" -> ONCE;
      case "at" -> AT;
      case "now" -> NOW;
      case "initial" -> INITIAL;
      case "from" -> FROM;
      case "step" -> STEP;
      case "collocation" -> COLLOCATION;
      case "when" -> WHEN;
      case "each" -> EACH;
      case "penalty" -> PENALTY;
      case "per" -> PER;
      case "efficiency" -> EFFICIENCY;
      case "within" -> WITHIN;
      case "weight" -> WEIGHT;
      case "enters" -> ENTERS;
      default -> reserved(word);
    };
  }

  /** The token of a word where an operand is due, if what follows it starts an operand. */
  static int beforeOperand(String word, Lexeme previous) {
    boolean required = previous.is(REQUIRE) || previous.is(EXPECT);
    return switch (word) {
      case "match" -> MATCH;
      case "piecewise" -> PIECEWISE;
      case "repeat" -> REPEAT;
      case "like" -> previous.annotates ? LIKE : NAME;
      case "when", "each", "penalty" -> required ? afterOperand(word) : NAME;
      default -> NAME;
    };
  }

  /** Whether it is a word that is no keyword after an operand. */
  static boolean isPlain(Lexeme lexeme) {
    return lexeme.is(NAME) && afterOperand(lexeme.word) == NAME;
  }

  /** Whether a word, as yet untagged, can only continue the expression before it. */
  static boolean isInfix(Lexeme lexeme) {
    int type = reserved(lexeme.word);
    return (type != NAME && type != NOT && type != IF) || lexeme.isWord("enters");
  }

  /** Whether the statement goes on after a line end that follows this token. */
  static boolean continues(Lexeme last) {
    return switch (last.getType()) {
      case PLUS, MINUS, TIMES, DIVIDE, POWER, COMMA, COLON, ASSIGN, ARROW, BOTH_WAYS, RANGE -> true;
      case LESS, AT_MOST, EQUAL, UNEQUAL, AT_LEAST, GREATER -> true;
      case AND, OR, NOT, IF, THEN, ELSE, IN, BOUNDS, AS, IS, ENTERS -> true;
      default -> false;
    };
  }
}
