package dev.sched.lsp;

import dev.sched.grammar.Source;
import dev.sched.grammar.Span;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;

/** Converts between offsets and the protocol's positions; both count UTF-16 units. */
final class Positions {
  private Positions() {}

  /** The offset of a position; one past its line's end stands for that end. */
  static int offset(Source source, Position position) {
    if (position.getLine() >= source.lines()) {
      return source.text().length();
    }
    int line = Math.max(0, position.getLine()) + 1;
    int start = source.lineStart(line);
    int end = line < source.lines() ? source.lineStart(line + 1) : source.text().length();
    while (end > start && "\r\n".indexOf(source.text().charAt(end - 1)) >= 0) {
      end--;
    }
    return start + Math.min(Math.max(0, position.getCharacter()), end - start);
  }

  static Position position(Source source, int offset) {
    int line = source.line(offset);
    return new Position(line - 1, offset - source.lineStart(line));
  }

  static Range range(Span span) {
    return new Range(position(span.source(), span.start()), position(span.source(), span.end()));
  }

  /** Whether a cursor is in a span or at either end of it. */
  static boolean touches(Span span, Source source, int offset) {
    return span.source().equals(source) && span.start() <= offset && offset <= span.end();
  }
}
