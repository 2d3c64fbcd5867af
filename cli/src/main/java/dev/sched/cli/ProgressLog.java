package dev.sched.cli;

/** Says on standard error how far a long run has come, at most every two seconds. */
final class ProgressLog {
  private static final long PAUSE_NANOS = 2_000_000_000L;

  private final Terminal terminal;
  private long logged = System.nanoTime();
  private int finished;

  ProgressLog(Terminal terminal) {
    this.terminal = terminal;
  }

  synchronized void say(String text) {
    if (System.nanoTime() - logged >= PAUSE_NANOS) {
      logged = System.nanoTime();
      terminal.err().println(text);
    }
  }

  synchronized void countOneOf(int all, String things) {
    finished++;
    say(finished + " of " + all + " " + things + " done");
  }
}
