package dev.sched.data.cell;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * A date, a time of day or both, as written; which field is the day may still be open.
 *
 * @param clock seconds since midnight, up to 24:00, or {@link #ABSENT}
 * @param offset seconds ahead of UTC, or {@link #ABSENT}
 * @param end the end, where the cell holds a range
 */
public record Stamp(
    Form form, int first, int second, int third, int clock, int offset, @Nullable Stamp end) {
  public static final int ABSENT = Integer.MIN_VALUE;
  public static final long NO_DAY = Long.MIN_VALUE;

  /** How much the spelling says about the order of the fields. */
  public enum Form {
    NO_DATE,
    /** Year, month, day: the year came first, or the month had a name. */
    SETTLED,
    /** With points, which by custom means day first. */
    DOTTED,
    OPEN
  }

  /** An order of day, month and year. */
  public enum Order {
    DMY,
    MDY,
    YMD
  }

  /** A stamp of a moment given in seconds since 1970 on its own clock. */
  public static Stamp ofSeconds(long seconds, int offset) {
    LocalDate date = LocalDate.ofEpochDay(Math.floorDiv(seconds, 86_400));
    int clock = Math.floorMod(seconds, 86_400);
    return new Stamp(
        Form.SETTLED,
        date.getYear(),
        date.getMonthValue(),
        date.getDayOfMonth(),
        clock,
        offset,
        null);
  }

  public boolean hasDate() {
    return form != Form.NO_DATE;
  }

  public boolean hasClock() {
    return clock != ABSENT;
  }

  public boolean isOnDayOf(Stamp other) {
    return form == other.form
        && first == other.first
        && second == other.second
        && third == other.third;
  }

  /** Days since 1970 when read in this order, or {@link #NO_DAY} if there is no such date. */
  public long day(Order order) {
    if (form == Form.SETTLED || order == Order.YMD) {
      return day(first, second, third);
    }
    return order == Order.DMY ? day(third, second, first) : day(third, first, second);
  }

  private static long day(int writtenYear, int month, int day) {
    int year =
        writtenYear < 70
            ? 2000 + writtenYear
            : writtenYear < 100 ? 1900 + writtenYear : writtenYear;
    if (year < 1900 || year > 2200 || month < 1 || month > 12) {
      return NO_DAY;
    }
    LocalDate first = LocalDate.of(year, month, 1);
    return day >= 1 && day <= first.lengthOfMonth() ? first.toEpochDay() + day - 1 : NO_DAY;
  }
}
