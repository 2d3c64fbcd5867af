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
import dev.sched.api.state.Start;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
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
        .addOptions(StateFlags.options())
        .addOptions(SolverFlags.options())
        .addOption(Flags.valued("out", "DIR", "write the results into this folder"))
        .addOption(Flags.flag("json", "print the result as one JSON object"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    return run(
        line,
        terminal,
        UnaryOperator.identity(),
        (loaded, task) -> {
          try (ProgressLine progress = new ProgressLine(terminal)) {
            Solution solution = Planner.solve(loaded, task.withListener(progress));
            return line.hasOption("out") ? BindingLimits.add(solution, task) : solution;
          }
        });
  }

  /** Loads the model, solves it in the given way, and writes and prints the result. */
  static Exit run(
      CommandLine line,
      Terminal terminal,
      UnaryOperator<Provenance> recorded,
      BiFunction<Loaded, Task, Solution> solver) {
    String out = Flags.text(line, "out");
    Task task = SolverFlags.task(line, terminal, milestone -> {});
    Start start = StateFlags.load(line, terminal);
    Long stateAt = StateFlags.moment(line, start);
    if (out != null) {
      // Before the solve, so that a long one is not lost to a folder that cannot be made.
      AtomicFiles.folder(Path.of(out));
    }
    Provenance provenance =
        recorded.apply(StateFlags.record(line, Provenance.of(start.loaded(), task)));
    Solution solution = solver.apply(start.loaded(), task).with(provenance);
    terminal.report(solution.messages());
    List<String> written = new ArrayList<>();
    if (out != null) {
      written.addAll(ResultFolder.write(Path.of(out), solution));
      written.addAll(start.save(Path.of(out), solution, stateAt));
    }
    if (line.hasOption("json")) {
      terminal.json(ResultJson.of(solution));
    } else {
      terminal.print(Summary.of(solution));
      if (out != null) {
        terminal.written(out, written);
      }
    }
    return Exit.of(solution);
  }
}
