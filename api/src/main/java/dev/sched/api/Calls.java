package dev.sched.api;

import dev.sched.api.load.DeepThreads;
import dev.sched.api.load.FileException;
import dev.sched.api.load.RequestException;
import dev.sched.api.solve.Task;
import dev.sched.compiler.model.ModelException;
import dev.sched.data.DataException;
import dev.sched.data.SeriesAddress;
import dev.sched.data.TimeSeries;
import dev.sched.grammar.Diagnostic;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** What every call of the public API needs: a deep stack, interruption, one kind of exception. */
final class Calls {
  private Calls() {}

  /** Runs work on the caller's own thread. */
  static <T> T direct(Supplier<T> work) {
    try {
      return work.get();
    } catch (ModelException fault) {
      throw new SchedException(messages(fault.diagnostics(), List.of()), fault);
    } catch (RequestException fault) {
      throw unplaced("bad-request", fault);
    } catch (FileException | DataException fault) {
      throw unplaced("bad-file", fault);
    }
  }

  static <T> T deep(Supplier<T> work) {
    return deep(work, () -> {});
  }

  /**
   * Runs a solve that stops when its options ask, its listener fails or its caller is interrupted.
   */
  static <T> T solving(Options options, Function<Task, T> work) {
    AtomicBoolean stop = new AtomicBoolean();
    AtomicReference<RuntimeException> failure = new AtomicReference<>();
    // The callbacks may be reached from native code, through which no exception can pass.
    Consumer<Runnable> guarded =
        callback -> {
          try {
            callback.run();
          } catch (RuntimeException fault) {
            failure.compareAndSet(null, fault);
            stop.set(true);
          }
        };
    Task asked = options.task();
    BooleanSupplier cancelled =
        () -> {
          guarded.accept(() -> stop.compareAndSet(false, asked.cancelled().getAsBoolean()));
          return stop.get();
        };
    Task task =
        asked
            .cancelledWhen(cancelled)
            .withListener(milestone -> guarded.accept(() -> asked.listener().accept(milestone)));
    T result = deep(() -> work.apply(task), () -> stop.set(true));
    RuntimeException fault = failure.get();
    if (fault != null) {
      throw fault;
    }
    return result;
  }

  static List<Message> messages(List<Diagnostic> first, List<Diagnostic> then) {
    return Stream.concat(first.stream(), then.stream())
        .map(
            x ->
                new Message(
                    x.isError(),
                    x.code(),
                    x.span().place(),
                    x.message(),
                    Objects.requireNonNullElse(x.help(), "")))
        .toList();
  }

  static SeriesAddress address(Path file) {
    return new SeriesAddress(file, null, Map.of());
  }

  static TimeSeries series(String name, double[] values) {
    return direct(() -> TimeSeries.of(name, values, null));
  }

  static double seconds(Duration span) {
    return span.toSeconds() + span.toNanosPart() / 1e9;
  }

  /** A number as the language writes it. */
  static String literal(String name, double value) {
    if (Double.isNaN(value)) {
      throw new IllegalArgumentException("the value of " + name + " is NaN");
    }
    return Double.toString(value).replace("Infinity", "inf").replace('E', 'e');
  }

  private static <T> T deep(Supplier<T> work, Runnable onInterrupt) {
    if (Thread.currentThread().isInterrupted()) {
      onInterrupt.run();
    }
    CompletableFuture<T> result =
        CompletableFuture.supplyAsync(work, task -> DeepThreads.create(task).start());
    try {
      return result.get();
    } catch (InterruptedException stop) {
      onInterrupt.run();
      Thread.currentThread().interrupt();
      return direct(() -> DeepThreads.join(result));
    } catch (ExecutionException thrownAgainByTheJoin) {
      return direct(() -> DeepThreads.join(result));
    }
  }

  private static SchedException unplaced(String code, RuntimeException fault) {
    return new SchedException(
        List.of(new Message(true, code, "", String.valueOf(fault.getMessage()), "")), fault);
  }
}
