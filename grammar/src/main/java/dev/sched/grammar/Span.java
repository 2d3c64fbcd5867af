package dev.sched.grammar;

/** A stretch of a source, as offsets in UTF-16 units; the end is exclusive. */
public record Span(Source source, int start, int end) {
  /** The line of the start, counted from 1. */
  public int line() {
    return source.line(start);
  }

  /** The column of the start, counted from 1. */
  public int column() {
    return start - source.lineStart(line()) + 1;
  }

  public String text() {
    return source.text().substring(start, end);
  }

  /** From the start of this span to the end of the other. */
  public Span to(Span other) {
    return new Span(source, start, other.end);
  }

  /** The place as {@code file:line:column}. */
  public String place() {
    return source.name() + ":" + line() + ":" + column();
  }
}
