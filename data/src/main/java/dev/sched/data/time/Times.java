package dev.sched.data.time;

import dev.sched.data.TimeSeries.Clock;
import java.time.ZoneId;

/**
 * The times of some rows, in seconds on their clock.
 *
 * @param zone the zone of the file's own clock
 * @param stampsEnd whether each stamp is the end of its interval, and not the start
 * @param ends the ends of the intervals, where the rows give them
 */
@SuppressWarnings("ArrayRecordComponent")
public record Times(Clock clock, ZoneId zone, boolean stampsEnd, long[] stamps, long[] ends) {
  /** The stamp of a row that stands for no time, and an end that is not given. */
  public static final long UNKNOWN = Long.MIN_VALUE;
}
