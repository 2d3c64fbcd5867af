package dev.sched.cli;

import dev.sched.api.load.FileException;
import dev.sched.api.load.RequestException;
import dev.sched.api.output.Json;
import dev.sched.api.output.ResultJson;
import dev.sched.api.output.Version;
import dev.sched.compiler.model.ModelException;
import dev.sched.data.DataException;
import dev.sched.grammar.Suggestions;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;

/** Finds the command, runs it, and turns each kind of failure into a message and an exit code. */
final class Commands {
  private Commands() {}

  static List<Command> all() {
    return List.of(
        new SolveCommand(),
        new RollCommand(),
        new SweepCommand(),
        new DataCommand(),
        new FitCommand(),
        new CheckCommand(),
        new TestCommand(),
        new VerifyCommand(),
        new SimulateCommand(),
        new TuneCommand(),
        new CompileCommand(),
        new FormatCommand(),
        new ExplainCommand(),
        new LspCommand(),
        new InitCommand(),
        new CompletionCommand(Commands::all));
  }

  static Exit run(String[] arguments, Terminal terminal) {
    List<String> words = Arrays.asList(arguments);
    if (words.isEmpty()) {
      terminal.err().print(HelpText.overview(all()));
      return Exit.USAGE;
    }
    try {
      return dispatch(words.get(0), words.subList(1, words.size()), terminal);
    } catch (RequestException | InvalidPathException fault) {
      terminal.error(String.valueOf(fault.getMessage()));
      return Exit.USAGE;
    } catch (ModelException fault) {
      terminal.report(fault.diagnostics());
      return failed(
          fault.diagnostics().stream().map(ResultJson::message).toList(), words, terminal);
    } catch (FileException | DataException fault) {
      return failed(String.valueOf(fault.getMessage()), words, terminal);
    } catch (OutOfMemoryError fault) {
      long megabytes = Runtime.getRuntime().maxMemory() >> 20;
      return failed(
          "out of memory with a heap of " + megabytes + " MB; raise it with SCHED_JAVA_OPTS=-Xmx8g",
          words,
          terminal);
    } catch (RuntimeException | StackOverflowError | LinkageError fault) {
      if (System.getenv("SCHED_DEBUG") != null) {
        fault.printStackTrace(terminal.err());
      }
      return failed(
          "a fault in Sched itself (SCHED_DEBUG=1 shows where): " + fault, words, terminal);
    }
  }

  private static Exit dispatch(String name, List<String> rest, Terminal terminal) {
    if (name.equals("--version")) {
      terminal.out().println("sched " + Version.NUMBER);
      return Exit.DONE;
    }
    if (name.equals("help") || isHelp(name)) {
      terminal
          .out()
          .print(rest.isEmpty() ? HelpText.overview(all()) : HelpText.of(find(rest.get(0))));
      return Exit.DONE;
    }
    Command command = find(name);
    if (rest.stream().takeWhile(word -> !word.equals("--")).anyMatch(Commands::isHelp)) {
      terminal.out().print(HelpText.of(command));
      return Exit.DONE;
    }
    return command.run(parse(command, rest), terminal);
  }

  private static CommandLine parse(Command command, List<String> words) {
    String more = "; see `sched " + command.help().name() + " --help`";
    try {
      return DefaultParser.builder()
          .setAllowPartialMatching(false)
          .setStripLeadingAndTrailingQuotes(false)
          .get()
          .parse(command.options(), words.toArray(String[]::new));
    } catch (UnrecognizedOptionException fault) {
      List<String> known =
          command.options().getOptions().stream()
              .map(option -> "--" + option.getLongOpt())
              .toList();
      String given = fault.getOption().split("=", -1)[0];
      throw new RequestException("there is no option " + given + suggestion(given, known, more));
    } catch (MissingArgumentException fault) {
      Option option = fault.getOption();
      throw new RequestException(
          "--" + option.getLongOpt() + " needs " + option.getArgName() + more);
    } catch (ParseException fault) {
      throw new RequestException(fault.getMessage() + more);
    }
  }

  private static Command find(String name) {
    for (Command command : all()) {
      if (command.help().name().equals(name)) {
        return command;
      }
    }
    List<String> names = all().stream().map(command -> command.help().name()).toList();
    throw new RequestException(
        "there is no command `" + name + "`" + suggestion(name, names, "; see `sched --help`"));
  }

  private static String suggestion(String given, List<String> known, String otherwise) {
    return Suggestions.closest(given, known)
        .map(meant -> "; did you mean `" + meant + "`?")
        .orElse(otherwise);
  }

  private static boolean isHelp(String word) {
    return word.equals("--help") || word.equals("-h");
  }

  private static Exit failed(String message, List<String> words, Terminal terminal) {
    terminal.error(message);
    return failed(List.of(Json.object("severity", "error", "message", message)), words, terminal);
  }

  /** A script that asked for JSON gets one object, even now. */
  private static Exit failed(List<?> messages, List<String> words, Terminal terminal) {
    if (words.contains("--json")) {
      terminal.json(
          Json.object("format", ResultJson.FORMAT, "status", "unknown", "messages", messages));
    }
    return Exit.ERROR;
  }
}
