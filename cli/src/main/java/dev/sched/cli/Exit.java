package dev.sched.cli;

import dev.sched.api.solve.Solution;
import dev.sched.runtime.solve.Status;

/** The exit codes. */
enum Exit {
  DONE(0),
  ERROR(1),
  USAGE(2),
  INFEASIBLE(3),
  LIMIT(4);

  private final int code;

  Exit(int code) {
    this.code = code;
  }

  static Exit of(Solution solution) {
    if (solution.status() == Status.INFEASIBLE || solution.status() == Status.UNBOUNDED) {
      return INFEASIBLE;
    }
    return solution.done() ? DONE : LIMIT;
  }

  int code() {
    return code;
  }
}
