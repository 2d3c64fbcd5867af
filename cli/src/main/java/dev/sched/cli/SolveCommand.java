package dev.sched.cli;

import dev.sched.api.explain.BindingLimits;
import dev.sched.api.load.Loaded;
import dev.sched.api.output.AtomicFiles;
import dev.sched.api.output.Provenance;
import dev.sched.api.output.ResultJson;
import dev.sched.api.plan.Planner;
import dev.sched.api.report.ResultFolder;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched solve}. */
final class SolveCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "solve",
        "MODEL [options]",
        "Find the best schedule for a model, and prove it.",
        "sched solve plant.sched --data price=prices.csv --from 2024-05-12 --out results");
  }

  @Override
  public Options options() {
    return ModelFlags.options()
        .addOptions(SolverFlags.options())
        .addOption(Flags.valued("out", "DIR", "write the results into this folder"))
        .addOption(Flags.flag("json", "print the result as one JSON object"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    String out = Flags.text(line, "out");
    Solution solution;
    try (ProgressLine progress = new ProgressLine(terminal)) {
      Task task = SolverFlags.task(line, terminal, progress);
      Loaded loaded = ModelFlags.load(line, terminal);
      if (out != null) {
        // Before the solve, so that a long one is not lost to a folder that cannot be made.
        AtomicFiles.folder(Path.of(out));
      }
      Provenance provenance = Provenance.of(loaded, task);
      solution = Planner.solve(loaded, task).with(provenance);
      solution = out == null ? solution : BindingLimits.add(solution, task);
    }
    terminal.report(solution.messages());
    List<String> written = out == null ? List.of() : ResultFolder.write(Path.of(out), solution);
    if (line.hasOption("json")) {
      terminal.json(ResultJson.of(solution));
    } else {
      Summary.of(solution).forEach(terminal.out()::println);
      if (out != null) {
        terminal.out().println("written to " + out + ": " + String.join(", ", written));
      }
    }
    return Exit.of(solution);
  }
}
