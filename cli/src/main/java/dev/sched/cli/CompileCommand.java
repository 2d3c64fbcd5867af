package dev.sched.cli;

import dev.sched.api.export.Export;
import dev.sched.api.export.Target;
import dev.sched.api.load.Loaded;
import dev.sched.api.load.RequestException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched compile}. */
final class CompileCommand implements Command {
  private static final String TARGETS =
      Arrays.stream(Target.values()).map(Target::label).collect(Collectors.joining("|"));

  @Override
  public Help help() {
    return new Help(
        "compile",
        "MODEL --target FORMAT [options]",
        "Write a model for another solver, for Graphviz, or as a Java class.",
        "sched compile plant.sched --target mps --out plant.mps");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Flags.valued("target", TARGETS, "the format (default: that of --out)"))
        .addOption(Flags.valued("out", "FILE", "write here, and not to standard output"))
        .addOption(Flags.valued("class", "NAME", "the Java class, such as a.b.Plant"))
        .addOptions(ModelFlags.options())
        .addOptions(StateFlags.starting());
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    String out = Flags.text(line, "out");
    Target target =
        line.hasOption("target")
            ? Flags.choice(line, "target", Target.MPS)
            : Optional.ofNullable(out)
                .flatMap(Target::ofFile)
                .orElseThrow(() -> new RequestException("name a format, with --target " + TARGETS));
    String className = Flags.text(line, "class");
    if (className != null && target != Target.JAVA) {
      throw new RequestException("--class goes with --target java");
    }
    if (className == null && target == Target.JAVA && out != null && out.endsWith(".java")) {
      // Java wants a public class to be named as its file is.
      className = String.valueOf(Path.of(out).getFileName()).replaceFirst("\\.java$", "");
    }
    Loaded loaded = StateFlags.load(line, terminal).loaded();
    Export export = className == null ? Export.of(loaded, target) : Export.java(loaded, className);
    terminal.report(export.warnings());
    if (out != null) {
      List<String> files = export.write(Path.of(out)).stream().map(Path::toString).toList();
      terminal.out().println("written: " + String.join(", ", files));
      return Exit.DONE;
    }
    try {
      export.main().writeTo(terminal.out());
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
    return Exit.DONE;
  }
}
