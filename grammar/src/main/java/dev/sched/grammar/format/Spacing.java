package dev.sched.grammar.format;

import dev.sched.grammar.Span;
import dev.sched.grammar.parse.Token;
import java.util.List;

/** How each token is spelt, and whether a space stands between two on one line. */
final class Spacing {
  private Spacing() {}

  static boolean is(Token token, String text) {
    Span span = token.span();
    return span.end() - span.start() == text.length()
        && span.source().text().startsWith(text, span.start());
  }

  static boolean isComment(Token token) {
    return token.kind() == Token.Kind.COMMENT || token.kind() == Token.Kind.DOC_COMMENT;
  }

  static boolean opens(Token token) {
    return is(token, "(") || is(token, "[") || is(token, "{");
  }

  static boolean closes(Token token) {
    return is(token, ")") || is(token, "]") || is(token, "}");
  }

  /** The token's text, with plain quotes and dashes for a word processor's. */
  static String spelling(Token token) {
    String text = token.span().text();
    if (isComment(token)) {
      return text.stripTrailing();
    }
    if (token.kind() == Token.Kind.STRING) {
      return '"' + text.substring(1, Math.max(1, text.length() - 1)) + '"';
    }
    char[] plain = text.toCharArray();
    for (int i = 0; i < plain.length; i++) {
      if (plain[i] == '\u2212' || Character.getType(plain[i]) == Character.DASH_PUNCTUATION) {
        plain[i] = '-';
      }
    }
    return new String(plain);
  }

  /** Whether a space stands before the token at an index. */
  static boolean before(List<Token> tokens, int at) {
    Token left = tokens.get(at - 1);
    Token right = tokens.get(at);
    if (isComment(right) || right.kind() == Token.Kind.ANNOTATION) {
      return true;
    }
    // Without its spaces, the power in `2 MW ^ 2` would join the unit.
    if (is(right, "^")) {
      return left.kind() == Token.Kind.UNIT;
    }
    if (is(left, "^")) {
      return tokens.get(at - 2).kind() == Token.Kind.UNIT;
    }
    if (left.kind() == Token.Kind.SIGN
        || is(left, "(")
        || is(left, "[")
        || isDot(left)
        || isDot(right)) {
      return false;
    }
    if (is(right, "(") || is(right, "[")) {
      return !isSubscripted(tokens, at - 1) || right.startsStatement();
    }
    return !(is(right, ")") || is(right, "]") || is(right, ",") || is(right, ":"));
  }

  private static boolean isSubscripted(List<Token> tokens, int at) {
    Token token = tokens.get(at);
    if (token.kind() == Token.Kind.NAME) {
      return at == 0 || !(tokens.get(at - 1).startsStatement() && is(tokens.get(at - 1), "risk"));
    }
    return is(token, ")") || is(token, "]") || is(token, "der");
  }

  private static boolean isDot(Token token) {
    return is(token, ".") || is(token, "..");
  }
}
