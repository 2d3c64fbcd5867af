package dev.sched.api.solve;

import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * How to solve, for how long, and whom to tell.
 *
 * @param seconds the time limit; infinite for none
 * @param listener called from any of the solver's threads
 */
public record Task(
    Settings settings, double seconds, BooleanSupplier cancelled, Consumer<Milestone> listener) {
  public static Task of(Settings settings, double seconds) {
    return new Task(settings, seconds, () -> false, milestone -> {});
  }

  public Task withSettings(Settings changed) {
    return new Task(changed, seconds, cancelled, listener);
  }

  public Task withSeconds(double changed) {
    return new Task(settings, changed, cancelled, listener);
  }

  public Task cancelledWhen(BooleanSupplier condition) {
    return new Task(settings, seconds, condition, listener);
  }

  public Task withListener(Consumer<Milestone> changed) {
    return new Task(settings, seconds, cancelled, changed);
  }

  /** A silent control that starts its clock now. */
  public Control control() {
    return new Control(seconds, cancelled, progress -> {});
  }
}
