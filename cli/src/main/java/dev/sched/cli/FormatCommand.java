package dev.sched.cli;

import dev.sched.api.load.FileException;
import dev.sched.api.load.Loaded;
import dev.sched.api.output.AtomicFiles;
import dev.sched.grammar.DiagnosticText;
import dev.sched.grammar.Source;
import dev.sched.grammar.Sources;
import dev.sched.grammar.Span;
import dev.sched.grammar.format.Formatter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched fmt}. */
final class FormatCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "fmt",
        "MODEL|FOLDER... [options]",
        "Lay models out in the one style; `-` formats standard input.",
        "sched fmt --check models");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(Flags.flag("check", "change nothing; fail if a file would change"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    boolean onlyCheck = line.hasOption("check");
    if (line.getArgList().equals(List.of("-"))) {
      return format(standardInput(), onlyCheck, terminal) ? Exit.DONE : Exit.ERROR;
    }
    boolean ok = true;
    for (Path file : ModelFiles.find(line.getArgList())) {
      try {
        ok &= format(Loaded.read(file), onlyCheck, terminal);
      } catch (FileException fault) {
        terminal.error(String.valueOf(fault.getMessage()));
        ok = false;
      }
    }
    return ok ? Exit.DONE : Exit.ERROR;
  }

  private static Source standardInput() {
    try {
      return Sources.read(System.in, "<stdin>", null);
    } catch (IOException fault) {
      throw new FileException(Path.of("standard input"), "read", fault);
    }
  }

  private static boolean format(Source source, boolean onlyCheck, Terminal terminal) {
    Formatter.Formatted formatted = Formatter.format(source);
    terminal.report(formatted.errors());
    if (!formatted.errors().isEmpty()) {
      return false;
    }
    int difference = Arrays.mismatch(source.text().toCharArray(), formatted.text().toCharArray());
    Path file = source.path();
    if (onlyCheck) {
      if (difference >= 0) {
        String place = new Span(source, difference, difference).place();
        terminal.err().println(DiagnosticText.harmless(place) + ": not formatted; run `sched fmt`");
      }
      return difference < 0;
    }
    if (file == null) {
      terminal.out().print(formatted.text());
    } else if (difference >= 0) {
      replace(file, formatted.text());
      terminal.out().println(DiagnosticText.harmless(file + ": formatted"));
    }
    return true;
  }

  /** A link stays a link, and the file keeps its permissions. */
  private static void replace(Path file, String text) {
    try {
      Path real = file.toRealPath();
      if (!Files.isRegularFile(real) || !Files.isWritable(real)) {
        throw new FileException(file, "cannot write it: it is read-only");
      }
      PosixFileAttributeView view = Files.getFileAttributeView(real, PosixFileAttributeView.class);
      Set<PosixFilePermission> permissions =
          view == null ? Set.of() : view.readAttributes().permissions();
      AtomicFiles.write(real, AtomicFiles.text(text));
      if (view != null) {
        view.setPermissions(permissions);
      }
    } catch (IOException fault) {
      throw new FileException(file, "write", fault);
    }
  }
}
