package dev.sched.cli;

import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Option;

/** The command line of this very sweep, for one core of another machine. */
final class WorkerCommand {
  private WorkerCommand() {}

  static List<String> of(CommandLine line) {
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
