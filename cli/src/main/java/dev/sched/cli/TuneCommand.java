package dev.sched.cli;

import dev.sched.api.load.Request;
import dev.sched.api.load.RequestException;
import dev.sched.api.simulate.Tuner;
import dev.sched.api.simulate.Tuning;
import dev.sched.api.solve.Task;
import java.nio.file.Path;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched tune}. */
final class TuneCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "tune",
        "MODEL --plant FILE --vary NAME=VALUES... [options]",
        "Find the params whose schedules a detailed model follows best.",
        "sched tune fast.sched --plant detailed.sched --vary beta=0.2..0.5:0.02h");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Flags.valued("plant", "FILE", "the model on which each schedule is simulated"))
        .addOption(Flags.valued("vary", "NAME=VALUES", "a param's values: A,B,C or A..B:STEP"))
        .addOptions(ModelFlags.options())
        .addOptions(SolverFlags.options())
        .addOption(Flags.flag("json", "print the trials as one JSON object"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    Request request = ModelFlags.request(line, Flags.onlyArgument(line, "MODEL file"));
    Task task = SolverFlags.task(line, terminal, milestone -> {});
    String plant = Flags.text(line, "plant");
    if (plant == null) {
      throw new RequestException("name the model to simulate, with --plant FILE");
    }
    Tuner tuner = new Tuner(request, Path.of(plant), Flags.axes(line));
    terminal.report(tuner.warnings());
    ProgressLog log = new ProgressLog(terminal);
    Tuning tuning = tuner.run(task, trial -> log.countOneOf(tuner.size(), "trials"));
    if (line.hasOption("json")) {
      terminal.json(tuning.json());
    } else {
      terminal.print(tuning.summary());
    }
    return !tuning.done() ? Exit.LIMIT : tuning.best().isPresent() ? Exit.DONE : Exit.INFEASIBLE;
  }
}
