package dev.sched.compiler.model;

import dev.sched.grammar.Diagnostic;
import java.util.List;

/** Errors in a model or its data. */
public final class ModelException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final transient List<Diagnostic> diagnostics;

  /** The diagnostics hold at least one error. */
  public ModelException(List<Diagnostic> diagnostics) {
    super(firstError(diagnostics));
    this.diagnostics = List.copyOf(diagnostics);
  }

  public ModelException(Diagnostic error) {
    this(List.of(error));
  }

  public List<Diagnostic> diagnostics() {
    return diagnostics;
  }

  private static String firstError(List<Diagnostic> diagnostics) {
    Diagnostic first = diagnostics.stream().filter(Diagnostic::isError).findFirst().orElseThrow();
    return first.span().place() + ": " + first.message();
  }
}
