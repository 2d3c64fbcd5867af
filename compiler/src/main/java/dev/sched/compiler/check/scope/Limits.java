package dev.sched.compiler.check.scope;

import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import java.util.Locale;

/** How large a model may be. docs/limits.md states these. */
public final class Limits {
  public static final int USE_DEPTH = 32;
  public static final int PART_DEPTH = 32;
  public static final int CALL_DEPTH = 64;
  public static final int DEFINITIONS = 200_000;
  public static final int REQUIREMENTS = 500_000;
  public static final int STEPS = 2_000_000;
  public static final int EXPRESSIONS = 3_000_000;
  public static final int ERRORS = 500;
  public static final int SEARCHED_NAMES = 1_000_000;
  public static final int COLLOCATION = 9;
  public static final int BLOCK_STATES = 200;
  public static final int UNIT_EXPONENT = 64;

  private Limits() {}

  /** Ends the check at once, since going on would take too long or too much memory. */
  public static final class Exceeded extends RuntimeException {
    private static final long serialVersionUID = 1;
    private final transient Diagnostic diagnostic;

    Exceeded(Diagnostic diagnostic) {
      super(diagnostic.message(), null, false, false);
      this.diagnostic = diagnostic;
    }

    public Diagnostic diagnostic() {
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
