package dev.sched.api;

import dev.sched.api.roll.RollOptions;
import dev.sched.api.roll.RollReport;
import dev.sched.api.state.Periods;
import dev.sched.compiler.model.Period;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Consumer;

/** How to roll a model over its horizon. Each setter returns a new one. */
public final class Rolling {
  /**
   * A window that has been carried out.
   *
   * @param number counted from 1
   * @param of how many the period has
   * @param resumed whether an earlier run had solved it
   */
  public record Window(int number, int of, boolean resumed) {}

  private final RollOptions options;
  private final Consumer<Window> listener;

  private Rolling(RollOptions options, Consumer<Window> listener) {
    this.options = options;
    this.listener = listener;
  }

  /**
   * Looks a window ahead, and carries out the advance; spans such as {@code 48h} or {@code 7days}.
   */
  public static Rolling of(String window, String advance) {
    return new Rolling(
        RollOptions.of(span(window, "the window"), span(advance, "the advance")), each -> {});
  }

  /** Plans on these values of a series, one for each interval, and settles on the model's. */
  public Rolling forecast(String series, double[] values) {
    return with(options.planningOn(options.forecast().with(series, Calls.series(series, values))));
  }

  /** Plans on a file in place of a series, and settles on the model's. */
  public Rolling forecast(String series, Path file) {
    return with(options.planningOn(options.forecast().with(series, Calls.address(file))));
  }

  /** Plans on the model's series or its scenarios, and settles on these values. */
  public Rolling actual(String series, double[] values) {
    return with(options.settlingOn(options.actual().with(series, Calls.series(series, values))));
  }

  /** Plans on the model's series or its scenarios, and settles on a file. */
  public Rolling actual(String series, Path file) {
    return with(options.settlingOn(options.actual().with(series, Calls.address(file))));
  }

  /** Lets each window see the actual data this far, as day-ahead prices are seen. */
  public Rolling known(String span) {
    return with(options.knowing(span(span, "what is known")));
  }

  /** Gives the one solve of the whole period, which yields the bound, this long; zero skips it. */
  public Rolling foresight(Duration limit) {
    return with(options.withForesight(Math.max(0, Calls.seconds(limit))));
  }

  /** Keeps each window in a folder, and goes on from those that the same run has left there. */
  public Rolling resumeIn(Path folder) {
    return with(options.in(folder));
  }

  /** Reports each window once it is carried out. */
  public Rolling onWindow(Consumer<Window> listener) {
    return new Rolling(options, Objects.requireNonNull(listener));
  }

  RollOptions options() {
    return options;
  }

  void report(RollReport.Entry entry) {
    listener.accept(new Window(entry.number(), entry.of(), entry.resumed()));
  }

  private Rolling with(RollOptions changed) {
    return new Rolling(changed, listener);
  }

  private static Period span(String text, String subject) {
    return Calls.direct(() -> Periods.period(text, subject));
  }
}
