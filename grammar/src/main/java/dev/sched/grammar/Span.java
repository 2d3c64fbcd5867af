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

  // Written out, since linking a record's own takes a cold JVM several milliseconds.
  @Override
  public boolean equals(Object other) {
    return other instanceof Span that
        && start == that.start
        && end == that.end
        && source.equals(that.source);
  }

  @Override
  public int hashCode() {
    return (31 * source.hashCode() + start) * 31 + end;
  }
}
