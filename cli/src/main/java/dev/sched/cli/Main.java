package dev.sched.cli;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** The process: its streams, Ctrl-C and its exit code. */
public final class Main {
  private static final long STACK_BYTES = 1L << 30;
  private static final long PATIENCE_SECONDS = 30;

  private final CountDownLatch finished = new CountDownLatch(1);
  private volatile boolean interrupted;
  private volatile boolean listening;
  private volatile Exit exit = Exit.ERROR;

  private Main() {}

  public static void main(String[] arguments) {
    Main process = new Main();
    Runtime.getRuntime().addShutdownHook(new Thread(process::windDown, "sched-interrupt"));
    // Long chains of definitions are walked by recursion.
    new Thread(null, () -> process.run(arguments), "sched", STACK_BYTES).start();
  }

  private void run(String[] arguments) {
    PrintStream out =
        new PrintStream(
            new BufferedOutputStream(new FileOutputStream(FileDescriptor.out), 1 << 16),
            true,
            StandardCharsets.UTF_8);
    PrintStream err =
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8);
    // Only the launcher can tell whether standard error is a terminal.
    boolean interactive = Boolean.getBoolean("sched.terminal");
    try {
      exit = Commands.run(arguments, new Terminal(out, err, interactive, this::askedToStop));
      if (out.checkError() && exit == Exit.DONE) {
        err.println("error: the output could not be written in full");
        exit = Exit.ERROR;
      }
    } finally {
      out.flush();
      finished.countDown();
      System.exit(exit.code());
    }
  }

  private boolean askedToStop() {
    listening = true;
    return interrupted;
  }

  /** At Ctrl-C, lets a command that listens write its best result, and exits with its code. */
  private void windDown() {
    if (finished.getCount() == 0 || !listening) {
      return;
    }
    interrupted = true;
    try {
      boolean inTime = finished.await(PATIENCE_SECONDS, TimeUnit.SECONDS);
      Runtime.getRuntime().halt((inTime ? exit : Exit.LIMIT).code());
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
    }
  }
}
