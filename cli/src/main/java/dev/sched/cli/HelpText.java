package dev.sched.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.cli.Option;

/** The texts behind {@code --help}. */
final class HelpText {
  private HelpText() {}

  static String overview(List<Command> commands) {
    Map<String, String> rows = new LinkedHashMap<>();
    commands.forEach(command -> rows.put(command.help().name(), command.help().summary()));
    return """
        Sched schedules power-intensive plants against electricity prices.

        usage: sched COMMAND [options]

        %s
        `sched COMMAND --help` shows a command's options and an example.
        Exit codes: 0 done, 1 an error in the model or its data, 2 wrong usage,
        3 infeasible or unbounded, 4 a limit came first.
        """
        .formatted(table(rows));
  }

  static String of(Command command) {
    Command.Help help = command.help();
    Map<String, String> rows = new LinkedHashMap<>();
    for (Option option : command.options().getOptions()) {
      String value = option.hasArg() ? " " + option.getArgName() : "";
      rows.put("--" + option.getLongOpt() + value, option.getDescription());
    }
    rows.put("--help", "show this text");
    return """
        %s

        usage: sched %s %s

        %s
        example: %s
        """
        .formatted(help.summary(), help.name(), help.arguments(), table(rows), help.example());
  }

  private static String table(Map<String, String> rows) {
    int width = rows.keySet().stream().mapToInt(String::length).max().orElse(0) + 2;
    StringBuilder text = new StringBuilder();
    rows.forEach(
        (left, right) ->
            text.append("  ")
                .append(left)
                .append(" ".repeat(width - left.length()))
                .append(right)
                .append('\n'));
    return text.toString();
  }
}
