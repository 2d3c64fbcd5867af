package dev.sched.lsp;

import dev.sched.compiler.check.index.Symbol;
import java.util.List;
import java.util.Objects;

/** What a function or a component takes, and what it is for. */
record Signature(String name, List<String> parameters, String doc) {
  static Signature of(Symbol callee, Document document) {
    List<String> written =
        document.members(callee, Symbol.Kind.PARAMETER).stream()
            .map(parameter -> parameter.declaration().text())
            .toList();
    // A curve takes one argument, which has no name.
    boolean curve = written.isEmpty() && callee.kind() == Symbol.Kind.FUNCTION;
    return new Signature(
        callee.name(),
        curve ? List.of("x") : written,
        Objects.requireNonNullElse(callee.doc(), ""));
  }

  /** Whether a built-in one is a value, such as {@code hour}, and no function. */
  boolean isValue() {
    return parameters.isEmpty();
  }

  String call() {
    return name + "(" + String.join(", ", parameters) + ")";
  }

  /** A built-in one as it is written. */
  String use() {
    return isValue() ? name : call();
  }
}
