package dev.sched.grammar.format;

import dev.sched.grammar.parse.Scope;
import dev.sched.grammar.parse.Token;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Writes the tokens of a file that parses, with line breaks and indentation. */
final class Printer {
  private static final int STEP = 2;

  /** Beyond this column, lines inside a bracket are indented rather than aligned with it. */
  private static final int FURTHEST_ALIGNMENT = 48;

  /**
   * An open block or bracket.
   *
   * @param outer the indentation of its closing line
   * @param inner the indentation of the lines in it
   */
  private record Open(boolean block, boolean oneLine, int outer, int inner) {}

  private final List<Token> tokens;
  private final int[] closers;
  private final Deque<Open> open = new ArrayDeque<>();
  private final StringBuilder out = new StringBuilder();
  private int lineStart;
  private int lineIndent;

  /** The index of the first token that is no comment, from the one being written on. */
  private int nextCode;

  Printer(List<Token> tokens) {
    this.tokens = tokens;
    this.closers = new int[tokens.size()];
    Deque<Integer> openers = new ArrayDeque<>();
    for (int at = 0; at < tokens.size(); at++) {
      if (Spacing.opens(tokens.get(at))) {
        openers.push(at);
      } else if (Spacing.closes(tokens.get(at))) {
        closers[openers.pop()] = at;
      }
    }
    open.push(new Open(true, false, 0, 0));
  }

  String print() {
    for (int at = 0; at < tokens.size(); at++) {
      Token token = tokens.get(at);
      while (nextCode < at
          || (nextCode < tokens.size() && Spacing.isComment(tokens.get(nextCode)))) {
        nextCode++;
      }
      if (at > 0) {
        separate(at);
      }
      out.append(Spacing.spelling(token));
      if (Spacing.opens(token)) {
        open.push(opening(at));
      } else if (Spacing.closes(token)) {
        open.pop();
      }
    }
    return out.isEmpty() ? "" : out.append('\n').toString();
  }

  private int line(int at) {
    return tokens.get(at).span().line();
  }

  private Open opening(int at) {
    Token token = tokens.get(at);
    boolean oneLine = line(closers[at]) == line(at);
    if (token.kind() == Token.Kind.BLOCK_BRACE) {
      int outer = open.getFirst().inner;
      return new Open(true, oneLine, outer, outer + STEP);
    }
    int column =
        out.codePointCount(
            Math.max(lineStart, out.length() - 2 * FURTHEST_ALIGNMENT), out.length());
    boolean hangs =
        line(at + 1) > line(at)
            || Spacing.isComment(tokens.get(at + 1))
            || Spacing.is(token, "{")
            || column > FURTHEST_ALIGNMENT;
    return new Open(false, oneLine, lineIndent, hangs ? lineIndent + STEP : column);
  }

  private void separate(int at) {
    Token left = tokens.get(at - 1);
    Token token = tokens.get(at);
    if (breaks(at)) {
      boolean blank = line(at) > line(at - 1) + 1 && !Spacing.opens(left) && !Spacing.closes(token);
      out.append(blank ? "\n\n" : "\n");
      lineStart = out.length();
      lineIndent = indent(token);
      out.append(" ".repeat(lineIndent));
      return;
    }
    if (token.startsStatement() && !Spacing.is(left, "{") && !Spacing.is(left, ",")) {
      out.append(token.scope() == Scope.SCENARIO_LIST ? ',' : ';');
    }
    if (Spacing.before(tokens, at)) {
      out.append(' ');
    }
  }

  private boolean breaks(int at) {
    Token token = tokens.get(at);
    if (Spacing.isComment(tokens.get(at - 1))) {
      return true;
    }
    if (token.startsStatement()
        || (token.kind() == Token.Kind.BLOCK_BRACE && Spacing.closes(token))) {
      return !open.getFirst().oneLine;
    }
    return line(at) > line(at - 1) && token.kind() != Token.Kind.BLOCK_BRACE;
  }

  private int indent(Token token) {
    Open around = open.getFirst();
    if (Spacing.closes(token)) {
      return around.outer;
    }
    Token code = nextCode < tokens.size() ? tokens.get(nextCode) : null;
    boolean continues =
        around.block
            && code != null
            && !code.startsStatement()
            && code.kind() != Token.Kind.BLOCK_BRACE;
    return around.inner + (continues ? STEP : 0);
  }
}
