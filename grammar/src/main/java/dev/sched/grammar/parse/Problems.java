package dev.sched.grammar.parse;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Collects the syntax errors of one source. */
final class Problems {
  static final int MAX_NESTING = 200;
  private static final int MOST_REPORTED = 100;
  private static final int LONGEST_QUOTE = 40;

  private final List<Diagnostic> found = new ArrayList<>();

  static Diagnostic error(Span span, String message) {
    return Diagnostic.error("syntax", span, message);
  }

  static Diagnostic tooDeep(Span span) {
    return Diagnostic.error("limit", span, "this is nested more than " + MAX_NESTING + " deep")
        .withHelp("name the inner parts with `let`");
  }

  static String quote(String text) {
    boolean cut = text.length() > LONGEST_QUOTE;
    return "`" + (cut ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "`";
  }

  void add(Diagnostic diagnostic) {
    if (found.size() < MOST_REPORTED) {
      found.add(diagnostic);
    } else if (found.size() == MOST_REPORTED) {
      found.add(
          Diagnostic.error(
              "limit", diagnostic.span(), "too many syntax errors; reading stops here"));
    }
  }

  boolean isFull() {
    return found.size() > MOST_REPORTED;
  }

  List<Diagnostic> inOrder() {
    if (found.size() > 1) {
      found.sort(Comparator.comparingInt(diagnostic -> diagnostic.span().start()));
    }
    return List.copyOf(found);
  }
}
