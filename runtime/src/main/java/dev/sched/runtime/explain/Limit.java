package dev.sched.runtime.explain;

/**
 * The smallest thing that can be left out of a problem, or loosened.
 *
 * @param rule the caller's number for the group that it belongs to, such as one requirement
 * @param index that of the constraint, the variable or the node
 */
public record Limit(int rule, Kind kind, int index) {
  /** What is limited. */
  public enum Kind {
    ROW_LOWER,
    ROW_UPPER,
    VARIABLE_LOWER,
    VARIABLE_UPPER,
    /** A variable is a whole number. */
    WHOLE,
    /** A node has a value, even if no constraint uses it. */
    DOMAIN
  }

  public boolean isOfRow() {
    return kind == Kind.ROW_LOWER || kind == Kind.ROW_UPPER;
  }

  public boolean isOfVariable() {
    return !isOfRow() && kind != Kind.DOMAIN;
  }

  public boolean isUpper() {
    return kind == Kind.ROW_UPPER || kind == Kind.VARIABLE_UPPER;
  }

  /** Whether it can be missed by an amount. */
  public boolean isMeasurable() {
    return kind != Kind.WHOLE && kind != Kind.DOMAIN;
  }
}
