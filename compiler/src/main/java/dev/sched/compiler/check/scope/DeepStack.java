package dev.sched.compiler.check.scope;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/**
 * Runs work on a fresh, large stack. Declarations are checked on demand, so a long chain of them
 * recurses as deep as it is long; it moves on to a further stack every {@link #LEVELS} levels.
 */
public final class DeepStack {
  private static final int LEVELS = 8_000;
  private static final long BYTES = 64L << 20;

  private int depth;

  public static <T> T run(Supplier<T> work) {
    CompletableFuture<T> result =
        CompletableFuture.supplyAsync(
            work,
            task -> {
              Thread thread = new Thread(null, task, "sched-check", BYTES);
              thread.setDaemon(true);
              thread.start();
            });
    try {
      return result.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      if (e.getCause() instanceof Error cause) {
        throw cause;
      }
      throw e;
    }
  }

  public void enter() {
    depth++;
  }

  public void leave() {
    depth--;
  }

  /** Runs work one level deeper. */
  public <T> T call(Supplier<T> work) {
    int before = depth;
    depth = before < LEVELS ? before + 1 : 0;
    T result = before < LEVELS ? work.get() : run(work);
    depth = before;
    return result;
  }
}
