package dev.sched.cli;

import dev.sched.api.load.RequestException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched completion}. */
final class CompletionCommand implements Command {
  private final Supplier<List<Command>> commands;

  CompletionCommand(Supplier<List<Command>> commands) {
    this.commands = commands;
  }

  @Override
  public Help help() {
    return new Help(
        "completion",
        "bash|zsh|fish",
        "Print a script that completes commands and options in a shell.",
        "eval \"$(sched completion bash)\"");
  }

  @Override
  public Options options() {
    return new Options();
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    Completion completion = new Completion(commands.get());
    terminal
        .out()
        .print(
            switch (String.join(" ", line.getArgList())) {
              case "bash" -> completion.bash();
              case "zsh" -> completion.zsh();
              case "fish" -> completion.fish();
              default -> throw new RequestException("name one shell: bash, zsh or fish");
            });
    return Exit.DONE;
  }
}
