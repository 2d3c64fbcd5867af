package dev.sched.grammar.parse;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;

/** Abandons the statement that is being built. */
@SuppressWarnings("serial") // Never serialized.
final class Unreadable extends RuntimeException {
  final Diagnostic diagnostic;

  Unreadable(Diagnostic diagnostic) {
    super(diagnostic.message(), null, false, false);
    this.diagnostic = diagnostic;
  }

  Unreadable(Span span, String message, String help) {
    this(Problems.error(span, message).withHelp(help));
  }
}
