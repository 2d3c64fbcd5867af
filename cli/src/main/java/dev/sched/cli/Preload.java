package dev.sched.cli;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.solve.Settings;
import java.util.concurrent.atomic.AtomicBoolean;

/** Loads the native solver on a second thread, while the first reads the model. */
final class Preload {
  private static final AtomicBoolean STARTED = new AtomicBoolean();

  private Preload() {}

  static void start(Settings.Backend backend) {
    if (STARTED.getAndSet(true)) {
      return;
    }
    Runnable load = () -> Backends.of(backend);
    new Thread(load, "sched-preload").start();
    // Asking again waits for the load, so that an early exit leaves no half-unpacked library.
    Runtime.getRuntime().addShutdownHook(new Thread(load, "sched-preload-end"));
  }
}
