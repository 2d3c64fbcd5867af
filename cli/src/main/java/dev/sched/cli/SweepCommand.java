package dev.sched.cli;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.load.RequestException;
import dev.sched.api.solve.Task;
import dev.sched.api.sweep.CaseResult;
import dev.sched.api.sweep.Cases;
import dev.sched.api.sweep.Slurm;
import dev.sched.api.sweep.Study;
import dev.sched.api.sweep.SweepTable;
import dev.sched.grammar.DiagnosticText;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;

/** {@code sched sweep}. */
final class SweepCommand implements Command {
  private static final Pattern SHARE = Pattern.compile("([1-9][0-9]{0,5})/([1-9][0-9]{0,5})");

  private static final int MOST_FAILURES_SHOWN = 10;

  private enum Engine {
    LOCAL,
    SLURM
  }

  @Override
  public Help help() {
    return new Help(
        "sweep",
        "MODEL --vary NAME=VALUES... [options]",
        "Solve a grid of cases into one table and one chart; with --out, it resumes.",
        "sched sweep plant.sched --vary tank=50..200:50t --vary from=2024-01-08,2024-07-08 --out study");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(
            Flags.valued(
                "vary",
                "NAME=VALUES",
                "a param, a series' files, from or length: A,B,C or A..B:STEP"))
        .addOption(Flags.valued("engine", "local|slurm", "where the cases run (default local)"))
        .addOption(
            Flags.valued(
                "share", "I/N", "run only share I of N into --out, as a cluster's job does"))
        .addOptions(ModelFlags.options())
        .addOptions(StateFlags.starting())
        .addOptions(SolverFlags.options())
        .addOption(
            Flags.valued("out", "DIR", "write the table, the chart and each case into this folder"))
        .addOption(Flags.flag("json", "print the table as one JSON object"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    Request request = ModelFlags.request(line, Flags.onlyArgument(line, "MODEL file"));
    Task task = SolverFlags.task(line, terminal, milestone -> {});
    Engine engine = Flags.choice(line, "engine", Engine.LOCAL);
    String out = Flags.text(line, "out");
    String share = Flags.text(line, "share");
    Path folder = out == null ? null : Path.of(out);
    if (folder == null && (engine == Engine.SLURM || share != null)) {
      throw new RequestException(
          "cases that run elsewhere are gathered from a folder; name it with --out DIR");
    }
    Study study =
        new Study(request, Loaded.read(request.model()), StateFlags.state(line), Flags.axes(line));
    terminal.report(study.warnings());
    Cases cases = new Cases(study, task, folder);
    SweepTable table;
    if (share != null) {
      Matcher parts = SHARE.matcher(share);
      if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
        throw Flags.wrong("share", share, "a share such as 2/5");
      }
      table =
          cases.run(
              Integer.parseInt(parts.group(1)) - 1, Integer.parseInt(parts.group(2)), result -> {});
    } else if (engine == Engine.SLURM && folder != null) {
      Slurm slurm = new Slurm(WorkerCommand.of(line), study.size(), folder);
      slurm.run(cases.gather().cases(), terminal.interrupted(), terminal.err()::println);
      table = cases.gather();
      if (table.cases().stream().anyMatch(CaseResult::pending)) {
        terminal
            .err()
            .println("some cases did not finish; the tasks' logs are in " + slurm.folder());
      }
    } else {
      ProgressLog log = new ProgressLog(terminal);
      table = cases.run(result -> log.countOneOf(study.size(), "cases"));
    }
    return show(table, share == null ? folder : null, line, terminal);
  }

  private static Exit show(
      SweepTable table, @Nullable Path folder, CommandLine line, Terminal terminal) {
    List<CaseResult> failed = table.cases().stream().filter(CaseResult::failed).toList();
    failed.stream()
        .limit(MOST_FAILURES_SHOWN)
        .forEach(
            each ->
                terminal
                    .err()
                    .println(
                        DiagnosticText.harmless(each.message() + " (case " + each.number() + ")")));
    List<String> written = folder == null ? List.of() : table.write(folder);
    if (line.hasOption("json")) {
      terminal.json(table.json());
    } else {
      terminal.print(table.summary());
      if (folder != null) {
        terminal.written(folder, written);
      }
    }
    return !failed.isEmpty()
        ? Exit.ERROR
        : table.cases().stream().allMatch(CaseResult::done) ? Exit.DONE : Exit.LIMIT;
  }
}
