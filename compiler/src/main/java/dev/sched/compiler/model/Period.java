package dev.sched.compiler.model;

/** A length of time: physical seconds, or a span of the calendar. A week is seven DAYS. */
public record Period(long count, Kind kind) {
  /** What is counted. */
  public enum Kind {
    SECONDS,
    DAYS,
    MONTHS
  }

  public static Period seconds(long count) {
    return new Period(count, Kind.SECONDS);
  }

  // Written out, since linking a record's own takes a cold JVM several milliseconds.
  @Override
  public boolean equals(Object other) {
    return other instanceof Period that && count == that.count && kind == that.kind;
  }

  @Override
  public int hashCode() {
    return 31 * Long.hashCode(count) + kind.name().hashCode();
  }
}
