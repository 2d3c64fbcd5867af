package dev.sched.cli;

import dev.sched.api.load.RequestException;
import dev.sched.compiler.check.message.Explanations;
import dev.sched.grammar.Suggestions;
import java.util.List;
import java.util.Locale;
import org.apache.commons.cli.CommandLine;
import org.apache.commons.cli.Options;

/** {@code sched explain}. */
final class ExplainCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "explain",
        "[CODE]",
        "Explain the code of a message, or list all codes.",
        "sched explain unit-mismatch");
  }

  @Override
  public Options options() {
    return new Options();
  }

  @Override
  public Exit run(CommandLine line, Terminal terminal) {
    List<String> words = line.getArgList();
    if (words.size() > 1) {
      throw new RequestException("name one CODE, not " + String.join(" and ", words));
    }
    if (words.isEmpty()) {
      for (String code : Explanations.codes()) {
        terminal
            .out()
            .printf(Locale.ROOT, "%-24s%s%n", code, Explanations.summary(code).orElse(""));
      }
      return Exit.DONE;
    }
    // Messages show the code in brackets, and it is often copied with them.
    String code = words.get(0).replaceAll("^\\[|]$", "").toLowerCase(Locale.ROOT);
    String text = Explanations.text(code).orElseThrow(() -> unknown(code));
    (code + ": " + text).lines().forEach(terminal.out()::println);
    return Exit.DONE;
  }

  private static RequestException unknown(String code) {
    String hint =
        Suggestions.closest(code, Explanations.codes())
            .map(meant -> "did you mean `" + meant + "`?")
            .orElse("`sched explain` lists them all");
    return new RequestException("there is no code `" + code + "`; " + hint);
  }
}
