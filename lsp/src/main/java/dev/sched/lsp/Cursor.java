package dev.sched.lsp;

import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.parse.Scope;
import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.parse.Token;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What stands before a cursor in its statement, read from tokens, so that broken text will do. */
final class Cursor {
  /** Stands for the word that has not been begun, so that it gets a token with a role. */
  private static final String FILLER = "zz";

  /** The stretch that a completion replaces. */
  final Span word;

  /** The text with the filler at the cursor. */
  final Source filled;

  /** The token under the cursor. */
  final Token token;

  private final List<Token> before = new ArrayList<>();

  /** The positions in {@link #before} of the brackets that are still open, the innermost first. */
  private final Deque<Integer> open = new ArrayDeque<>();

  Cursor(Source source, int offset) {
    String text = source.text();
    int start = offset;
    while (start > 0 && Character.isUnicodeIdentifierPart(text.charAt(start - 1))) {
      start--;
    }
    while (start < offset && Character.isDigit(text.charAt(start))) {
      start++;
    }
    word = new Span(source, start, offset);
    filled =
        new Source(
            source.name(),
            source.path(),
            text.substring(0, offset) + FILLER + text.substring(offset));
    Token found = new Token(Token.Kind.INVALID, word, false, Scope.DECLARATIONS);
    for (Token next : Syntax.tokens(filled)) {
      boolean comment = next.kind() == Token.Kind.COMMENT || next.kind() == Token.Kind.DOC_COMMENT;
      if (!comment && startsStatement(next)) {
        before.clear();
        open.clear();
      }
      if (next.span().end() > offset) {
        found = next;
        break;
      }
      if (!comment) {
        add(next);
      }
    }
    token = found;
  }

  private boolean startsStatement(Token next) {
    if (before.isEmpty() || next.startsStatement()) {
      return true;
    }
    Token last = before.get(before.size() - 1);
    if (last.kind() == Token.Kind.BLOCK_BRACE || text(1).equals(";")) {
      return true;
    }
    return open.isEmpty()
        && next.span().line() > last.span().line()
        && last.kind() != Token.Kind.OPERATOR
        && !text(1).equals(",");
  }

  private void add(Token next) {
    String text = next.span().text();
    if (next.kind() == Token.Kind.PUNCTUATION && "([{".contains(text)) {
      open.push(before.size());
    } else if (next.kind() == Token.Kind.PUNCTUATION && ")]}".contains(text)) {
      open.poll();
    }
    before.add(next);
  }

  int offset() {
    return word.end();
  }

  /** How many tokens of the statement stand before the cursor's. */
  int position() {
    return before.size();
  }

  /** The text of the token so many places back; empty beyond the statement's start. */
  String text(int back) {
    return at(before.size() - back);
  }

  /** The statement's first word. */
  String keyword() {
    return at(0);
  }

  private String at(int position) {
    return position >= 0 && position < before.size() ? before.get(position).span().text() : "";
  }

  boolean follows(Token.Kind kind) {
    return !before.isEmpty() && before.get(before.size() - 1).kind() == kind;
  }

  /** Whether the token before ends a value, so that an operator or a keyword must come next. */
  boolean followsValue() {
    return Stream.of(
                Token.Kind.NAME,
                Token.Kind.NUMBER,
                Token.Kind.UNIT,
                Token.Kind.STRING,
                Token.Kind.DATE)
            .anyMatch(this::follows)
        || Set.of(")", "]", "}").contains(text(1));
  }

  boolean hasWord(String text) {
    return before.stream().anyMatch(earlier -> earlier.span().text().equals(text));
  }

  /** The names of a path such as {@code line[2].pump} that ends so many tokens back. */
  List<String> path(int back) {
    List<String> names = new ArrayList<>();
    int position = before.size() - back;
    while (position >= 0) {
      for (int depth = 0; position >= 0 && (depth > 0 || at(position).equals("]")); position--) {
        depth += at(position).equals("]") ? 1 : at(position).equals("[") ? -1 : 0;
      }
      names.add(0, at(position));
      position = at(position - 1).equals(".") ? position - 2 : -1;
    }
    return names;
  }

  /**
   * A bracket that is open at the cursor.
   *
   * @param path the name that stands before it
   * @param items the tokens' texts of each item so far, without those in inner brackets
   */
  record Bracket(String sign, List<String> path, List<List<String>> items) {
    List<String> current() {
      return items.get(items.size() - 1);
    }

    /** The name of the argument that the cursor is in, if it has one. */
    String named() {
      return current().size() > 1 && current().get(1).equals("=") ? current().get(0) : "";
    }

    boolean isCallOf(String name) {
      return sign.equals("(") && path.equals(List.of(name));
    }
  }

  /** The open brackets, the innermost first. */
  List<Bracket> brackets() {
    return open.stream().map(this::bracket).toList();
  }

  private Bracket bracket(int position) {
    List<List<String>> items = new ArrayList<>(List.of(new ArrayList<>()));
    int depth = 0;
    for (int i = position + 1; i < before.size(); i++) {
      String text = at(i);
      depth += "([{".contains(text) ? 1 : ")]}".contains(text) ? -1 : 0;
      if (depth == 0 && text.equals(",")) {
        items.add(new ArrayList<>());
      } else if (depth == 0) {
        items.get(items.size() - 1).add(text);
      }
    }
    return new Bracket(at(position), path(before.size() - position + 1), items);
  }
}
