package dev.sched.runtime.lp;

import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;

/** A library that solves linear programs, with or without integers. Safe across threads. */
public interface LpBackend {
  /** The back end asked for, or ojAlgo where HiGHS is asked for but cannot be loaded. */
  static LpBackend of(Settings.Backend choice) {
    return choice == Settings.Backend.HIGHS && HighsLoader.failure().isEmpty()
        ? new HighsBackend()
        : new OjAlgoBackend();
  }

  /** Its name, in lower case. */
  String name();

  /** Opens a session on a copy of the program. */
  LpSession open(LinearProgram program);

  /** Solves with integers. At a limit or on cancellation, the best point so far is returned. */
  MilpSolution solve(LinearProgram program, MilpRequest request, Control control);
}
