package dev.sched.api;

import dev.sched.api.solve.Task;
import dev.sched.runtime.solve.Settings;
import java.time.Duration;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** How to solve. Options never change: each setter returns new ones. */
public final class Options {
  private static final int MOST_THREADS = 256;

  /** The library that solves linear programs. */
  public enum Solver {
    /** HiGHS, a native library. */
    HIGHS,
    /** ojAlgo, in pure Java. */
    OJALGO
  }

  /** The path that a model takes, as with {@code --method}. */
  public enum Method {
    /** The MILP path wherever it is exact, and otherwise the global one. */
    AUTO,
    /** One MILP over the whole horizon. */
    MILP,
    /** A MILP decomposed over time. */
    LAGRANGIAN,
    /** Spatial branch and bound. */
    GLOBAL
  }

  private final Task task;

  private Options(Task task) {
    this.task = task;
  }

  /** A gap of 1e-4, no time limit, all cores, and HiGHS. */
  public static Options defaults() {
    return new Options(Task.of(Settings.ofGap(1e-4), Double.POSITIVE_INFINITY))
        .threads(Runtime.getRuntime().availableProcessors());
  }

  /** Stops at this proven gap, relative to the objective. */
  public Options gap(double gap) {
    if (!(gap >= 0) || Double.isInfinite(gap)) {
      throw new IllegalArgumentException("the gap must be 0 or more, not " + gap);
    }
    return with(task.settings().withGap(gap));
  }

  /** Stops after this long, with the best schedule so far. */
  public Options timeLimit(Duration limit) {
    if (limit.isNegative()) {
      throw new IllegalArgumentException("the time limit must be 0 or more, not " + limit);
    }
    return new Options(task.withSeconds(Calls.seconds(limit)));
  }

  /** Uses at most this many threads. */
  public Options threads(int threads) {
    if (threads < 1) {
      throw new IllegalArgumentException("the threads must be 1 or more, not " + threads);
    }
    return with(task.settings().withThreads(Math.min(threads, MOST_THREADS)));
  }

  /** Uses this library for linear programs. */
  public Options solver(Solver solver) {
    return with(task.settings().withBackend(Settings.Backend.valueOf(solver.name())));
  }

  /** Takes this path. */
  public Options method(Method method) {
    return with(task.settings().withMethod(Settings.Method.valueOf(method.name())));
  }

  /** Reports progress, from the solver's threads. What the listener throws ends the solve. */
  public Options onProgress(Consumer<Progress> listener) {
    Objects.requireNonNull(listener);
    return new Options(
        task.withListener(
            x -> listener.accept(new Progress(x.seconds(), x.objective(), x.bound()))));
  }

  /**
   * Stops, with the best schedule so far, once the condition holds; it is asked often, from the
   * solver's threads. Interrupting the thread that waits for the solve does the same.
   */
  public Options cancelWhen(BooleanSupplier condition) {
    return new Options(task.cancelledWhen(Objects.requireNonNull(condition)));
  }

  Task task() {
    return task;
  }

  private Options with(Settings settings) {
    return new Options(task.withSettings(settings));
  }
}
