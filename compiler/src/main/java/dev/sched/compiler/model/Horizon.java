package dev.sched.compiler.model;

import dev.sched.grammar.Span;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/**
 * The model's time grid, with any overrides applied.
 *
 * @param start null without a calendar, where a day has 24 hours
 * @param seconds the length, a whole number of steps
 * @param collocation Radau points per step; 0 if the model has nothing at points
 */
public record Horizon(
    @Nullable ZonedDateTime start, long seconds, long stepSeconds, int collocation, Span span) {
  public int steps() {
    return (int) (seconds / stepSeconds);
  }
}
