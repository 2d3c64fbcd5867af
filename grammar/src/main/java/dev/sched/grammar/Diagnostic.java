package dev.sched.grammar;

import org.jspecify.annotations.Nullable;

/**
 * A message about a place in a model.
 *
 * @param code a stable name for the kind of message, such as {@code unknown-name}
 * @param help how to mend it, in words
 * @param replacement text that mends it when put in place of the span
 */
public record Diagnostic(
    Severity severity,
    String code,
    Span span,
    String message,
    @Nullable String help,
    @Nullable String replacement) {
  /** Whether the model can still be solved. */
  public enum Severity {
    ERROR,
    WARNING
  }

  public static Diagnostic error(String code, Span span, String message) {
    return new Diagnostic(Severity.ERROR, code, span, message, null, null);
  }

  public static Diagnostic warning(String code, Span span, String message) {
    return new Diagnostic(Severity.WARNING, code, span, message, null, null);
  }

  public Diagnostic withHelp(String text) {
    return new Diagnostic(severity, code, span, message, text, replacement);
  }

  public Diagnostic withReplacement(String text) {
    return new Diagnostic(severity, code, span, message, help, text);
  }

  public boolean isError() {
    return severity == Severity.ERROR;
  }
}
