package dev.sched.data.time;

import dev.sched.data.cell.CellKind;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Stamp;
import dev.sched.data.cell.StampParser;
import dev.sched.data.cell.Zones;
import dev.sched.data.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the dates and times of day of some rows. */
final class StampColumns {
  private static final int DAY = 86_400;

  private final Table table;
  private final TimeColumns time;
  private final Readings readings;
  private final int[] rows;
  private Stamp.Order order = Stamp.Order.YMD;
  private boolean anyMidnightEnd;
  private boolean anyMidnightStart;

  StampColumns(TimeColumns time, Readings readings, List<String> notes) {
    this.table = readings.table;
    this.time = time;
    this.readings = readings;
    this.rows = readings.rows;
    Stamp[] dates = time.isDated() ? dates(notes) : new Stamp[0];
    NumericStamps numericEnd =
        time.end >= 0 && table.isNumeric(time.end) ? NumericStamps.of(table, time.end) : null;
    long midnight = 0;
    for (int i = 0; i < rows.length; i++) {
      if (dates.length > 0 && (i == 0 || !dates[i].isOnDayOf(dates[i - 1]))) {
        midnight = midnight(i, dates[i]);
      }
      read(i, midnight, time.clock >= 0 ? clock(i) : dates[i], numericEnd);
    }
    rangesWithoutSpaces();
  }

  /** Whether the day's times run up to 24:00 and not from 0:00, as those that end intervals do. */
  boolean runsToMidnight() {
    return anyMidnightEnd && !anyMidnightStart;
  }

  private void read(int i, long midnight, Stamp stamp, @Nullable NumericStamps numericEnd) {
    readings.local[i] = midnight + Math.max(0, stamp.clock());
    readings.offset[i] = stamp.offset();
    anyMidnightEnd |= stamp.clock() == DAY;
    anyMidnightStart |= stamp.clock() == 0;
    Stamp end = stamp.end();
    if (end == null && time.end >= 0 && !CellKind.isMissing(table.text(rows[i], time.end))) {
      end = parse(i, time.end, numericEnd);
    }
    if (end != null) {
      setEnd(i, midnight, end);
    }
    marks(i);
  }

  private Stamp[] dates(List<String> notes) {
    NumericStamps numeric =
        time.stamp >= 0 && table.isNumeric(time.stamp) ? NumericStamps.of(table, time.stamp) : null;
    if (numeric != null) {
      notes.add("The times are written as " + numeric.description + ".");
    }
    Stamp[] stamps = new Stamp[rows.length];
    Stamp title = time.titleDate;
    for (int i = 0; i < rows.length; i++) {
      if (title != null) {
        stamps[i] = title;
      } else if (time.stamp < 0) {
        stamps[i] =
            new Stamp(
                Stamp.Form.SETTLED,
                whole(i, time.year),
                whole(i, time.month),
                whole(i, time.day),
                Stamp.ABSENT,
                Stamp.ABSENT,
                null);
      } else {
        stamps[i] = parse(i, time.stamp, numeric);
        if (!stamps[i].hasDate()) {
          throw readings.error(i, Names.quoted(dateText(i)) + " has no date");
        }
      }
    }
    order = DateOrder.of(table, rows, stamps, this::dateText, notes);
    return stamps;
  }

  private String dateText(int i) {
    Stamp title = time.titleDate;
    if (title != null) {
      return title.first() + "/" + title.second() + "/" + title.third();
    }
    return time.stamp >= 0
        ? table.text(rows[i], time.stamp)
        : whole(i, time.year) + "-" + whole(i, time.month) + "-" + whole(i, time.day);
  }

  private long midnight(int i, Stamp stamp) {
    long day = stamp.day(order);
    if (day == Stamp.NO_DAY) {
      String hint =
          stamp.form() == Stamp.Form.SETTLED ? "" : " when read, like the others, as " + order;
      throw readings.error(
          i, "the date in " + Names.quoted(dateText(i)) + " does not exist" + hint);
    }
    return day * DAY;
  }

  private Stamp clock(int i) {
    Stamp stamp = parse(i, time.clock, null);
    if (!stamp.hasClock()) {
      throw readings.error(
          i, Names.quoted(table.text(rows[i], time.clock)) + " is not a time of day");
    }
    return stamp;
  }

  private void setEnd(int i, long midnight, Stamp end) {
    long local = (end.hasDate() ? midnight(i, end) : midnight) + Math.max(0, end.clock());
    if (!end.hasDate() && local < readings.local[i] - 3600) {
      local += DAY;
    }
    // An end may name the last second or minute inside the interval.
    long length = local - readings.local[i];
    readings.localEnd[i] = local + (length % 60 == 59 ? 1 : length % 900 == 840 ? 60 : 0);
    readings.endOffset[i] = end.offset();
  }

  private void marks(int i) {
    if (time.repeatFlag >= 0) {
      readings.repeated[i] = table.text(rows[i], time.repeatFlag).matches("(?i)y|yes|true|1");
    }
    if (time.zone >= 0 && readings.offset[i] == Stamp.ABSENT) {
      Integer offset = Zones.offsetOf(table.text(rows[i], time.zone));
      readings.offset[i] = offset == null ? Stamp.ABSENT : offset;
    }
  }

  /** Alone, 2024-01-01 04:00-05:00 has an offset; if every row looks so, they are ranges. */
  private void rangesWithoutSpaces() {
    for (int i = 0; i < rows.length; i++) {
      if (readings.localEnd[i] == Times.UNKNOWN && (rangeLength(i) == 0 || rows.length == 1)) {
        return;
      }
    }
    for (int i = 0; i < rows.length; i++) {
      if (readings.localEnd[i] == Times.UNKNOWN) {
        readings.localEnd[i] = readings.local[i] + rangeLength(i);
        readings.offset[i] = Stamp.ABSENT;
      }
    }
  }

  private int rangeLength(int i) {
    int length = Math.floorMod(-(long) readings.offset[i] - readings.local[i], DAY);
    boolean dashed =
        table.text(rows[i], Math.max(0, time.stamp)).matches(".* \\d\\d:\\d\\d-\\d\\d:\\d\\d");
    return dashed && length <= 3600 ? length : 0;
  }

  private Stamp parse(int i, int column, @Nullable NumericStamps numeric) {
    String cell = table.text(rows[i], column);
    Stamp stamp = numeric != null ? numeric.parse(cell) : StampParser.parse(cell);
    if (stamp == null) {
      String where = " in " + Names.quoted(table.column(column));
      throw readings.error(
          i,
          cell.isEmpty()
              ? "the time" + where + " is missing"
              : Names.quoted(cell)
                  + where
                  + " is not a date or time; write it like 2024-03-31T14:00");
    }
    return stamp;
  }

  private int whole(int i, int column) {
    String cell = table.text(rows[i], column);
    if (!cell.matches("\\d{1,4}")) {
      throw readings.error(
          i,
          Names.quoted(cell)
              + " in "
              + Names.quoted(table.column(column))
              + " is not a whole number");
    }
    return Integer.parseInt(cell);
  }
}
