package dev.sched.compiler.model;

import dev.sched.grammar.Span;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A truncation of continuous variables to a few Haar coefficients. A line that the block leaves out
 * is null.
 *
 * @param order data by which the steps are sorted, falling
 * @param together whether all variables share one set of active coefficients
 * @param reactivate whether a coefficient may return in the very round that deletes it
 * @param tolerance the relative improvement per round below which refinement stops
 */
public record Wavelets(
    List<String> variables,
    @Nullable Term order,
    @Nullable Space space,
    @Nullable Insertion insertion,
    @Nullable Integer start,
    @Nullable Integer add,
    @Nullable Integer limit,
    @Nullable Integer iterations,
    @Nullable Double drop,
    @Nullable Double tolerance,
    @Nullable Period batch,
    boolean together,
    boolean reactivate,
    Span span) {
  /** What the solver's variables are. */
  public enum Space {
    COEFFICIENTS,
    CONTROLS
  }

  /** How the next coefficients are chosen. */
  public enum Insertion {
    MULTIPLIERS,
    BOUNDARY,
    LOOKAHEAD
  }
}
