package dev.sched.data.time;

import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.cell.Stamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Turns clock readings into instants, through the skipped and the repeated hour. */
final class CivilTime {
  private static final long NEAR = 3 * 3600;

  private final Readings readings;
  private final ZoneId zone;
  private final boolean stampsEnd;
  private final long[] instants;

  /** The stretch of local time, clear of any clock change, in which the last reading lay. */
  private long calmFrom;

  private long calmTo;
  private int calmOffset;

  CivilTime(Readings readings, ZoneId zone, boolean stampsEnd) {
    this.readings = readings;
    this.zone = zone;
    this.stampsEnd = stampsEnd;
    instants = new long[readings.size()];
  }

  /** Each row's instant; {@link Times#UNKNOWN} for an empty row in the skipped hour. */
  long[] instants(IntPredicate hasValue) {
    Map<ZoneOffsetTransition, List<Integer>> repeated = new LinkedHashMap<>();
    for (int i = 0; i < instants.length; i++) {
      long local = readings.local[i];
      if (local == Times.UNKNOWN) {
        instants[i] = local;
      } else if (readings.offset[i] != Stamp.ABSENT) {
        instants[i] = local - readings.offset[i];
      } else if (isCalm(local)) {
        instants[i] = local - calmOffset;
      } else {
        ZoneOffsetTransition change = change(local);
        if (change == null && stampsEnd) {
          change = change(local - 1);
          change = change != null && change.isGap() ? null : change;
        }
        if (change == null) {
          instants[i] = local - zone.getRules().getOffset(dateTime(local)).getTotalSeconds();
        } else if (change.isOverlap()) {
          repeated.computeIfAbsent(change, key -> new ArrayList<>()).add(i);
        } else {
          instants[i] = skipped(i, change, hasValue.test(i));
        }
      }
    }
    repeated.forEach(this::placeRepeated);
    return instants;
  }

  /** The end of a row's interval, or {@link Times#UNKNOWN} if it gives none after its start. */
  long end(int i) {
    long local = readings.localEnd[i];
    if (local == Times.UNKNOWN || instants[i] == Times.UNKNOWN) {
      return Times.UNKNOWN;
    }
    long length = local - readings.local[i];
    long end;
    if (readings.endOffset[i] != Stamp.ABSENT) {
      end = local - readings.endOffset[i];
    } else if (length > 0 && length <= 3600) {
      end = instants[i] + length;
    } else {
      var earlier = dateTime(local).atZone(zone).withEarlierOffsetAtOverlap();
      end = earlier.toEpochSecond();
      end = end > instants[i] ? end : earlier.withLaterOffsetAtOverlap().toEpochSecond();
    }
    return end > instants[i] ? end : Times.UNKNOWN;
  }

  private long skipped(int i, ZoneOffsetTransition change, boolean hasValue) {
    LocalDateTime time = dateTime(readings.local[i]);
    if (stampsEnd && time.equals(change.getDateTimeBefore())) {
      return change.toEpochSecond();
    }
    if (hasValue) {
      throw readings.error(
          i,
          time
              + " does not exist in "
              + zone
              + ", where the clocks skip that hour; if the file"
              + " keeps one offset all year, "
              + Options.say(ReadOption.ZONE, change.getOffsetBefore().toString()));
    }
    return Times.UNKNOWN;
  }

  /** Of two rows with one reading, the order of the file tells which is the earlier. */
  private void placeRepeated(ZoneOffsetTransition change, List<Integer> rows) {
    Map<Long, Integer> counts = new HashMap<>();
    rows.forEach(i -> counts.merge(readings.local[i], 1, Integer::sum));
    boolean marked = rows.stream().anyMatch(i -> readings.repeated[i]);
    boolean twice = counts.size() < rows.size();
    int direction = marked || !twice ? 1 : direction(rows);
    Map<Long, Integer> seen = new HashMap<>();
    long previous = Long.MIN_VALUE;
    boolean wentBack = false;
    for (int k = 0; k < rows.size(); k++) {
      int i = rows.get(direction > 0 ? k : rows.size() - 1 - k);
      long local = readings.local[i];
      boolean single = counts.getOrDefault(local, 0) == 1;
      wentBack |= twice && local < previous;
      previous = local;
      boolean later = seen.merge(local, 1, Integer::sum) > 1 || (single && wentBack);
      later |= single && dateTime(local).equals(change.getDateTimeBefore());
      later = marked ? readings.repeated[i] : later;
      instants[i] =
          local - (later ? change.getOffsetAfter() : change.getOffsetBefore()).getTotalSeconds();
    }
  }

  private int direction(List<Integer> rows) {
    int first = rows.get(0);
    int last = rows.get(rows.size() - 1);
    long before = first == 0 ? 0 : readings.local[first] - readings.local[first - 1];
    long after = last + 1 == readings.size() ? 0 : readings.local[last + 1] - readings.local[last];
    boolean near = Math.abs(before) <= NEAR && Math.abs(after) <= NEAR;
    if (last - first + 1 != rows.size() || !near || Long.signum(before) * Long.signum(after) < 0) {
      throw readings.error(
          first,
          dateTime(readings.local[first])
              + " comes twice as the clocks go back, and the rows are"
              + " not in an order that tells which is which; sort them, or give the times offsets");
    }
    return before + after < 0 ? -1 : 1;
  }

  private boolean isCalm(long local) {
    if (local < calmFrom || local >= calmTo) {
      Instant instant = dateTime(local).atZone(zone).toInstant();
      ZoneOffsetTransition before = zone.getRules().previousTransition(instant.plusSeconds(1));
      ZoneOffsetTransition after = zone.getRules().nextTransition(instant);
      calmOffset = zone.getRules().getOffset(instant).getTotalSeconds();
      calmFrom = before == null ? Long.MIN_VALUE : before.toEpochSecond() + calmOffset + NEAR;
      calmTo = after == null ? Long.MAX_VALUE : after.toEpochSecond() + calmOffset - NEAR;
    }
    return local >= calmFrom && local < calmTo;
  }

  private @Nullable ZoneOffsetTransition change(long local) {
    return zone.getRules().getTransition(dateTime(local));
  }

  static LocalDateTime dateTime(long local) {
    return LocalDateTime.ofEpochSecond(local, 0, ZoneOffset.UTC);
  }
}
