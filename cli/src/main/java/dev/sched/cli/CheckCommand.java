package dev.sched.cli;

import dev.sched.api.load.FileException;
import dev.sched.api.load.Loaded;
import dev.sched.api.load.RequestException;
import dev.sched.api.plan.Inspection;
import dev.sched.compiler.model.ModelException;
import java.nio.file.Path;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched check}. */
final class CheckCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "check",
        "MODEL... [options]",
        "Check models, and say what they compile to.",
        "sched check plant.sched");
  }

  @Override
  public Options options() {
    return ModelFlags.options();
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    if (line.getArgList().isEmpty()) {
      throw new RequestException("name a MODEL file");
    }
    Exit exit = Exit.DONE;
    for (String file : line.getArgList()) {
      try {
        Loaded loaded = Loaded.of(ModelFlags.request(line, Path.of(file)));
        terminal.report(loaded.warnings());
        Inspection inspection = Inspection.of(loaded.model());
        terminal.report(inspection.warnings());
        terminal.out().println(file + ": ok");
        inspection.summary().forEach(text -> terminal.out().println("  " + text));
      } catch (ModelException fault) {
        terminal.report(fault.diagnostics());
        exit = Exit.ERROR;
      } catch (FileException fault) {
        terminal.err().println("error: " + fault.getMessage());
        exit = Exit.ERROR;
      }
    }
    return exit;
  }
}
