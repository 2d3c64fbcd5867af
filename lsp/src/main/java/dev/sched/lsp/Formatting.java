package dev.sched.lsp;

import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import dev.sched.grammar.format.Formatter;
import java.util.Arrays;
import java.util.List;
import org.eclipse.lsp4j.TextEdit;

/** The formatter's result as edits. */
final class Formatting {

  private Formatting() {}

  /** One edit of the lines that change, so that the cursor stays where it is in the others. */
  static List<TextEdit> edits(Source source) {
    String old = source.text();
    String text = Formatter.format(source).text();
    if (text.equals(old)) {
      return List.of();
    }
    int start =
        source.lineStart(source.line(Arrays.mismatch(old.toCharArray(), text.toCharArray())));
    int kept = 0;
    while (kept < Math.min(old.length(), text.length()) - start
        && old.charAt(old.length() - kept - 1) == text.charAt(text.length() - kept - 1)) {
      kept++;
    }
    int line = source.line(old.length() - kept);
    kept = line < source.lines() ? old.length() - source.lineStart(line + 1) : 0;
    return List.of(
        new TextEdit(
            Positions.range(new Span(source, start, old.length() - kept)),
            text.substring(start, text.length() - kept)));
  }
}
