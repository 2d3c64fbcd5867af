package dev.sched.compiler.check;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import java.util.Locale;

/** How large a model may be. docs/limits.md states these. */
final class Limits {
  static final int USE_DEPTH = 32;
  static final int PART_DEPTH = 32;
  static final int CALL_DEPTH = 64;
  static final int DEFINITIONS = 200_000;
  static final int REQUIREMENTS = 500_000;
  static final int STEPS = 2_000_000;
  static final int EXPRESSIONS = 3_000_000;
  static final int ERRORS = 500;
  static final int SEARCHED_NAMES = 1_000_000;
  static final int COLLOCATION = 9;
  static final int BLOCK_STATES = 200;
  static final int UNIT_EXPONENT = 64;

  private Limits() {}

  /** Ends the check at once, since going on would take too long or too much memory. */
  static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final transient Diagnostic diagnostic;

    Exceeded(Diagnostic diagnostic) {
      super(diagnostic.message(), null, false, false);
      this.diagnostic = diagnostic;
    }

    Diagnostic diagnostic() {
      return diagnostic;
    }
  }

  static Exceeded tooLarge(Span span, int limit, String what) {
    return new Exceeded(
        Diagnostic.error(
                "model-too-large",
                span,
                String.format(Locale.ROOT, "the model expands to more than %,d %s", limit, what))
            .withHelp(
                "look for a huge index range, or for functions or parts that multiply each other"));
  }
}
