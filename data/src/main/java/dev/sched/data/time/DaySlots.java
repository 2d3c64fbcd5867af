package dev.sched.data.time;

import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Slot;
import dev.sched.data.table.Table;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * Turns numbered hours or periods into times. On the day of a clock change, some publishers count
 * on (1 to 23, 1 to 25) and others follow the clock (3 is left out, 2 comes twice). A complete day
 * is the same either way once sorted; an incomplete one is taken to follow the clock.
 */
final class DaySlots {
  private static final int HOUR = 3600;
  private static final int DAY = 86_400;

  private final Readings readings;
  private final TimeColumns time;
  private final ZoneId zone;
  private final IntPredicate hasValue;
  private final int[] numbers;
  private final int[] repeats;
  private int fixedStep;

  /** The readings hold each row's midnight, and are moved to its slot. */
  DaySlots(Readings readings, TimeColumns time, ZoneId zone, IntPredicate hasValue) {
    this.readings = readings;
    this.time = time;
    this.zone = zone;
    this.hasValue = hasValue;
    numbers = new int[readings.size()];
    repeats = new int[readings.size()];
  }

  void apply(List<String> notes) {
    int column = time.slot >= 0 ? time.slot : time.clock;
    int first = read(column);
    Map<Long, List<Integer>> days = new TreeMap<>();
    for (int i = 0; i < numbers.length; i++) {
      days.computeIfAbsent(readings.local[i], midnight -> new ArrayList<>()).add(i);
    }
    int step = fixedStep;
    for (Map.Entry<Long, List<Integer>> day : days.entrySet()) {
      if (fixedStep == 0) {
        // Periods become shorter over the years, never longer.
        int fitting = stepOf(day.getValue());
        step = step == 0 ? firstStep(fitting, days) : fitting == 0 ? step : Math.min(step, fitting);
      }
      place(day.getKey(), day.getValue(), step);
    }
    notes.add(
        Names.quoted(readings.table.column(column))
            + " counts the parts of each day; "
            + first
            + " starts at midnight.");
  }

  /** Reads the slots as numbers from 0, and returns the number that the file starts from. */
  private int read(int column) {
    Table table = readings.table;
    int least = Integer.MAX_VALUE;
    int most = 0;
    for (int i = 0; i < numbers.length; i++) {
      Slot slot = slot(i, column);
      numbers[i] = slot.number();
      repeats[i] = readings.repeated[i] ? 2 : slot.repeat();
      least = Math.min(least, numbers[i]);
      most = Math.max(most, numbers[i]);
    }
    String stamps = table.options().get(ReadOption.STAMPS);
    boolean hours = time.countsHours() || time.clock >= 0;
    if (stamps == null && time.isStart(column)) {
      stamps = "start";
    }
    boolean fromZero = (stamps != null && hours) ? stamps.equals("start") : least == 0;
    if (stamps == null
        && hours
        && least > 1
        && most < 24
        && !time.isEnd(column)
        && !table.text(readings.rows[0], column).contains("-")) {
      throw readings.error(
          0,
          "hour "
              + numbers[0]
              + " may start or end at "
              + numbers[0]
              + ":00; "
              + Options.say(ReadOption.STAMPS, "start")
              + " (or end)");
    }
    fixedStep = (int) Math.min(DAY, table.options().step());
    fixedStep =
        fixedStep > 0 ? fixedStep : hours && most <= 25 ? HOUR : table.market().slotSeconds();
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] -= fromZero ? 0 : 1;
    }
    if (time.subSlot >= 0 || time.minute >= 0) {
      divideHours();
    }
    return fromZero ? 0 : 1;
  }

  private void divideHours() {
    int[] parts = new int[numbers.length];
    int most = 0;
    int minutes = 60;
    for (int i = 0; i < parts.length; i++) {
      parts[i] = slot(i, time.subSlot >= 0 ? time.subSlot : time.minute).number();
      most = Math.max(most, parts[i]);
      while (parts[i] % minutes != 0 || 60 % minutes != 0) {
        minutes--;
      }
    }
    boolean ofDay = time.subSlot >= 0 && most > 12;
    int perHour = time.subSlot < 0 ? 60 / minutes : most == 0 ? 1 : most <= 4 ? 4 : 12;
    for (int i = 0; i < parts.length; i++) {
      int part = time.subSlot < 0 ? parts[i] / minutes : Math.max(0, parts[i] - 1);
      numbers[i] = ofDay ? part : numbers[i] * perHour + part;
    }
    fixedStep = ofDay ? 0 : HOUR / perHour;
  }

  private Slot slot(int i, int column) {
    String cell = readings.table.text(readings.rows[i], column);
    Slot slot = Slot.parse(cell);
    if (slot == null) {
      throw readings.error(
          i,
          Names.quoted(cell)
              + " in "
              + Names.quoted(readings.table.column(column))
              + " is not the number of an hour or period");
    }
    return slot;
  }

  /** The step for which these slots make a whole day, or 0. */
  private int stepOf(List<Integer> day) {
    int count = day.stream().filter(hasValue::test).mapToInt(i -> numbers[i] + 1).max().orElse(0);
    for (int step : new int[] {HOUR, 1800, 900, 600, 300}) {
      if (Math.abs(count * step - DAY) <= HOUR) {
        return step;
      }
    }
    return 0;
  }

  private int firstStep(int fitting, Map<Long, List<Integer>> days) {
    return fitting > 0
        ? fitting
        : days.values().stream()
            .map(this::stepOf)
            .filter(step -> step > 0)
            .findFirst()
            .orElseThrow(
                () ->
                    readings.error(
                        0,
                        "no day is complete, so the length of a period is unknown; "
                            + Options.say(ReadOption.STEP, "15min")));
  }

  private void place(long midnight, List<Integer> day, int step) {
    LocalDate date = LocalDate.ofEpochDay(midnight / DAY);
    long start = date.atStartOfDay(zone).toEpochSecond();
    long length = date.plusDays(1).atStartOfDay(zone).toEpochSecond() - start;
    List<Integer> valued = day.stream().filter(hasValue::test).toList();
    boolean whole = length != DAY && valued.size() * (long) step == length;
    int most = valued.stream().mapToInt(i -> numbers[i]).max().orElse(0);
    boolean lettered = valued.stream().anyMatch(i -> repeats[i] > 0);
    boolean counted =
        length != DAY
            && !lettered
            && ((most + 1L) * step > DAY
                || (!time.countsHours() && time.clock < 0 && (most + 1L) * step < DAY));
    if (whole && (step == HOUR || counted)) {
      List<Integer> sorted = new ArrayList<>(valued);
      sorted.sort(
          Comparator.<Integer>comparingInt(i -> numbers[i]).thenComparingInt(i -> repeats[i]));
      if (isRegular(sorted)) {
        day.forEach(i -> readings.local[i] = Times.UNKNOWN);
        for (int k = 0; k < sorted.size(); k++) {
          setInstant(sorted.get(k), start + (long) k * step, step);
        }
        return;
      }
    }
    for (int i : day) {
      long since = (long) numbers[i] * step;
      if (since < 0 || since >= (counted ? length : DAY) || (repeats[i] == 2 && length <= DAY)) {
        if (hasValue.test(i)) {
          throw readings.error(
              i,
              date
                  + " has "
                  + length / step
                  + " periods of "
                  + step / 60
                  + " min in "
                  + zone
                  + ", and this is none of them; if the zone is another, "
                  + Options.say(ReadOption.ZONE, "Europe/Berlin"));
        }
        readings.local[i] = Times.UNKNOWN;
      } else if (counted) {
        setInstant(i, start + since, step);
      } else {
        readings.local[i] = midnight + since;
        readings.localEnd[i] = midnight + since + step;
        readings.repeated[i] = repeats[i] == 2;
      }
    }
  }

  /** Whether the numbers rise by one, but for one skip or repeat in the small hours. */
  private boolean isRegular(List<Integer> sorted) {
    int odd = 0;
    for (int k = 1; k < sorted.size(); k++) {
      int rise = numbers[sorted.get(k)] - numbers[sorted.get(k - 1)];
      odd += rise == 1 ? 0 : k <= 4 && rise <= 2 ? 1 : 2;
    }
    return odd <= 1 && numbers[sorted.get(0)] == 0;
  }

  private void setInstant(int i, long instant, int step) {
    int offset = zone.getRules().getOffset(Instant.ofEpochSecond(instant)).getTotalSeconds();
    readings.local[i] = instant + offset;
    readings.offset[i] = offset;
    readings.localEnd[i] = instant + offset + step;
    readings.endOffset[i] = offset;
  }
}
