package dev.sched.grammar.parse;

import static dev.sched.grammar.antlr.SchedParser.ARROW;
import static dev.sched.grammar.antlr.SchedParser.ARROWS;
import static dev.sched.grammar.antlr.SchedParser.AS;
import static dev.sched.grammar.antlr.SchedParser.AT;
import static dev.sched.grammar.antlr.SchedParser.BLOCK;
import static dev.sched.grammar.antlr.SchedParser.BOTH_WAYS;
import static dev.sched.grammar.antlr.SchedParser.BOUNDS;
import static dev.sched.grammar.antlr.SchedParser.BY;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_BRACE;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_ROUND;
import static dev.sched.grammar.antlr.SchedParser.CLOSE_SQUARE;
import static dev.sched.grammar.antlr.SchedParser.COLON;
import static dev.sched.grammar.antlr.SchedParser.COMPONENT;
import static dev.sched.grammar.antlr.SchedParser.CONTINUOUS;
import static dev.sched.grammar.antlr.SchedParser.DATE;
import static dev.sched.grammar.antlr.SchedParser.DOT;
import static dev.sched.grammar.antlr.SchedParser.ENTERS;
import static dev.sched.grammar.antlr.SchedParser.ENTRY;
import static dev.sched.grammar.antlr.SchedParser.FN;
import static dev.sched.grammar.antlr.SchedParser.FROM;
import static dev.sched.grammar.antlr.SchedParser.IN;
import static dev.sched.grammar.antlr.SchedParser.INITIAL_MODE;
import static dev.sched.grammar.antlr.SchedParser.IS;
import static dev.sched.grammar.antlr.SchedParser.KEYED;
import static dev.sched.grammar.antlr.SchedParser.LET;
import static dev.sched.grammar.antlr.SchedParser.MATCH;
import static dev.sched.grammar.antlr.SchedParser.MINUS;
import static dev.sched.grammar.antlr.SchedParser.MODE;
import static dev.sched.grammar.antlr.SchedParser.NAME;
import static dev.sched.grammar.antlr.SchedParser.NEW_UNIT;
import static dev.sched.grammar.antlr.SchedParser.NUMBER;
import static dev.sched.grammar.antlr.SchedParser.OBJECTIVE;
import static dev.sched.grammar.antlr.SchedParser.OPEN_BRACE;
import static dev.sched.grammar.antlr.SchedParser.OPEN_ROUND;
import static dev.sched.grammar.antlr.SchedParser.OPEN_SQUARE;
import static dev.sched.grammar.antlr.SchedParser.ORDER;
import static dev.sched.grammar.antlr.SchedParser.PARAM;
import static dev.sched.grammar.antlr.SchedParser.PART;
import static dev.sched.grammar.antlr.SchedParser.POINTS;
import static dev.sched.grammar.antlr.SchedParser.SEMICOLON;
import static dev.sched.grammar.antlr.SchedParser.SERIES;
import static dev.sched.grammar.antlr.SchedParser.SHARE;
import static dev.sched.grammar.antlr.SchedParser.START_DATE;
import static dev.sched.grammar.antlr.SchedParser.STRING;
import static dev.sched.grammar.antlr.SchedParser.TIME;
import static dev.sched.grammar.antlr.SchedParser.UNIT;
import static dev.sched.grammar.antlr.SchedParser.VARIABLE;

import dev.sched.grammar.Span;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The statement that is being tagged: gives each of its tokens the role it has there. */
final class Statement {
  private final List<Lexeme> raw;
  private final Problems problems;

  /** The token that marks its start. */
  final Lexeme mark;

  final Lexeme first;
  Lexeme last;
  boolean hasBody;

  private final Deque<Lexeme> brackets = new ArrayDeque<>();
  private int openBraces;
  private int awaitedMatches;

  Statement(List<Lexeme> raw, Problems problems, Lexeme mark, Lexeme first) {
    this.raw = raw;
    this.problems = problems;
    this.mark = mark;
    this.first = first;
    this.last = mark;
  }

  @Nullable Lexeme bracket() {
    return brackets.peek();
  }

  /** Whether a closing brace belongs to a {@code match} of this statement. */
  boolean hasOpenBrace() {
    return openBraces > 0;
  }

  /** Whether an opening brace here starts a block. */
  boolean takesBlock() {
    boolean misspelt = mark.is(KEYED) && mark.scope.find(first.word) == null;
    return brackets.isEmpty() && awaitedMatches == 0 && (misspelt || bodyScope() != null);
  }

  /** The scope of its block, if it should have one. */
  @Nullable Scope bodyScope() {
    return first.is(NAME) ? null : mark.scope.inside(first.word);
  }

  /** Tags the token at an index, joined with any that belong to it; returns the next index. */
  int take(int at, List<Lexeme> out) {
    Lexeme lexeme = raw.get(at);
    int next = at + 1;
    boolean certain = last.annotates || last.is(AS);
    if (last.is(FROM) || last.is(START_DATE)) {
      if (lexeme.is(NUMBER)) {
        next = endOfDate(at);
        Span span = lexeme.span.to(raw.get(next - 1).span);
        StringBuilder text = new StringBuilder();
        raw.subList(at, next).forEach(part -> text.append(part.word));
        lexeme = new Lexeme(DATE, span, text.toString());
      }
    } else if (certain ? !lexeme.isWord("like") : last.is(NUMBER) || last.is(CLOSE_SQUARE)) {
      UnitScanner scanner = new UnitScanner(raw, at);
      Lexeme unit = scanner.scan(certain, problems);
      if (unit != null && (certain || !lexeme.firstOnLine || !isLabel(scanner.end()))) {
        unit.firstOnLine = lexeme.firstOnLine;
        lexeme = unit;
        next = scanner.end();
      }
    }
    if (lexeme.is(NAME)) {
      lexeme.setType(role(at));
    }
    lexeme.bracket = brackets.peek();
    track(lexeme);
    boolean member = lexeme.is(DOT) && last.endsOperand() && !last.is(NUMBER) && !last.is(UNIT);
    out.add(lexeme);
    last = lexeme;
    if (member && !isMemberName(raw.get(next))) {
      problems.add(Problems.error(lexeme.span, "expected a name after `.`"));
      last = Lexeme.implied(NAME, lexeme.span.source(), lexeme.span.end());
      out.add(last);
    }
    return next;
  }

  /** The label of the next arm, after a forgotten comma, is no unit. */
  private boolean isLabel(int next) {
    return raw.get(next).is(COLON) && openBraces > 0;
  }

  private static boolean isMemberName(Lexeme next) {
    return next.is(NAME) && !next.firstOnLine && Words.reserved(next.word) == NAME;
  }

  private int endOfDate(int start) {
    int at = start + 1;
    while (raw.get(at - 1).touches(raw.get(at))
        && !raw.get(at).is(SEMICOLON)
        && !raw.get(at).is(CLOSE_BRACE)
        && !raw.get(at).is(OPEN_BRACE)) {
      at++;
    }
    return at;
  }

  private int role(int at) {
    String word = raw.get(at).word;
    if (word.equals("in") && brackets.isEmpty() && (first.is(VARIABLE) || first.is(TIME))) {
      return last.endsOperand() ? BOUNDS : IN;
    }
    if (last.is(AT) && word.equals("points")) {
      return POINTS;
    }
    if (last.is(ORDER) && word.equals("by")) {
      return BY;
    }
    if (last.endsOperand() || last.is(CONTINUOUS) || Words.reserved(word) != NAME) {
      return Words.afterOperand(word);
    }
    int prefix = Words.beforeOperand(word, last);
    boolean applies = prefix != NAME && !namesSomething() && startsOperand(at + 1);
    return applies && !precedesClause(at) ? prefix : NAME;
  }

  /** Whether a clause follows, as in {@code require each when c:} or {@code loss match per 1 h}. */
  private boolean precedesClause(int at) {
    Lexeme next = raw.get(at + 1);
    if (!next.is(NAME) || Words.isPlain(next) || Words.reserved(next.word) != NAME) {
      return false;
    }
    Lexeme after = raw.get(at + 2);
    return startsOperand(at + 2)
        && (isCondition(next.word)
            || after.is(NUMBER)
            || (after.is(NAME) && !isCondition(after.word)));
  }

  private static boolean isCondition(String word) {
    return word.equals("when") || word.equals("each") || word.equals("penalty");
  }

  /** Whether the next word is being declared, or is a member or a mode. */
  private boolean namesSomething() {
    return switch (last.getType()) {
      case DOT, IS, ENTERS, ARROW, BOTH_WAYS, MODE, INITIAL_MODE, ARROWS, ENTRY, SHARE -> true;
      case NEW_UNIT, PARAM, SERIES, VARIABLE, LET, FN, COMPONENT, PART, BLOCK -> true;
      default -> false;
    };
  }

  private boolean startsOperand(int at) {
    Lexeme next = raw.get(at);
    if (next.firstOnLine && brackets.isEmpty()) {
      return false;
    }
    return switch (next.getType()) {
      case NUMBER, STRING, OPEN_ROUND, OPEN_SQUARE -> true;
      case NAME -> !Words.isInfix(next) || (next.isWord("enters") && !raw.get(at + 1).is(NAME));
      case MINUS -> next.touches(raw.get(at + 1)) && !raw.get(at - 1).touches(next);
      default -> false;
    };
  }

  private void track(Lexeme lexeme) {
    switch (lexeme.getType()) {
      case MATCH -> awaitedMatches++;
      case OPEN_ROUND, OPEN_SQUARE -> brackets.push(lexeme);
      case OPEN_BRACE -> {
        awaitedMatches = Math.max(0, awaitedMatches - 1);
        openBraces++;
        brackets.push(lexeme);
      }
      case CLOSE_ROUND, CLOSE_SQUARE -> {
        if (!brackets.isEmpty() && !brackets.peek().is(OPEN_BRACE)) {
          brackets.pop();
        }
      }
      case CLOSE_BRACE -> {
        if (openBraces > 0) {
          closeBrace();
        }
      }
      case COLON -> lexeme.annotates = openBraces == 0 && declaresUnits();
      default -> {}
    }
  }

  private void closeBrace() {
    while (!brackets.getFirst().is(OPEN_BRACE)) {
      brackets.pop();
    }
    brackets.pop();
    openBraces--;
  }

  private boolean declaresUnits() {
    return switch (first.getType()) {
      case PARAM, SERIES, VARIABLE, LET, FN, OBJECTIVE, COMPONENT, BLOCK -> true;
      default -> false;
    };
  }
}
