package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.ARROWS;
import static dev.sched.grammar.antlr.SchedParser.BARE;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_BRACE;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_ROUND;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_SQUARE;
import static dev.sched.grammar.antlr.SchedParser.COLON;
import static dev.sched.grammar.antlr.SchedParser.COMMA;
import static dev.sched.grammar.antlr.SchedParser.DATE;
import static dev.sched.grammar.antlr.SchedParser.DOT;
import static dev.sched.grammar.antlr.SchedParser.ENTRY;
import static dev.sched.grammar.antlr.SchedParser.FOREIGN;
import static dev.sched.grammar.antlr.SchedParser.KEYED;
import static dev.sched.grammar.antlr.SchedParser.MINUS;
import static dev.sched.grammar.antlr.SchedParser.NAME;
import static dev.sched.grammar.antlr.SchedParser.NUMBER;
import static dev.sched.grammar.antlr.SchedParser.OPEN_BRACE;
import static dev.sched.grammar.antlr.SchedParser.OPEN_ROUND;
import static dev.sched.grammar.antlr.SchedParser.OPEN_SQUARE;
import static dev.sched.grammar.antlr.SchedParser.OPEN_STRING;
import static dev.sched.grammar.antlr.SchedParser.PLUS;
import static dev.sched.grammar.antlr.SchedParser.RANGE;
import static dev.sched.grammar.antlr.SchedParser.SEMICOLON;
import static dev.sched.grammar.antlr.SchedParser.SHARE;
import static dev.sched.grammar.antlr.SchedParser.STRING;
import static dev.sched.grammar.antlr.SchedParser.UNIT;

import dev.sched.grammar.Span;
import dev.sched.grammar.antlr.SchedParser;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists the tokens of a source with their roles, comments and separators included. */
final class Tokens {
  private Tokens() {}

  static List<Token> of(Scanner scanned, List<Lexeme> tagged) {
    List<Token> tokens = new ArrayList<>(tagged.size());
    int raw = 0;
    int comment = 0;
    Lexeme previous = null;
    Scope scope = Scope.DECLARATIONS;
    for (Lexeme lexeme : tagged) {
      if (!lexeme.isImplied() || lexeme.is(SchedParser.EOF)) {
        int start = lexeme.span.start();
        // Between two of the parser's tokens lie only comments, separators and stray braces.
        while (true) {
          Span skipped = scanned.lexemes.get(raw).span;
          Span note = comment < scanned.comments.size() ? scanned.comments.get(comment) : null;
          if (note != null && note.start() < Math.min(start, skipped.start())) {
            Token.Kind kind =
                Scanner.isDoc(note.text()) ? Token.Kind.DOC_COMMENT : Token.Kind.COMMENT;
            tokens.add(new Token(kind, note, false, lexeme.scope));
            comment++;
          } else if (skipped.start() < start) {
            tokens.add(new Token(Token.Kind.PUNCTUATION, skipped, false, scope));
            raw++;
          } else {
            break;
          }
        }
        if (!lexeme.isImplied()) {
          boolean starts = previous != null && isMark(previous);
          tokens.add(new Token(kind(lexeme, previous), lexeme.span, starts, lexeme.scope));
          while (scanned.lexemes.get(raw).span.start() < lexeme.span.end()) {
            raw++;
          }
        }
      }
      scope = lexeme.scope;
      previous = lexeme;
    }
    return List.copyOf(tokens);
  }

  private static boolean isMark(Lexeme lexeme) {
    return switch (lexeme.getType()) {
      case KEYED, BARE, ARROWS, ENTRY, SHARE -> true;
      default -> false;
    };
  }

  private static Token.Kind kind(Lexeme lexeme, @Nullable Lexeme previous) {
    if (lexeme.boundsBlock) {
      return Token.Kind.BLOCK_BRACE;
    }
    return switch (lexeme.getType()) {
      case NAME -> Token.Kind.NAME;
      case NUMBER -> Token.Kind.NUMBER;
      case UNIT -> Token.Kind.UNIT;
      case DATE -> Token.Kind.DATE;
      case STRING, OPEN_STRING -> Token.Kind.STRING;
      case FOREIGN -> Token.Kind.INVALID;
      case COLON -> lexeme.annotates ? Token.Kind.ANNOTATION : Token.Kind.PUNCTUATION;
      case PLUS, MINUS ->
          previous != null && previous.endsOperand() ? Token.Kind.OPERATOR : Token.Kind.SIGN;
      case OPEN_ROUND, CLOSE_ROUND, OPEN_SQUARE, CLOSE_SQUARE, OPEN_BRACE, CLOSE_BRACE ->
          Token.Kind.PUNCTUATION;
      case COMMA, SEMICOLON, DOT, RANGE -> Token.Kind.PUNCTUATION;
      default ->
          Character.isLetter(lexeme.word.charAt(0)) ? Token.Kind.KEYWORD : Token.Kind.OPERATOR;
    };
  }
}
