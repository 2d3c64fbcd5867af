package dev.sched.grammar.format;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.parse.Syntax;
import dev.sched.grammar.parse.Token;
import java.util.List;

/**
 * Lays a model out in the one style. The author chooses where a long statement breaks, whether a
 * block fits on one line, and where blank lines go; spaces and indentation are the formatter's.
 */
public final class Formatter {
  /** The formatted text, or the text as it was and the errors that stand in the way. */
  public record Formatted(String text, List<Diagnostic> errors) {}

  private Formatter() {}

  /** Formats a source, and keeps its kind of line end. */
  public static Formatted format(Source source) {
    List<Diagnostic> errors = Syntax.parse(source).diagnostics();
    if (!errors.isEmpty()) {
      return new Formatted(source.text(), errors);
    }
    List<Token> tokens = significant(source);
    String text = new Printer(tokens).print();
    int lineEnd = source.text().indexOf('\n');
    if (lineEnd > 0 && source.text().charAt(lineEnd - 1) == '\r') {
      text = text.replace("\n", "\r\n");
    }
    // The result replaces the user's file, so it is read back first.
    if (!same(tokens, significant(new Source(source.name(), null, text)))) {
      Diagnostic refusal =
          Diagnostic.error(
                  "limit",
                  new Span(source, 0, 0),
                  "once formatted, this file would not read the same")
              .withHelp("it may have grown past 4 MB; if not, please report it");
      return new Formatted(source.text(), List.of(refusal));
    }
    return new Formatted(text, List.of());
  }

  /** Semicolons are left out: the printer puts them back where statements share a line. */
  private static List<Token> significant(Source source) {
    return Syntax.tokens(source).stream().filter(token -> !Spacing.is(token, ";")).toList();
  }

  private static boolean same(List<Token> before, List<Token> after) {
    if (before.size() != after.size()) {
      return false;
    }
    for (int i = 0; i < before.size(); i++) {
      Token old = before.get(i);
      Token now = after.get(i);
      if (old.kind() != now.kind()
          || old.startsStatement() != now.startsStatement()
          || !Spacing.spelling(old).equals(now.span().text())) {
        return false;
      }
    }
    return true;
  }
}
