package dev.sched.cli;

import dev.sched.api.output.Json;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.DiagnosticText;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Where a command writes.
 *
 * @param interactive whether a person watches, so that a line may be redrawn
 * @param interrupted turns true at Ctrl-C; a command that asks is given time to finish
 */
record Terminal(
    PrintStream out, PrintStream err, boolean interactive, BooleanSupplier interrupted) {
  void report(List<Diagnostic> diagnostics) {
    diagnostics.forEach(
        diagnostic -> err.println(DiagnosticText.render(diagnostic).stripTrailing()));
  }

  /** Prints lines that may hold a user's text. */
  void print(List<String> lines) {
    lines.forEach(line -> out.println(DiagnosticText.harmless(line)));
  }

  void written(Object folder, List<String> files) {
    print(List.of("written to " + folder + ": " + String.join(", ", files)));
  }

  void warn(String message) {
    complain("warning: " + message);
  }

  void error(String message) {
    complain("error: " + message);
  }

  private void complain(String text) {
    text.lines().forEach(line -> err.println(DiagnosticText.harmless(line)));
  }

  void json(Object value) {
    try {
      Json.write(value, out);
    } catch (IOException fault) {
      throw new UncheckedIOException(fault);
    }
  }
}
