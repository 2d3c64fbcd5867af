package dev.sched.cli;

import dev.sched.api.simulate.Simulated;
import dev.sched.compiler.model.Model;
import dev.sched.data.SeriesAddress;
import dev.sched.runtime.solve.Control;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched simulate}. */
final class SimulateCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "simulate",
        "MODEL --schedule FILE [options]",
        "Run a schedule through a model's differential equations.",
        "sched simulate detailed.sched --schedule results/result.json --out results");
  }

  @Override
  public Options options() {
    return ScheduleFlags.options()
        .addOption(Flags.valued("out", "DIR", "write the simulated signals into this folder"))
        .addOption(Flags.flag("json", "print the outcome as one JSON object"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    String schedule = ScheduleFlags.schedule(line);
    Model model = StateFlags.load(line, terminal).loaded().model();
    Control control = new Control(Double.POSITIVE_INFINITY, terminal.interrupted(), progress -> {});
    Simulated simulated;
    try {
      simulated = Simulated.of(model, SeriesAddress.parse(schedule), control);
    } catch (CancellationException interrupted) {
      terminal.err().println("interrupted before the simulation's end");
      return Exit.LIMIT;
    }
    String out = Flags.text(line, "out");
    List<String> written = out == null ? List.of() : simulated.write(Path.of(out));
    if (line.hasOption("json")) {
      terminal.json(simulated.json());
    } else {
      terminal.print(simulated.summary());
      if (out != null) {
        terminal.written(out, written);
      }
    }
    return simulated.run().holds() ? Exit.DONE : Exit.INFEASIBLE;
  }
}
