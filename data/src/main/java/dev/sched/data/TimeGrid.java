package dev.sched.data;

import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A horizon and the ways to divide it. Boundaries are seconds from its start; the first is 0, and
 * the last is its length, which may cut the last interval short.
 *
 * @param start null without a calendar, where a day has 24 hours and a month 30 days
 */
public record TimeGrid(@Nullable ZonedDateTime start, long seconds) {
  private static final long DAY = 86_400;

  public long[] everySeconds(long length) {
    long[] boundaries = new long[Math.toIntExact((seconds + length - 1) / length + 1)];
    for (int index = 0; index < boundaries.length; index++) {
      boundaries[index] = Math.min(seconds, index * length);
    }
    return boundaries;
  }

  /** Calendar days, of 23, 24 or 25 hours. */
  public long[] everyDays(long days) {
    return start == null ? everySeconds(days * DAY) : calendar(start, days, ChronoUnit.DAYS);
  }

  public long[] everyMonths(long months) {
    return start == null ? everyDays(30 * months) : calendar(start, months, ChronoUnit.MONTHS);
  }

  /** A moment in ISO form with its offset, or as hours from the start without a calendar. */
  public String label(long offset) {
    if (start == null) {
      return offset % 3600 == 0 ? Long.toString(offset / 3600) : Double.toString(offset / 3600.0);
    }
    return start.plusSeconds(offset).toOffsetDateTime().toString().replace("Z", "+00:00");
  }

  private long[] calendar(ZonedDateTime from, long count, ChronoUnit unit) {
    ZonedDateTime end = from.plusSeconds(seconds);
    long[] boundaries = new long[Math.toIntExact(unit.between(from, end) / count + 3)];
    int size = 1;
    for (; boundaries[size - 1] < seconds; size++) {
      long offset = from.plus(size * count, unit).toEpochSecond() - from.toEpochSecond();
      boundaries[size] = Math.min(seconds, offset);
    }
    return Arrays.copyOf(boundaries, size);
  }
}
