package dev.sched.api;

/** How a solve ended. */
public enum Status {
  /** The schedule is proven to lie within the gap of the best. */
  OPTIMAL,
  /** There is a schedule, but no such proof. */
  FEASIBLE,
  /** It is proven that there is no schedule; for a roll, that one of its windows has none. */
  INFEASIBLE,
  /** The objective can be improved without end. */
  UNBOUNDED,
  /** No schedule was found, and none is ruled out. */
  UNKNOWN
}
