package dev.sched.runtime.solve;

import java.util.Locale;

/** How a solve ended. */
public enum Status {
  /** A point is proven to lie within the gap of the optimum. */
  OPTIMAL,
  /** A point is known, but the gap is open. */
  FEASIBLE,
  /** Proven to have no feasible point. */
  INFEASIBLE,
  /** Proven to have feasible points of ever lower objective. */
  UNBOUNDED,
  /** No point is known, and none is ruled out. */
  UNKNOWN;

  /** As results spell it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
