package dev.sched.api;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.grammar.Source;
import dev.sched.runtime.solve.Settings;
import java.nio.file.Path;

/** Solves models that a test holds as text. */
public final class Models {
  private Models() {}

  public static Loaded load(String text) {
    return Loaded.of(Request.of(Path.of("test.sched")), new Source("test.sched", null, text));
  }

  public static Solution solve(String text) {
    return solve(text, Settings.ofGap(1e-6));
  }

  public static Solution solve(String text, Settings settings) {
    return Planner.solve(load(text), Task.of(settings, Double.POSITIVE_INFINITY));
  }
}
