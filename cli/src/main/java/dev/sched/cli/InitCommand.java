package dev.sched.cli;

import dev.sched.api.load.FileException;
import dev.sched.api.output.AtomicFiles;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched init}. */
final class InitCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "init",
        "[FILE|FOLDER] [options]",
        "Start a model from a template that solves as it is.",
        "sched init site.sched --template battery");
  }

  @Override
  public Options options() {
    return new Options()
        .addOption(
            Flags.valued(
                "template",
                "plant|battery|process",
                "modes and a tank (the default), storage, or dynamics"));
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    Template template = Flags.choice(line, "template", Template.PLANT);
    Path named =
        line.getArgList().isEmpty() ? Path.of("") : Flags.onlyArgument(line, "FILE or FOLDER");
    boolean isFile = named.toString().endsWith(".sched") && !Files.isDirectory(named);
    Path file = isFile ? named : named.resolve(template.fileName());
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new FileException(file, "it exists already; name another file");
    }
    AtomicFiles.write(file, out -> out.write(template.content()));
    terminal.out().println("wrote " + file);
    terminal.out().println("next: sched solve " + Completion.quoted(file.toString()));
    return Exit.DONE;
  }
}
