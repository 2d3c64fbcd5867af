package dev.sched.compiler.replay;

import dev.sched.grammar.Span;
import org.jspecify.annotations.Nullable;

/**
 * One way in which a schedule breaks its model.
 *
 * @param subject the name of the requirement or the declaration, or else its text
 * @param complaint what is wrong with it, such as {@link #ABOVE}
 * @param seconds when, from the horizon's start; null for the horizon as a whole
 * @param amount by how much, in the unit; NaN where a size has no meaning
 */
public record Violation(
    String subject,
    String complaint,
    Span span,
    @Nullable Long seconds,
    double amount,
    String unit) {
  public static final String ABOVE = "lies above its limit";
  public static final String BELOW = "lies below its limit";
  public static final String OFF_DERIVATIVE = "does not follow its derivative";
}
