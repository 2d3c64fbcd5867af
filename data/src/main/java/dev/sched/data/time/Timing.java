package dev.sched.data.time;

import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.TimeSeries.Clock;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Slot;
import dev.sched.data.cell.Stamp;
import dev.sched.data.table.NumberColumn;
import dev.sched.data.table.Table;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives rows their times, and finds whether a time starts or ends its interval. */
public final class Timing {
  private static final Map<String, Integer> SECONDS =
      Map.of(
          "s", 1, "sec", 1, "seconds", 1, "min", 60, "minutes", 60, "h", 3600, "hours", 3600,
          "hour", 3600, "d", 86_400);

  private final Table table;
  private final TimeColumns time;
  private final @Nullable ZoneId modelZone;
  private final List<String> notes;

  public Timing(Table table, TimeColumns time, @Nullable ZoneId modelZone, List<String> notes) {
    this.table = table;
    this.time = time;
    this.modelZone = modelZone;
    this.notes = notes;
  }

  /** The rows' times as they are, which may be fractions of a second; null if there are none. */
  public double @Nullable [] seconds(int[] rows) {
    if (time.counter >= 0) {
      int unit = counterUnit();
      double[] counts = new NumberColumn(table, time.counter, rows).values();
      return unit == 0 ? null : Arrays.stream(counts).map(count -> count * unit).toArray();
    }
    Times times = read(rows, i -> true);
    return times.clock() == Clock.NONE
        ? null
        : Arrays.stream(times.stamps()).asDoubleStream().toArray();
  }

  public Times read(int[] rows, IntPredicate hasValue) {
    if (!time.isDated() && time.clock < 0) {
      return count(rows);
    }
    Readings readings = new Readings(table, rows);
    StampColumns columns = new StampColumns(time, readings, notes);
    int column = time.clock >= 0 ? time.clock : time.slot >= 0 ? time.slot : time.stamp;
    notes.add(
        "The times are those of " + table.names(IntStream.of(time.parts()).boxed().toList()) + ".");
    Clock clock = Clock.DAILY;
    ZoneId zone = ZoneOffset.UTC;
    if (time.isDated()) {
      ZoneId found = FileZone.of(time, readings, modelZone, notes);
      clock = found == null ? Clock.LOCAL : Clock.CALENDAR;
      zone = found == null ? zone : found;
    } else {
      notes.add("There are no dates: the times of day are those of the horizon's first day.");
      followingDays(readings);
    }
    String given = table.options().get(ReadOption.STAMPS);
    boolean ranges = time.end >= 0 || readings.localEnd[0] != Times.UNKNOWN;
    boolean stampsEnd =
        !ranges
            && (given != null
                ? given.equals("end")
                : time.isEnd(column) || table.market().stampsEnd() || columns.runsToMidnight());
    if (time.slot >= 0 || (stampsEnd && time.isDated() && isHourEnding(readings))) {
      stampsEnd = false;
      new DaySlots(readings, time, zone, hasValue).apply(notes);
    } else if (stampsEnd) {
      notes.add("Each time is the end of its interval.");
    } else if (given == null && !ranges) {
      questionStamps(readings);
    }
    CivilTime civil = new CivilTime(readings, zone, stampsEnd);
    long[] stamps = civil.instants(hasValue);
    long[] ends = new long[rows.length];
    Arrays.fill(ends, Times.UNKNOWN);
    if (ranges || time.slot >= 0 || time.clock >= 0) {
      Arrays.setAll(ends, civil::end);
    }
    return new Times(clock, zone, stampsEnd, stamps, ends);
  }

  /** Hours written 1:00 to 24:00 are numbered hours; if so, sets the readings back to midnight. */
  private boolean isHourEnding(Readings readings) {
    if (time.clock < 0) {
      return false;
    }
    Slot[] slots = new Slot[readings.size()];
    for (int i = 0; i < slots.length; i++) {
      Slot slot = Slot.parse(table.text(readings.rows[i], time.clock));
      if (slot == null || slot.number() == 0) {
        return false;
      }
      slots[i] = slot;
    }
    Arrays.setAll(readings.local, i -> readings.local[i] - 3600L * slots[i].number());
    return true;
  }

  /** Whole days that run from one step after midnight to midnight are likely stamped at ends. */
  private void questionStamps(Readings readings) {
    long earliest = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;
    for (long local : readings.local) {
      earliest = Math.min(earliest, local);
      last = Math.max(last, local);
    }
    if (last % 86_400 != 0) {
      return;
    }
    long first = earliest;
    long step = Arrays.stream(readings.local).filter(t -> t > first).min().orElse(first) - first;
    boolean named = IntStream.of(time.parts()).anyMatch(time::isStart);
    if (step == 0 || step > 3600 || Math.floorMod(first, 86_400) != step || named) {
      return;
    }
    String doubt =
        "run from "
            + CivilTime.dateTime(first).toLocalTime()
            + " to midnight, so they may be the ends of their intervals; ";
    if (readings.offset[0] == Stamp.ABSENT) {
      throw readings.error(
          0, "the times " + doubt + Options.say(ReadOption.STAMPS, "end") + " (or start)");
    }
    notes.add(
        "The times were taken as starts, but "
            + doubt
            + "if so, "
            + Options.say(ReadOption.STAMPS, "end")
            + ".");
  }

  /** Times of day that start again at midnight go on into the next day. */
  private static void followingDays(Readings readings) {
    long shift = 0;
    for (int i = 1; i < readings.size(); i++) {
      shift += readings.local[i] + shift < readings.local[i - 1] - 43_200 ? 86_400 : 0;
      readings.local[i] += shift;
      readings.localEnd[i] += readings.localEnd[i] == Times.UNKNOWN ? 0 : shift;
    }
  }

  private Times count(int[] rows) {
    int unread = time.unread();
    if (unread >= 0) {
      throw table.error(
          rows[0],
          Names.quoted(table.text(rows[0], unread))
              + " in "
              + Names.quoted(table.column(unread))
              + " is not a date or time; write it like 2024-03-31T14:00, or to go by the order of the rows, "
              + Options.say(ReadOption.TIME, "none"));
    }
    long step = table.options().step();
    int unit = time.counter < 0 ? 0 : counterUnit();
    double[] counts =
        time.counter < 0
            ? IntStream.range(0, rows.length).asDoubleStream().toArray()
            : new NumberColumn(table, time.counter, rows).values();
    long[] stamps = new long[rows.length];
    long[] ends = new long[rows.length];
    double rise = counts.length < 2 ? 1 : counts[1] - counts[0];
    for (int i = 0; i < rows.length; i++) {
      boolean even =
          rise > 0
              && Math.abs(counts[i] - counts[0] - i * rise) <= 0.02 * rise * Math.max(1, i / 25.0);
      if (!(Math.abs(counts[i]) < 1e9) || (unit == 0 && !even)) {
        throw table.error(
            rows[i],
            Names.quoted(table.column(time.counter))
                + " holds neither dates nor evenly rising numbers;"
                + " name its unit, as in 'time [h]', or to go by the order of the rows, "
                + Options.say(ReadOption.TIME, "none"));
      }
      stamps[i] = unit > 0 ? Math.round(counts[i] * unit) : i * Math.max(step, 1);
      ends[i] = unit > 0 ? Times.UNKNOWN : stamps[i] + Math.max(step, 1);
    }
    Clock clock = unit > 0 || step > 0 ? Clock.ELAPSED : Clock.NONE;
    notes.add(
        clock == Clock.NONE
            ? "There are no times: each value is one step of the series."
            : "There are no dates: the first value starts with the horizon.");
    return new Times(clock, ZoneOffset.UTC, false, stamps, ends);
  }

  /** The seconds in one unit of the counting column, or 0 if it names no unit. */
  private int counterUnit() {
    String[] words = Names.words(table.column(time.counter)).split(" ", -1);
    return SECONDS.getOrDefault(words[words.length - 1], 0);
  }
}
