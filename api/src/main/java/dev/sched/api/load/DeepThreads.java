package dev.sched.api.load;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Threads with room for models whose long chains of definitions are walked by recursion. */
public final class DeepThreads {
  /** Address space only: a stack takes memory as far as it is used. */
  private static final long STACK_BYTES = 1L << 30;

  private DeepThreads() {}

  public static Thread create(Runnable work) {
    Thread thread = new Thread(null, work, "sched", STACK_BYTES);
    thread.setDaemon(true);
    return thread;
  }

  /** Waits for a result, and throws what the work threw. */
  public static <T> T join(CompletableFuture<T> result) {
    try {
      return result.join();
    } catch (CompletionException wrapped) {
      if (wrapped.getCause() instanceof RuntimeException cause) {
        throw cause;
      } else if (wrapped.getCause() instanceof Error cause) {
        throw cause;
      }
      throw wrapped;
    }
  }
}
