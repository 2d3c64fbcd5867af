package dev.sched.runtime.graph;

/**
 * A decision.
 *
 * @param node its node in the graph
 * @param origin the builder's tag for its declaration, shared by all its steps
 * @param stage the time step in which it starts to act, or {@link Problem#NO_STAGE}
 */
public record Variable(int node, double lower, double upper, Kind kind, int origin, int stage) {
  /** Which values between its bounds a variable takes. */
  public enum Kind {
    CONTINUOUS,
    INTEGER,
    /** Whole wherever the INTEGER variables are, by the constraints; needs no branching. */
    IMPLIED_INTEGER
  }

  public boolean isWhole() {
    return kind != Kind.CONTINUOUS;
  }
}
