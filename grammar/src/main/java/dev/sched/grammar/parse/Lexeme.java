package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.CLOSE_BRACE;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_ROUND;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_SQUARE;
import static dev.sched.grammar.antlr.SchedParser.DATE;
import static dev.sched.grammar.antlr.SchedParser.EOF;
import static dev.sched.grammar.antlr.SchedParser.FLAG;
import static dev.sched.grammar.antlr.SchedParser.FOREIGN;
import static dev.sched.grammar.antlr.SchedParser.NAME;
import static dev.sched.grammar.antlr.SchedParser.NOW;
import static dev.sched.grammar.antlr.SchedParser.NUMBER;
import static dev.sched.grammar.antlr.SchedParser.ONCE;
import static dev.sched.grammar.antlr.SchedParser.OPEN_STRING;
import static dev.sched.grammar.antlr.SchedParser.PERCENT;
import static dev.sched.grammar.antlr.SchedParser.POINTS;
import static dev.sched.grammar.antlr.SchedParser.STRING;
import static dev.sched.grammar.antlr.SchedParser.UNIT;

import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.tree.Name;
import dev.sched.grammar.tree.UnitExpr;
import org.antlr.v4.runtime.CommonToken;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.tree.TerminalNode;
import org.jspecify.annotations.Nullable;

/** A token on its way from the lexer to the parser. */
@SuppressWarnings("serial") // ANTLR's tokens are serializable; ours are never serialized.
final class Lexeme extends CommonToken {
  final Span span;

  /** The text after dashes, spaces and accents have been normalised. */
  final String word;

  boolean firstOnLine;

  /** The indentation of its line. */
  int indent;

  /** The number of blocks around it. */
  int depth;

  Scope scope = Scope.DECLARATIONS;
  boolean annotates;
  boolean boundsBlock;
  @Nullable String doc;
  @Nullable UnitExpr unit;

  /** The innermost bracket that is open before it, within its statement. */
  @Nullable Lexeme bracket;

  Lexeme(int type, Span span, String word) {
    super(type);
    this.span = span;
    this.word = word;
  }

  /** A token that the source implies but does not hold. */
  static Lexeme implied(int type, Source source, int at) {
    return new Lexeme(type, new Span(source, at, at), "");
  }

  static Lexeme of(TerminalNode node) {
    return (Lexeme) node.getSymbol();
  }

  static Lexeme first(ParserRuleContext context) {
    return (Lexeme) context.getStart();
  }

  /** The text that a rule has read. */
  static Span span(ParserRuleContext context) {
    Span start = first(context).span;
    int end = context.getStop() == null ? 0 : ((Lexeme) context.getStop()).span.end();
    return new Span(start.source(), start.start(), Math.max(start.end(), end));
  }

  Name name() {
    return new Name(word, span);
  }

  boolean is(int kind) {
    return type == kind;
  }

  boolean isWord(String expected) {
    return type == NAME && word.equals(expected);
  }

  /** Whether the other follows with no space between. */
  boolean touches(Lexeme next) {
    return span.end() == next.span.start() && !next.is(EOF);
  }

  boolean isImplied() {
    return span.start() == span.end();
  }

  /** Whether an operator or a clause, rather than an operand, comes next. */
  boolean endsOperand() {
    return switch (type) {
      case NAME, NUMBER, STRING, UNIT, DATE, CLOSE_ROUND, CLOSE_SQUARE, CLOSE_BRACE -> true;
      case ONCE, NOW, POINTS, FLAG, PERCENT, FOREIGN, OPEN_STRING -> true;
      default -> false;
    };
  }
}
