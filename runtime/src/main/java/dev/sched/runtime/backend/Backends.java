package dev.sched.runtime.backend;

import dev.sched.runtime.backend.highs.HighsBackend;
import dev.sched.runtime.backend.highs.HighsLoader;
import dev.sched.runtime.backend.ojalgo.OjAlgoBackend;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.solve.Settings;

/** Chooses the library that solves linear programs. */
public final class Backends {
  private Backends() {}

  /** The back end asked for, or ojAlgo where HiGHS is asked for but cannot be loaded. */
  public static LpBackend of(Settings.Backend choice) {
    return choice == Settings.Backend.HIGHS && HighsLoader.failure().isEmpty()
        ? new HighsBackend()
        : new OjAlgoBackend();
  }
}
