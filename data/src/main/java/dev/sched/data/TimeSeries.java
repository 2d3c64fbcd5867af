package dev.sched.data;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Values that each hold over an interval. The intervals are sorted, and may leave gaps. */
public final class TimeSeries {
  /** What the times of a series are. */
  public enum Clock {
    /** Instants, as seconds since 1970. */
    CALENDAR,
    /** Dates and times in a zone that nobody has named, counted as if they were UTC. */
    LOCAL,
    /** Times of day without dates: seconds since the first midnight. */
    DAILY,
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
   * @param first the time of the first row, be there a value or not
   * @param firstPlace where that row stands
   */
  public record Origin(
      String name,
      Clock clock,
      ZoneId zone,
      @Nullable String unit,
      List<String> notes,
      Map<Long, String> gaps,
      long first,
      String firstPlace,
      @Nullable String currency) {}

  private final Origin origin;
  private final long[] starts;
  private final long[] ends;
  private final double[] values;

  /** For readers, which vouch for the intervals and hand the arrays over. */
  public TimeSeries(Origin origin, long[] starts, long[] ends, double[] values) {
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
    return new TimeSeries(plain(name, Clock.NONE, unit, 0), starts, ends, finite(name, values));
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
        plain(name, Clock.CALENDAR, unit, seconds[0]),
        Arrays.copyOf(seconds, values.length),
        Arrays.copyOfRange(seconds, 1, seconds.length),
        finite(name, values));
  }

  private static Origin plain(String name, Clock clock, @Nullable String unit, long first) {
    return new Origin(
        name, clock, ZoneOffset.UTC, unit, List.of(), Map.of(), first, "value 1", null);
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

  /** The currency that the file names where it states no whole unit, as in {@code Price (DKK)}. */
  public @Nullable String currency() {
    return origin.currency();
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
    long[] edges = clock() == Clock.NONE ? LongStream.rangeClosed(0, count).toArray() : boundaries;
    long zero = origin.first();
    if (start != null && clock() == Clock.DAILY) {
      zero = start.toLocalTime().toSecondOfDay();
    } else if (start != null && isDated()) {
      zero = start.toEpochSecond();
    }
    double[] result = new double[count];
    int found = Arrays.binarySearch(starts, zero + edges[0]);
    int at = Math.max(0, found >= 0 ? found : -found - 2);
    for (int i = 0; i < count; i++) {
      long from = zero + edges[i];
      long to = zero + edges[i + 1];
      for (long now = from; now < to; ) {
        while (at < ends.length && ends[at] <= now) {
          at++;
        }
        if (at == ends.length || starts[at] > now) {
          long since = clock() == Clock.NONE ? boundaries[i] : now - zero;
          String when =
              start == null
                  ? show(now, zone())
                  : start.plusSeconds(since).toOffsetDateTime().toString();
          throw missing(when, now, at, start == null ? zone() : start.getZone());
        }
        long next = Math.min(to, ends[at]);
        // A running mean keeps a constant value exact.
        result[i] += (values[at] - result[i]) * ((double) (next - now) / (next - from));
        now = next;
      }
    }
    return result;
  }

  /** One sentence for each gap before a value, with its times and its cause. */
  public List<String> gaps() {
    List<String> gaps = new ArrayList<>();
    for (int i = 0; i < starts.length; i++) {
      long from = i == 0 ? origin.first() : ends[i - 1];
      if (starts[i] > from) {
        String why = origin.gaps().get(from);
        gaps.add(
            "no value from "
                + show(from, zone())
                + " to "
                + show(starts[i], zone())
                + (why == null ? "" : ": " + why));
      }
    }
    return gaps;
  }

  /** Refuses dates whose zone nobody has named; the remedy ends the message. */
  public void requireZone(String remedy) {
    if (clock() == Clock.LOCAL) {
      throw new DataException(
          name()
              + ", "
              + origin.firstPlace()
              + ": the time "
              + show(origin.first())
              + " names no time zone; "
              + remedy);
    }
  }

  /** Whether the times are dates, in a known zone or not. */
  public boolean isDated() {
    return clock() == Clock.CALENDAR || clock() == Clock.LOCAL;
  }

  /** A time on the series' clock, in words or in ISO form. */
  public String show(long time) {
    return show(time, zone());
  }

  private String show(long time, ZoneId zone) {
    OffsetDateTime shown = OffsetDateTime.ofInstant(Instant.ofEpochSecond(time), zone);
    return switch (clock()) {
      case CALENDAR -> shown.toString();
      case LOCAL -> LocalDateTime.ofEpochSecond(time, 0, ZoneOffset.UTC).toString();
      case DAILY -> String.format(Locale.ROOT, "%02d:%02d", time / 3600, time / 60 % 60);
      case ELAPSED -> duration(time - origin.first());
      case NONE -> "step " + (time + 1);
    };
  }

  /** Seconds in the largest unit that divides them, such as {@code 15 min}. */
  public static String duration(long seconds) {
    return seconds % 3600 == 0
        ? seconds / 3600 + " h"
        : seconds % 60 == 0 ? seconds / 60 + " min" : seconds + " s";
  }

  private DataException missing(String when, long time, int next, ZoneId zone) {
    String why = origin.gaps().get(next == 0 ? origin.first() : ends[next - 1]);
    String head = name() + ": no value for " + when + ": ";
    head += why == null || time < origin.first() ? "" : why + ", and ";
    if (next == 0 || next == starts.length) {
      return new DataException(
          clock() == Clock.NONE
              ? head + "there are only " + size() + " values, without times"
              : head
                  + "the data runs from "
                  + show(starts[0], zone)
                  + " to "
                  + show(ends[ends.length - 1], zone));
    }
    return new DataException(
        head
            + "the gap lasts until "
            + show(starts[next], zone)
            + "; to fill gaps, "
            + Options.say(ReadOption.FILL, "previous")
            + " (or linear, or a number)");
  }
}
