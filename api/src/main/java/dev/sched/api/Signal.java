package dev.sched.api;

import dev.sched.api.output.Column;
import dev.sched.compiler.model.Definition;
import java.time.Duration;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The values that one name of a model takes under a schedule, on its own grid. */
public final class Signal {
  private final Column column;
  private final @Nullable ZonedDateTime start;

  Signal(Column column, @Nullable ZonedDateTime start) {
    this.column = column;
    this.start = start;
  }

  /** The name in the model. */
  public String name() {
    return column.name();
  }

  /** The unit of the values; empty for plain numbers. */
  public String unit() {
    return column.unit();
  }

  /** One value for each interval: NaN where undefined, and for modes the index, from 0. */
  public double[] values() {
    return column.trace().values().clone();
  }

  /** The active mode's name in each interval; empty unless this is a modes block. */
  public List<String> modes() {
    return column.definition() instanceof Definition.Modes
        ? IntStream.range(0, column.size())
            .mapToObj(entry -> column.value(entry).toString())
            .toList()
        : List.of();
  }

  /** When each interval begins, counted from the horizon's start. */
  public List<Duration> offsets() {
    return IntStream.range(0, column.size())
        .mapToObj(entry -> Duration.ofSeconds(column.start(entry)))
        .toList();
  }

  /** When each interval begins; empty if the model has no calendar. */
  public List<ZonedDateTime> times() {
    return start == null ? List.of() : offsets().stream().map(start::plus).toList();
  }
}
