package dev.sched.cli;

import dev.sched.api.solve.Milestone;
import dev.sched.api.text.Wording;
import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;
import java.util.function.Consumer;

/**
 * Shows a solve's progress on standard error: one redrawn line, or in a log a line now and then.
 */
final class ProgressLine implements Consumer<Milestone>, AutoCloseable {
  private static final long REDRAW_MILLIS = 200;
  private static final long LOG_MILLIS = 10_000;
  private static final String CLEAR = "\r\u001b[K";

  private final Terminal terminal;
  private final long started = System.nanoTime();
  private final Timer timer = new Timer("sched-progress", true);
  private volatile Milestone latest = new Milestone(0, Double.NaN, Double.NaN, 0);
  private boolean drawn;
  private boolean closed;

  ProgressLine(Terminal terminal) {
    this.terminal = terminal;
    long period = terminal.interactive() ? REDRAW_MILLIS : LOG_MILLIS;
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            draw();
          }
        },
        period,
        period);
  }

  @Override
  public void accept(Milestone milestone) {
    latest = milestone;
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    if (drawn && terminal.interactive()) {
      terminal.err().print(CLEAR);
    }
  }

  private synchronized void draw() {
    if (closed) {
      return;
    }
    Milestone now = latest;
    String text =
        String.format(
            Locale.ROOT,
            "best %s   bound %s   gap %s   %.1f s",
            Double.isFinite(now.objective()) ? Wording.number(now.objective()) : "-",
            Double.isFinite(now.bound()) ? Wording.number(now.bound()) : "-",
            Double.isFinite(now.gap()) ? Wording.percent(now.gap()) : "-",
            (System.nanoTime() - started) / 1e9);
    terminal.err().print(terminal.interactive() ? CLEAR + text : text + System.lineSeparator());
    drawn = true;
  }
}
