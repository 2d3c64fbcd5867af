package dev.sched.data;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Values that each hold over an interval. The intervals are sorted, and may leave gaps. */
public final class TimeSeries {
  /** What the times of a series are. */
  public enum Clock {
    /** Instants, as seconds since 1970. */
    CALENDAR,
    /** Dates and times in a zone that nobody has named, counted as if they were UTC. */
    LOCAL,
    /** Seconds since an unnamed start. */
    ELAPSED,
    /** No times: one value per interval of whatever grid it is put on. */
    NONE
  }

  /**
   * What is known about a series beside its numbers.
   *
   * @param name the file's name, for messages
   * @param zone the zone in which to show its times
   * @param notes what was understood and assumed, one sentence each
   * @param gaps why a value is missing, by the start of its interval
   */
  record Origin(
      String name,
      Clock clock,
      ZoneId zone,
      @Nullable String unit,
      List<String> notes,
      Map<Long, String> gaps) {}

  private final Origin origin;
  private final long[] starts;
  private final long[] ends;
  private final double[] values;

  TimeSeries(Origin origin, long[] starts, long[] ends, double[] values) {
    this.origin = origin;
    this.starts = starts;
    this.ends = ends;
    this.values = values;
  }

  /** A series without times: one value per interval. The name appears in messages. */
  public static TimeSeries of(String name, double[] values, @Nullable String unit) {
    long[] starts = new long[values.length];
    Arrays.setAll(starts, i -> i);
    long[] ends = Arrays.stream(starts).map(start -> start + 1).toArray();
    return new TimeSeries(plain(name, Clock.NONE, unit), starts, ends, finite(name, values));
  }

  /** A series whose value i holds from boundary i to boundary i + 1. */
  public static TimeSeries of(
      String name, List<Instant> boundaries, double[] values, @Nullable String unit) {
    if (boundaries.size() != values.length + 1) {
      throw new DataException(
          name + ": " + values.length + " values need " + (values.length + 1) + " boundaries");
    }
    long[] seconds = boundaries.stream().mapToLong(Instant::getEpochSecond).toArray();
    for (int i = 1; i < seconds.length; i++) {
      if (seconds[i] <= seconds[i - 1]) {
        throw new DataException(name + ": the times do not rise at " + boundaries.get(i));
      }
    }
    return new TimeSeries(
        plain(name, Clock.CALENDAR, unit),
        Arrays.copyOf(seconds, values.length),
        Arrays.copyOfRange(seconds, 1, seconds.length),
        finite(name, values));
  }

  private static Origin plain(String name, Clock clock, @Nullable String unit) {
    return new Origin(name, clock, ZoneOffset.UTC, unit, List.of(), Map.of());
  }

  private static double[] finite(String name, double[] values) {
    if (values.length == 0) {
      throw new DataException(name + ": there are no values");
    }
    for (int i = 0; i < values.length; i++) {
      if (!Double.isFinite(values[i])) {
        throw new DataException(name + ": value " + (i + 1) + " is " + values[i]);
      }
    }
    return values.clone();
  }

  public String name() {
    return origin.name();
  }

  public Clock clock() {
    return origin.clock();
  }

  /** The zone in which {@link #time} shows times. */
  public ZoneId zone() {
    return origin.zone();
  }

  /** The unit that the file states, in the language's spelling, such as {@code EUR/MWh}. */
  public @Nullable String unit() {
    return origin.unit();
  }

  /** What was understood and assumed, one sentence each. */
  public List<String> notes() {
    return origin.notes();
  }

  public int size() {
    return values.length;
  }

  public double value(int index) {
    return values[index];
  }

  public double[] values() {
    return values.clone();
  }

  /** The start of an interval, in seconds on the series' {@link Clock}. */
  public long start(int index) {
    return starts[index];
  }

  /** The end of an interval, in seconds on the series' {@link Clock}. */
  public long end(int index) {
    return ends[index];
  }

  /** The start of an interval of a series with dates. */
  public OffsetDateTime time(int index) {
    return OffsetDateTime.ofInstant(Instant.ofEpochSecond(starts[index]), zone());
  }

  /**
   * One value per interval of a grid: coarser data is held, finer data is averaged over time.
   *
   * @param start the grid's time zero, or null to start at the data's first time
   * @param boundaries rising seconds from the start; one more than there are intervals
   * @throws DataException naming the first time that the data does not cover
   */
  public double[] resample(@Nullable ZonedDateTime start, long[] boundaries) {
    int count = boundaries.length - 1;
    if (clock() == Clock.NONE) {
      return leading(count, start, boundaries);
    }
    long zero = start == null || clock() == Clock.ELAPSED ? starts[0] : start.toEpochSecond();
    double[] result = new double[count];
    int found = Arrays.binarySearch(starts, zero + boundaries[0]);
    int at = Math.max(0, found >= 0 ? found : -found - 2);
    for (int i = 0; i < count; i++) {
      long from = zero + boundaries[i];
      long to = zero + boundaries[i + 1];
      for (long now = from; now < to; ) {
        while (at < ends.length && ends[at] <= now) {
          at++;
        }
        if (at == ends.length || starts[at] > now) {
          throw missing(now, at, zero, start);
        }
        long next = Math.min(to, ends[at]);
        // A running mean keeps a constant value exact.
        result[i] += (values[at] - result[i]) * ((double) (next - now) / (next - from));
        now = next;
      }
    }
    return result;
  }

  private double[] leading(int count, @Nullable ZonedDateTime start, long[] boundaries) {
    if (values.length < count) {
      long first = boundaries[values.length];
      String when =
          start == null
              ? "step " + (values.length + 1)
              : start.plusSeconds(first).toOffsetDateTime().toString();
      throw new DataException(
          name()
              + ": no value for "
              + when
              + ": it has "
              + values.length
              + " values without times, and the horizon has "
              + count
              + " steps");
    }
    return Arrays.copyOf(values, count);
  }

  private DataException missing(long time, int next, long zero, @Nullable ZonedDateTime start) {
    String head = name() + ": no value for " + show(time, zero, start) + ": ";
    if (next == 0 || next == starts.length) {
      return new DataException(
          head
              + "the data runs from "
              + show(starts[0], zero, start)
              + " to "
              + show(ends[ends.length - 1], zero, start));
    }
    String why = origin.gaps().getOrDefault(time, origin.gaps().get(ends[next - 1]));
    return new DataException(
        head
            + (why == null ? "" : why + ", and ")
            + "the data has a gap until "
            + show(starts[next], zero, start)
            + "; to fill gaps, say fill = \"previous\", \"linear\" or a number"
            + " (#fill=previous on the command line)");
  }

  private String show(long time, long zero, @Nullable ZonedDateTime start) {
    if (clock() == Clock.ELAPSED && start == null) {
      return (time - zero) + " s after the start";
    }
    long second =
        clock() == Clock.ELAPSED && start != null ? time - zero + start.toEpochSecond() : time;
    OffsetDateTime shown =
        OffsetDateTime.ofInstant(
            Instant.ofEpochSecond(second), start == null ? zone() : start.getZone());
    return clock() == Clock.LOCAL ? shown.toLocalDateTime().toString() : shown.toString();
  }
}
