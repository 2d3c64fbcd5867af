package dev.sched.cli;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;

/**
 * Completion scripts, derived from the commands' help. A value written {@code a|b} is a choice, and
 * one whose name holds FILE, DIR or the like is a path.
 */
final class Completion {
  private static final Pattern CHOICES =
      Pattern.compile("\\[?([a-z][a-z0-9-]*(?:\\|[a-z][a-z0-9-]*)+)]?");
  private static final Pattern PATH = Pattern.compile("FILE|DIR|FOLDER|MODEL|PATH|SCHEDULE|CSV");

  private final List<Command> commands;

  Completion(List<Command> commands) {
    this.commands = commands;
  }

  /** The text as one word of a shell's command line. */
  static String quoted(String text) {
    return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }

  /** The words to choose from, with spaces between them; empty if the value is free. */
  private static String choices(String value) {
    Matcher choices = CHOICES.matcher(value.split(" ", -1)[0]);
    return choices.matches() ? choices.group(1).replace('|', ' ') : "";
  }

  private static boolean isPath(String value) {
    return PATH.matcher(value).find();
  }

  private static Collection<Option> options(Command command) {
    return new Options()
        .addOptions(command.options())
        .addOption(Flags.flag("help", "show the options and an example"))
        .getOptions();
  }

  private String names() {
    return commands.stream().map(command -> command.help().name()).collect(Collectors.joining(" "));
  }

  String bash() {
    StringBuilder values = new StringBuilder();
    StringBuilder words = new StringBuilder();
    for (Command command : commands) {
      String name = command.help().name();
      List<String> flags = new ArrayList<>();
      for (Option option : options(command)) {
        flags.add("--" + option.getLongOpt());
        if (option.hasArg()) {
          values.append(
              "    '%s --%s') words='%s' ;;\n"
                  .formatted(name, option.getLongOpt(), choices(option.getArgName())));
        }
      }
      words.append(
          "    %s) flags='%s' words='%s' ;;\n"
              .formatted(name, String.join(" ", flags), choices(command.help().arguments())));
    }
    return """
        # Completion of sched for bash. Where it offers no word, bash offers file names.
        _sched() {
          local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} flags='' words=''
          if [[ $current == = ]]; then
            current=''
          elif [[ $previous == = ]]; then
            previous=${COMP_WORDS[COMP_CWORD - 2]}
          fi
          case ${COMP_WORDS[1]} in
            help) words='%1$s' ;;
        %2$s  esac
          if ((COMP_CWORD == 1)); then flags='--help --version' words='%1$s help'; fi
          if [[ $current == -* ]]; then words=$flags; fi
          case "${COMP_WORDS[1]} $previous" in
        %3$s  esac
          # shellcheck disable=SC2207 # the words hold no spaces
          COMPREPLY=($(compgen -W "$words" -- "$current"))
        }
        complete -o default -F _sched sched
        """
        .formatted(names(), words, values);
  }

  String zsh() {
    StringBuilder summaries = new StringBuilder();
    StringBuilder cases = new StringBuilder();
    for (Command command : commands) {
      Command.Help help = command.help();
      summaries.append("    ").append(quoted(help.name() + ":" + help.summary())).append('\n');
      cases.append("    ").append(help.name()).append(") _arguments");
      for (Option option : options(command)) {
        String description = option.getDescription().replaceAll("[\\[\\]:\\\\]", "\\\\$0");
        String value =
            option.hasArg()
                ? ":"
                    + option.getArgName().replace(":", "\\:")
                    + ":"
                    + zshAction(option.getArgName())
                : "";
        cases
            .append(" \\\n      ")
            .append(
                quoted(
                    "*--"
                        + option.getLongOpt()
                        + (option.hasArg() ? "=[" : "[")
                        + description
                        + "]"
                        + value));
      }
      cases
          .append(" \\\n      ")
          .append(quoted("*:argument:" + zshAction(help.arguments())))
          .append(" ;;\n");
    }
    return """
        #compdef sched
        _sched() {
          local -a subcommands=(
        %s  )
          if ((CURRENT == 2)) || [[ $words[2] == help ]]; then
            _describe command subcommands
            return
          fi
          shift words
          ((CURRENT--))
          case $words[1] in
        %s  esac
        }
        if [[ $funcstack[1] == _sched ]]; then _sched "$@"; else compdef _sched sched; fi
        """
        .formatted(summaries, cases);
  }

  private static String zshAction(String value) {
    if (!choices(value).isEmpty()) {
      return "(" + choices(value) + ")";
    }
    if (value.startsWith("NAME=FILE")) {
      return "{compset -P \"*=\" && _files}";
    }
    return isPath(value) ? "_files" : " ";
  }

  String fish() {
    StringBuilder script = new StringBuilder("# Completion of sched for fish.\n");
    script.append("complete -c sched -n __fish_use_subcommand -l version -d 'show the version'\n");
    for (Command command : commands) {
      Command.Help help = command.help();
      script.append(
          "complete -c sched -f -n __fish_use_subcommand -a %s -d %s\n"
              .formatted(help.name(), quoted(help.summary())));
      String within = "complete -c sched -n '__fish_seen_subcommand_from " + help.name() + "'";
      if (!choices(help.arguments()).isEmpty()) {
        script.append("%s -f -a '%s'\n".formatted(within, choices(help.arguments())));
      }
      for (Option option : options(command)) {
        String value = "";
        if (option.hasArg()) {
          value =
              isPath(option.getArgName())
                  ? " -r -F"
                  : " -x -a '" + choices(option.getArgName()) + "'";
        }
        script.append(
            "%s -l %s%s -d %s\n"
                .formatted(within, option.getLongOpt(), value, quoted(option.getDescription())));
      }
    }
    return script.toString();
  }
}
