package dev.sched.cli;

import dev.sched.api.solve.Milestone;
import dev.sched.api.solve.Task;
import dev.sched.runtime.solve.Settings;
import java.util.function.Consumer;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** The options that steer a solver. */
final class SolverFlags {
  private static final int MOST_THREADS = 256;

  private SolverFlags() {}

  static Options options() {
    return new Options()
        .addOption(Flags.valued("gap", "SHARE", "stop at this proven relative gap (default 1e-4)"))
        .addOption(Flags.valued("time-limit", "TIME", "stop after 60s or 5min (default: none)"))
        .addOption(Flags.valued("threads", "N", "use this many threads (default: all cores)"))
        .addOption(Flags.valued("solver", "highs|ojalgo", "the LP back end (default highs)"))
        .addOption(
            Flags.valued("method", "auto|milp|lagrangian|global", "how to solve (default auto)"));
  }

  static Task task(CommandLine line, Terminal terminal, Consumer<Milestone> listener) {
    int threads = Flags.count(line, "threads", Runtime.getRuntime().availableProcessors());
    Settings settings =
        new Settings(
            Flags.share(line, "gap", 1e-4),
            Math.min(threads, MOST_THREADS),
            Flags.choice(line, "solver", Settings.Backend.HIGHS),
            Flags.choice(line, "method", Settings.Method.AUTO));
    double seconds = Flags.seconds(line, "time-limit", Double.POSITIVE_INFINITY);
    Preload.start(settings.backend());
    return new Task(settings, seconds, terminal.interrupted(), listener);
  }
}
