package dev.sched.runtime.decompose;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs independent tasks on a fixed number of threads, the caller's among them. */
record Workers(int threads) {
  /** The results of the tasks 0 to count - 1, which are started in that order. */
  <T> List<T> map(int count, IntFunction<T> task) {
    List<FutureTask<T>> tasks =
        IntStream.range(0, count).mapToObj(at -> new FutureTask<>(() -> task.apply(at))).toList();
    // A task that has been started elsewhere does not run again.
    Runnable work = () -> tasks.forEach(FutureTask::run);
    for (int helper = 1; helper < Math.min(threads, count); helper++) {
      Thread thread = new Thread(work, "sched-slot");
      thread.setDaemon(true);
      thread.start();
    }
    work.run();
    List<T> results = new ArrayList<>();
    tasks.forEach(each -> results.add(await(each)));
    return results;
  }

  /** The tasks end with their control, so an interrupt is kept for the caller and not acted on. */
  static <T> T await(Future<T> task) {
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return task.get();
        } catch (InterruptedException e) {
          interrupted = true;
        } catch (ExecutionException e) {
          if (e.getCause() instanceof Error error) {
            throw error;
          }
          throw new IllegalStateException(e.getCause());
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
