package dev.sched.compiler.model;

import dev.sched.data.TimeSeries;
import dev.sched.grammar.Span;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a series' values come from. */
public sealed interface SeriesSource {
  Span span();

  /**
   * Values in the series' unit, one per interval of its cadence, from the horizon's start.
   *
   * @param repeat whether they start again when they run out
   */
  record Inline(double[] values, boolean repeat, Span span) implements SeriesSource {}

  /** A file, with the named arguments of {@code read} as its options. */
  record File(Path path, @Nullable String column, Map<String, String> options, Span span)
      implements SeriesSource {}

  /** Values that the caller holds in memory. */
  record Given(TimeSeries series, Span span) implements SeriesSource {}

  /** Declared without values: the caller must bind them. */
  record Unbound(Span span) implements SeriesSource {}
}
