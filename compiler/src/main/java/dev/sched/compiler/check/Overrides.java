package dev.sched.compiler.check;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Changes to a model from outside, as they are typed on the command line.
 *
 * @param params values by name, such as {@code 0.4h}; a bare number has the param's unit
 * @param from a local date or time, or a time with an offset
 * @param length such as {@code 7days}
 */
public record Overrides(
    Map<String, String> params, @Nullable String from, @Nullable String length) {
  public static final Overrides NONE = new Overrides(Map.of(), null, null);
}
