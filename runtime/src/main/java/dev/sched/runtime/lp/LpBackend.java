package dev.sched.runtime.lp;

import dev.sched.runtime.solve.Control;

/** A library that solves linear programs, with or without integers. Safe across threads. */
public interface LpBackend {
  /** Its name, in lower case. */
  String name();

  /** Opens a session on a copy of the program. */
  LpSession open(LinearProgram program);

  /** Solves with integers. At a limit or on cancellation, the best point so far is returned. */
  MilpSolution solve(LinearProgram program, MilpRequest request, Control control);
}
