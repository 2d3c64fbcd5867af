package dev.sched.runtime.solve;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A running solve's link to its caller: when to stop, and whom to tell. Safe across threads. */
public final class Control {
  private static final double FOREVER_SECONDS = 1e9;

  private final long deadline;
  private final BooleanSupplier cancelled;
  private final Consumer<Progress> listener;

  /** The best objective so far (+infinity without one) and the proven bound. */
  public record Progress(double objective, double bound, long nodes) {}

  public Control(double seconds, BooleanSupplier cancelled, Consumer<Progress> listener) {
    this.deadline = System.nanoTime() + (long) (Math.min(seconds, FOREVER_SECONDS) * 1e9);
    this.cancelled = cancelled;
    this.listener = listener;
  }

  public static Control within(double seconds) {
    return new Control(seconds, () -> false, progress -> {});
  }

  public double secondsLeft() {
    return Math.max(0, (deadline - System.nanoTime()) / 1e9);
  }

  public boolean cancelled() {
    return cancelled.getAsBoolean();
  }

  public boolean shouldStop() {
    return secondsLeft() == 0 || cancelled();
  }

  public void report(Progress progress) {
    listener.accept(progress);
  }

  /** Control for a subproblem: it stops with this one or after the seconds, and reports nothing. */
  public Control part(double seconds) {
    return new Control(Math.min(seconds, secondsLeft()), cancelled, progress -> {});
  }
}
