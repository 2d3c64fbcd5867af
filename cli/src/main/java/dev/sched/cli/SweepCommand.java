package dev.sched.cli;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.load.RequestException;
import dev.sched.api.solve.Task;
import dev.sched.api.sweep.Axis;
import dev.sched.api.sweep.CaseResult;
import dev.sched.api.sweep.Cases;
import dev.sched.api.sweep.Slurm;
import dev.sched.api.sweep.Study;
import dev.sched.api.sweep.SweepTable;
import dev.sched.grammar.DiagnosticText;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.jspecify.annotations.Nullable;

/** {@code sched sweep}. */
final class SweepCommand implements Command {
  private static final Pattern SHARE = Pattern.compile("([1-9][0-9]{0,5})/([1-9][0-9]{0,5})");
  private static final long LOG_NANOS = 2_000_000_000L;

  private enum Engine {
    LOCAL,
    SLURM
  }

  private long logged = System.nanoTime();
  private int finished;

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
        new Study(request, Loaded.read(request.model()), StateFlags.state(line), axes(line));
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
      Slurm slurm = new Slurm(workerCommand(line), study.size(), folder);
      slurm.run(cases.gather().cases(), terminal.interrupted(), terminal.err()::println);
      table = cases.gather();
      if (table.cases().stream().anyMatch(CaseResult::pending)) {
        terminal
            .err()
            .println("some cases did not finish; the tasks' logs are in " + slurm.folder());
      }
    } else {
      table = cases.run(result -> log(study, terminal));
    }
    return show(table, share == null ? folder : null, line, terminal);
  }

  private static Exit show(
      SweepTable table, @Nullable Path folder, CommandLine line, Terminal terminal) {
    List<CaseResult> failed = table.cases().stream().filter(CaseResult::failed).toList();
    failed.stream()
        .limit(10)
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
      table.summary().forEach(terminal.out()::println);
      if (folder != null) {
        terminal.out().println("written to " + folder + ": " + String.join(", ", written));
      }
    }
    return !failed.isEmpty()
        ? Exit.ERROR
        : table.cases().stream().allMatch(CaseResult::done) ? Exit.DONE : Exit.LIMIT;
  }

  private synchronized void log(Study study, Terminal terminal) {
    finished++;
    if (System.nanoTime() - logged >= LOG_NANOS) {
      logged = System.nanoTime();
      terminal.err().println(finished + " of " + study.size() + " cases done");
    }
  }

  static List<Axis> axes(CommandLine line) {
    Map<String, String> varied = Flags.pairs(line, "vary");
    if (varied.isEmpty()) {
      throw new RequestException("say what to vary, as in --vary tank=50t,100t");
    }
    if (varied.size() < line.getOptionValues("vary").length) {
      throw new RequestException(
          "--vary names the same thing twice; list all its values at once, with commas");
    }
    return varied.entrySet().stream()
        .map(axis -> Axis.parse(axis.getKey(), axis.getValue()))
        .toList();
  }

  /** This very command, for one core of another machine. */
  private static List<String> workerCommand(CommandLine line) {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path", "").split(File.pathSeparator, -1))
            .map(entry -> Path.of(entry).toAbsolutePath().toString())
            .collect(Collectors.joining(File.pathSeparator));
    List<String> words =
        new ArrayList<>(
            List.of(Path.of(System.getProperty("java.home", ""), "bin", "java").toString()));
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(word -> word.startsWith("-Xmx"))
        .forEach(words::add);
    Collections.addAll(
        words,
        "-cp",
        classPath,
        Main.class.getName(),
        "sweep",
        Flags.onlyArgument(line, "MODEL file").toAbsolutePath().toString(),
        "--threads=1");
    for (Option option : line.getOptions()) {
      if (!Set.of("engine", "json", "threads").contains(option.getLongOpt())) {
        words.add("--" + option.getLongOpt() + "=" + option.getValue());
      }
    }
    return words;
  }
}
