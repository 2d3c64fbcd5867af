package dev.sched.api.sweep;

import dev.sched.api.load.FileException;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.Fingerprint;
import dev.sched.api.text.Wording;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Runs a sweep's cases as a Slurm job array, on machines that share the files with this one. */
public final class Slurm {
  /** Slurm's default MaxArraySize; beyond it, a task takes several cases. */
  private static final int MOST_TASKS = 1000;

  private static final long POLL_MILLIS = 1000;
  private static final long LONGEST_POLL_MILLIS = 30_000;
  private static final long ANSWER_SECONDS = 120;
  private static final int MOST_SILENCES = 10;

  private final List<String> command;
  private final int tasks;
  private final String name;
  private final Path folder;

  /** The command runs a share of the cases once {@code --share I/N} is added to it. */
  public Slurm(List<String> command, int cases, Path results) {
    this.command = List.copyOf(command);
    tasks = Math.min(cases, MOST_TASKS);
    String print = Fingerprint.of(command, cases, Path.of("").toAbsolutePath().toString());
    name = "sched-" + print;
    folder = results.toAbsolutePath().resolve("slurm").resolve(print);
  }

  /** Where the job's script and the tasks' logs are. */
  public Path folder() {
    return folder;
  }

  /**
   * Submits the tasks that have pending cases, unless an earlier run's are still in the queue, and
   * waits for them. Cancelling takes them out of the queue.
   */
  public void run(List<CaseResult> cases, BooleanSupplier cancelled, Consumer<String> listener) {
    Set<Integer> needed =
        cases.stream()
            .filter(CaseResult::pending)
            .map(each -> (each.number() - 1) % tasks)
            .collect(Collectors.toCollection(TreeSet::new));
    if (needed.isEmpty()) {
      return;
    }
    AtomicFiles.folder(folder);
    List<String> queued = queued();
    String job = queued.isEmpty() ? submit(needed) : queued.get(0);
    listener.accept((queued.isEmpty() ? "submitted" : "waiting for") + " Slurm job " + job);
    long started = System.nanoTime();
    int left = queued.isEmpty() ? needed.size() : queued.size();
    for (int silences = 0; left > 0; ) {
      if (!pause(
          Math.min(LONGEST_POLL_MILLIS, POLL_MILLIS + (System.nanoTime() - started) / 20_000_000),
          cancelled)) {
        call("scancel", job);
        return;
      }
      try {
        int now = queued().size();
        if (now != left) {
          listener.accept(Wording.count(now, "task") + " left in Slurm job " + job);
        }
        left = now;
        silences = 0;
      } catch (FileException unanswered) {
        if (++silences == MOST_SILENCES) {
          throw unanswered;
        }
      }
    }
  }

  /** Every word is quoted, and none comes before the first command, where sbatch reads options. */
  String script() {
    return "#!/bin/sh\n"
        + "share=$((SLURM_ARRAY_TASK_ID + 1))\n"
        + "exec "
        + command.stream().map(Slurm::quoted).collect(Collectors.joining(" "))
        + " --share \"$share/"
        + tasks
        + "\" >"
        + quoted(folder + "/")
        + "\"$share.log\" 2>&1\n";
  }

  private String submit(Set<Integer> needed) {
    Path script = folder.resolve("job.sh");
    AtomicFiles.write(script, AtomicFiles.text(script()));
    String array =
        needed.size() == tasks
            ? "0-" + (tasks - 1)
            : needed.stream().map(String::valueOf).collect(Collectors.joining(","));
    List<String> answer =
        call(
            "sbatch",
            "--parsable",
            "--job-name=" + name,
            "--array=" + array,
            "--output=/dev/null",
            "--chdir=" + Path.of("").toAbsolutePath(),
            script.toString());
    return ids(answer).stream()
        .findFirst()
        .orElseThrow(
            () -> new FileException(script, "sbatch named no job: " + String.join(" ", answer)));
  }

  /** The array's id, once for each of its tasks that waits or runs. */
  private List<String> queued() {
    return ids(call("squeue", "--me", "--noheader", "--array", "--format=%F", "--name=" + name));
  }

  private static List<String> ids(List<String> lines) {
    return lines.stream()
        .map(line -> line.split(";", -1)[0].strip())
        .filter(id -> id.matches("[0-9]+"))
        .toList();
  }

  private List<String> call(String... words) {
    Path program = Path.of(words[0]);
    Path answer = folder.resolve("answer-" + ProcessHandle.current().pid() + ".txt");
    try {
      Process process =
          new ProcessBuilder(words)
              .redirectErrorStream(true)
              .redirectOutput(answer.toFile())
              .start();
      process.getOutputStream().close();
      if (!process.waitFor(ANSWER_SECONDS, TimeUnit.SECONDS)) {
        process.destroyForcibly();
        throw new FileException(program, "gave no answer in " + ANSWER_SECONDS + " s");
      }
      List<String> lines =
          new String(Files.readAllBytes(answer), StandardCharsets.UTF_8).lines().toList();
      if (process.exitValue() != 0) {
        throw new FileException(program, "failed: " + String.join(" ", lines));
      }
      return lines;
    } catch (IOException fault) {
      throw new FileException(
          program, "cannot be run; --engine slurm needs Slurm's commands on the PATH");
    } catch (InterruptedException stopped) {
      Thread.currentThread().interrupt();
      throw new FileException(program, "was interrupted");
    } finally {
      answer.toFile().delete();
    }
  }

  private static boolean pause(long millis, BooleanSupplier cancelled) {
    try {
      for (long left = millis; left > 0 && !cancelled.getAsBoolean(); left -= 200) {
        Thread.sleep(200);
      }
      return !cancelled.getAsBoolean();
    } catch (InterruptedException stopped) {
      return false;
    }
  }

  private static String quoted(String word) {
    return "'" + word.replace("'", "'\\''") + "'";
  }
}
