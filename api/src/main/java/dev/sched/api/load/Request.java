package dev.sched.api.load;

import dev.sched.compiler.check.Overrides;
import dev.sched.data.SeriesAddress;
import dev.sched.data.TimeSeries;
import java.nio.file.Path;
import java.util.Map;

/**
 * A model file, and what the caller changes in it.
 *
 * @param files series that are read from other files than the model names
 * @param given series whose values the caller holds
 */
public record Request(
    Path model,
    Overrides overrides,
    Map<String, SeriesAddress> files,
    Map<String, TimeSeries> given) {
  public static Request of(Path model) {
    return new Request(model, Overrides.NONE, Map.of(), Map.of());
  }

  public Request with(Overrides changed) {
    return new Request(model, changed, files, given);
  }
}
