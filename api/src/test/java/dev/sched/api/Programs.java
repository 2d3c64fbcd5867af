package dev.sched.api;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** Runs the outside programs that tests compare with. */
public final class Programs {
  private Programs() {}

  public static boolean works(String... command) throws InterruptedException {
    try {
      output(command);
      return true;
    } catch (IOException missingOrFailed) {
      return false;
    }
  }

  /** Both of a program's streams; throws if it fails. */
  public static String output(String... command) throws IOException, InterruptedException {
    Path log = Files.createTempFile("sched-test", ".log");
    try {
      Process process =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      boolean ended = process.waitFor(5, TimeUnit.MINUTES);
      process.destroyForcibly();
      String text = new String(Files.readAllBytes(log), StandardCharsets.UTF_8);
      if (!ended || process.exitValue() != 0) {
        throw new IOException(command[0] + " failed: " + text);
      }
      return text;
    } finally {
      Files.delete(log);
    }
  }
}
