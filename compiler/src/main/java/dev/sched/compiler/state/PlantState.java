package dev.sched.compiler.state;

import dev.sched.compiler.model.Definition;
import java.time.OffsetDateTime;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * All that a plant's future depends on, at one moment.
 *
 * @param time null without a calendar
 * @param elapsed the seconds since the anchor of the model's grids
 * @param counted the seconds that the totals over the horizon cover so far
 * @param remaining the seconds that those totals have yet to run
 */
public record PlantState(
    @Nullable OffsetDateTime time,
    long elapsed,
    long counted,
    long remaining,
    Map<String, Entry> entries) {

  /** One thing that is carried over. */
  public sealed interface Entry {}

  /** What a {@link Quantity} is the value of. */
  public enum Kind {
    STORAGE,
    STATE,
    VARIABLE,
    PREVIOUS,
    INTEGRAL,
    MEAN,
    SUM,
    MAX,
    MIN,
    FIRST
  }

  /**
   * A number.
   *
   * @param value NaN for a total or an earlier value that is not known yet
   * @param unit null where the checked model does not keep it
   */
  public record Quantity(Kind kind, double value, @Nullable String unit) implements Entry {}

  /** The active mode, and how long it has lasted. */
  public record Visit(String mode, long seconds) implements Entry {}

  /** The last visit that a cyclic modes block needs, to join its own start. */
  public record Closing(String mode, long leastSeconds, long longestSeconds) implements Entry {}

  /** The memory of an {@code hw} block's linear part. */
  public record Linear(Definition.Dynamics.Memory memory, long sampleSeconds) implements Entry {}

  /** The inputs of an {@code fsr} block, the latest first; the last holds on. */
  public record Inputs(List<Double> values, String unit, long stepSeconds) implements Entry {}

  /** The same state with one entry replaced. */
  public PlantState with(String key, Entry entry) {
    Map<String, Entry> changed = new LinkedHashMap<>(entries);
    changed.put(key, entry);
    return new PlantState(time, elapsed, counted, remaining, changed);
  }
}
