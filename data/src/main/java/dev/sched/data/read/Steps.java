package dev.sched.data.read;

import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.time.Times;
import java.time.Instant;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;

/**
 * Works out how long each value holds where the file gives only one time per row. A longer distance
 * between two rows is a gap, unless it goes on long enough to be the file's resolution there.
 */
final class Steps {
  private static final int HOUR = 3600;
  private static final int DAY = 86_400;
  private static final int LONG_RUN = 20;
  private static final int SHORT_RUN = 6;

  private Steps() {}

  /** Completes sorted points, whose starts so far are the times as written. */
  static void complete(Points points, boolean stampsEnd, long givenStep, ZoneId zone) {
    long[] stamps = points.starts;
    int size = stamps.length;
    int ended = 0;
    while (ended < size && points.ends[ended] != Times.UNKNOWN) {
      ended++;
    }
    if (ended == size) {
      checkOverlaps(points);
      return;
    }
    if (size == 1 && givenStep == 0) {
      throw points.error(
          0,
          "one row does not tell how long its value holds; " + Options.say(ReadOption.STEP, "1h"));
    }
    long[] distances = new long[size - 1];
    for (int i = 0; i < distances.length; i++) {
      distances[i] = stamps[i + 1] - stamps[i];
    }
    long usual = givenStep > 0 ? givenStep : commonest(distances);
    long[] steps = givenStep > 0 ? new long[0] : steps(stamps, distances, usual);
    Period period = usual >= 23 * HOUR ? calendarPeriod(stamps, usual, zone) : Period.ZERO;
    long[] starts = stamps.clone();
    for (int i = 0; i < size; i++) {
      int side = stampsEnd ? i - 1 : i;
      long step = steps.length == 0 ? usual : steps[Math.max(0, Math.min(side, size - 2))];
      if (!period.isZero()) {
        ZonedDateTime time = Instant.ofEpochSecond(stamps[i]).atZone(zone);
        step =
            Math.abs(
                (stampsEnd ? time.minus(period) : time.plus(period)).toEpochSecond() - stamps[i]);
      }
      // A logger's clock wavers, so a little more than a step is no gap.
      boolean adjoins = side >= 0 && side < size - 1 && distances[side] < step + step / 5;
      step = adjoins ? distances[side] : step;
      if (stampsEnd) {
        points.ends[i] = stamps[i];
        starts[i] = stamps[i] - step;
      } else if (points.ends[i] == Times.UNKNOWN) {
        points.ends[i] = stamps[i] + step;
      }
    }
    points.starts = starts;
    checkOverlaps(points);
  }

  /** The resolution in force at each distance. */
  private static long[] steps(long[] stamps, long[] distances, long usual) {
    long[] steps = new long[distances.length];
    for (int from = 0, to = 0; from < distances.length; from = to) {
      long distance = distances[from];
      while (to < distances.length && distances[to] == distance) {
        to++;
      }
      int run = to - from;
      boolean market = (distance == HOUR || distance == HOUR / 2) && stamps[from] % (HOUR / 2) == 0;
      boolean resolution =
          distance == usual
              || (distance < usual && run >= 2)
              || (market && run >= (from == 0 || to == distances.length ? 2 : SHORT_RUN))
              || (distance <= HOUR && run >= LONG_RUN);
      Arrays.fill(steps, from, to, resolution ? distance : 0);
    }
    long current = Arrays.stream(steps).filter(step -> step > 0).findFirst().orElse(usual);
    for (int i = 0; i < steps.length; i++) {
      current = steps[i] > 0 ? steps[i] : current;
      steps[i] = current;
    }
    return steps;
  }

  /** The commonest distance; but a step above an hour only where hardly any is shorter. */
  private static long commonest(long[] distances) {
    long[] sorted = distances.clone();
    Arrays.sort(sorted);
    long best = sorted[0];
    int most = 0;
    for (int from = 0, to = 0; from < sorted.length; from = to) {
      while (to < sorted.length && sorted[to] == sorted[from]) {
        to++;
      }
      boolean gaps =
          sorted[from] > HOUR && best <= HOUR && sorted[from] % best == 0 && 10 * most > to - from;
      if (to - from > most && !gaps) {
        best = sorted[from];
        most = to - from;
      }
    }
    return best;
  }

  /** Days, months or years, if all times are at one time of day; their lengths vary. */
  private static Period calendarPeriod(long[] stamps, long usual, ZoneId zone) {
    List<ZonedDateTime> times =
        Arrays.stream(stamps)
            .limit(1000)
            .mapToObj(t -> Instant.ofEpochSecond(t).atZone(zone))
            .toList();
    if (times.stream().map(ZonedDateTime::toLocalTime).distinct().count() > 1) {
      return Period.ZERO;
    }
    boolean monthly =
        usual >= 27L * DAY
            && times.stream().map(ZonedDateTime::getDayOfMonth).distinct().count() == 1;
    return monthly
        ? Period.ofMonths((int) Math.round(usual / (30.44 * DAY)))
        : Period.ofDays((int) Math.round((double) usual / DAY));
  }

  private static void checkOverlaps(Points points) {
    int last = -1;
    for (int i = 0; i < points.size(); i++) {
      if (Double.isNaN(points.values[i])) {
        continue;
      }
      if (last >= 0 && points.ends[last] > points.starts[i]) {
        throw points.error(
            i,
            "its interval overlaps that of "
                + points.place(last)
                + "; correct the times, or keep one of the two");
      }
      last = i;
    }
  }
}
