package dev.sched.data.time;

import dev.sched.data.ReadOption;
import dev.sched.data.cell.CellKind;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Slot;
import dev.sched.data.cell.Stamp;
import dev.sched.data.cell.StampParser;
import dev.sched.data.cell.Units;
import dev.sched.data.cell.Zones;
import dev.sched.data.table.Match;
import dev.sched.data.table.Table;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which columns of a table tell the time. A role that no column has is -1. */
public final class TimeColumns {
  private static final Pattern TIME =
      Names.anyWord(
          "t|ts|time|times|date|datetime|timestamps?|stamp|unix|epoch|start|end|from|to|zeit"
              + "|zeitstempel|zeitpunkt|datum|data|fecha|day|utc|index|column 1");
  private static final Pattern END =
      Pattern.compile(
          "\\b(end|ending|ends|ende|to|bis|until|till|til|fin|hasta|eind|tot|slut|stop|he)\\b"
              + "|end(time|date)|(hour|interval|period|time)end");
  private static final Pattern START =
      Pattern.compile("start|begin|deliver|\\b(from|von|anfang|mtu|valid|target)\\b");
  private static final Pattern CLERICAL =
      Pattern.compile("updat|creat|publi|issu|modif|version|revis|export|download|fetch|retriev");
  private static final String DAY_PART = "(delivery|trading|settlement|opr|operating|market)?";
  private static final String HOUR =
      DAY_PART
          + "(he|hb|hr|hours?|stunden?|hora|ora|heure|uur|godzina|hodina)"
          + "(ending|end|beginning|starting|start|ofday)?(cet|utc|est|ept|cpt|local)?";
  private static final String PERIOD =
      DAY_PART + "(period|periodo|periode|interval|quarter|quarterhour|viertelstunde|slot|qh|mtu)";

  private final Table table;
  private final List<String> names;
  private final Set<Integer> used = new HashSet<>();

  /** Dates, with or without times of day; as text or as numbers. */
  int stamp = -1;

  /** The end of each interval. */
  int end = -1;

  /** Times of day, beside dates or alone. */
  int clock = -1;

  /** Numbered hours or periods of the day. */
  int slot = -1;

  /** Numbered parts of the hour. */
  int subSlot = -1;

  int year = -1;
  int month = -1;
  int day = -1;
  int minute = -1;

  /** Marks the second pass through the repeated hour. */
  int repeatFlag = -1;

  /** Zone abbreviations. */
  int zone = -1;

  /** Time since the start, or a mere row number. */
  int counter = -1;

  /** The date in the title, where the rows have none. */
  @Nullable Stamp titleDate;

  private TimeColumns(Table table) {
    this.table = table;
    this.names = table.columns().stream().map(name -> Names.squeezed(Names.base(name))).toList();
  }

  public static TimeColumns of(Table table) {
    TimeColumns columns = new TimeColumns(table);
    String given = table.options().get(ReadOption.TIME);
    if (!"none".equals(given)) {
      columns.find(given == null ? -1 : table.column(given));
    }
    return columns;
  }

  public boolean isDated() {
    return stamp >= 0 || day >= 0 || titleDate != null;
  }

  /** Whether the column is about time, be it in use or not. */
  public boolean holds(int column) {
    return used.contains(column);
  }

  /** The columns that together tell one time from another. */
  public int[] parts() {
    return IntStream.of(stamp, year, month, day, clock, slot, subSlot, minute, counter)
        .filter(column -> column >= 0)
        .toArray();
  }

  boolean isEnd(int column) {
    return column >= 0
        && Names.has(table.column(column), END)
        && !Names.words(table.column(column)).matches(".*\\b(from|von|start)\\b.*");
  }

  boolean isStart(int column) {
    return Names.words(table.column(column)).matches(".*(start|begin|\\b(from|von|hb)\\b).*");
  }

  /** A column of text that seems meant as the time although it could not be read as one, or -1. */
  int unread() {
    boolean waived = "none".equals(table.options().get(ReadOption.TIME));
    for (int column = 0; column < table.width() && !waived; column++) {
      boolean digits = table.text(0, column).chars().filter(Character::isDigit).count() >= 4;
      boolean varies = !table.text(0, column).equals(table.text(table.rowCount() - 1, column));
      if (table.kind(column) == CellKind.TEXT
          && varies
          && (digits || name(column).matches(".*(time|date|zeit|datum).*"))) {
        return column;
      }
    }
    return -1;
  }

  boolean countsHours() {
    return slot >= 0 && name(slot).matches(HOUR);
  }

  private void find(int given) {
    List<Integer> stamps = all(c -> table.kind(c).isDated() || isNumericStamp(c, c == given));
    List<Integer> clocks = all(c -> table.kind(c) == CellKind.CLOCK);
    int hour = named(HOUR);
    int period = named(PERIOD);
    year = named("year|yyyy|jahr|ano|annee");
    month = named("month|monat|mes|mois");
    day = named("day|tag|dia|jour");
    minute = named("minute|minutes");
    repeatFlag = first(all(c -> name(c).matches("dstflag|repeated(hour)?(flag)?|fold")));
    zone = first(all(c -> name(c).matches("(timezone|zeitzone|tz)(von)?")));
    all(c -> name(c).matches("weekday|dayofweek|week|oprhr|oprinterval|zeitzonebis"));
    if (year < 0 || month < 0 || !stamps.isEmpty()) {
      day = -1;
    }
    if (stamps.contains(given)) {
      chooseStamp(List.of(given), stamps);
    } else if (!stamps.isEmpty()) {
      chooseStamp(stamps, stamps);
    }
    if (stamp < 0 || isMidnights(stamp)) {
      clock = first(Match.narrowed(clocks, c -> !isEnd(c)));
      slot = clock >= 0 ? -1 : hour >= 0 ? hour : period;
      subSlot = hour >= 0 ? period : -1;
      if (clock < 0 && slot < 0 && isDated()) {
        slot = named("time|zeit|uhrzeit|column[12]");
      }
      end = clock >= 0 || slot >= 0 ? -1 : end;
    }
    if (!isDated() && (clock >= 0 || slot >= 0)) {
      titleDate = titleDate();
    }
    if (!isDated() && clock < 0) {
      counter = given >= 0 ? given : slot >= 0 ? slot : counter();
      slot = -1;
      subSlot = -1;
      used.add(counter);
    }
  }

  private void chooseStamp(List<Integer> candidates, List<Integer> stamps) {
    List<Integer> left = Match.narrowed(candidates, c -> !Names.has(table.column(c), CLERICAL));
    left = Match.narrowed(left, c -> !isMidnights(c));
    left = Match.narrowed(left, c -> !isEnd(c));
    left = Match.narrowed(left, this::isAbsolute);
    stamp = Match.narrowed(left, c -> Names.has(table.column(c), START)).get(0);
    if (!isEnd(stamp)) {
      end =
          first(
              stamps.stream()
                  .filter(c -> isEnd(c) && isAbsolute(c) == isAbsolute(stamp))
                  .filter(c -> isMidnights(c) == isMidnights(stamp))
                  .toList());
    }
  }

  private int counter() {
    for (int column = 0; column < table.width(); column++) {
      boolean named =
          name(column)
              .matches(
                  "(t|time|zeit|elapsed|elapsedtime)(in)?(s|sec|min|h)?|step|index|k|nr|no|row");
      boolean unnamed = column == 0 && table.width() > 1 && name(0).matches("column1|unnamed0");
      if (table.isNumeric(column)
          && table.width() > 1
          && (named || unnamed)
          && counts(column, named)) {
        return column;
      }
    }
    return -1;
  }

  /** Whether a column rises as time does: at all if its name says so, and else by ones. */
  private boolean counts(int column, boolean named) {
    double[] values = table.numbers(column);
    if (named) {
      return name(column).length() > 1
          || IntStream.range(1, values.length).allMatch(i -> values[i] > values[i - 1]);
    }
    return values[0] <= 1
        && IntStream.range(1, values.length).allMatch(i -> values[i] == values[i - 1] + 1);
  }

  private @Nullable Stamp titleDate() {
    List<Stamp> dates = new ArrayList<>();
    for (String title : table.titles()) {
      Stamp date = StampParser.parse(title);
      if (date != null && date.hasDate() && !date.hasClock() && !dates.contains(date)) {
        dates.add(date);
      }
    }
    return dates.size() == 1 ? dates.get(0) : null;
  }

  private boolean isNumericStamp(int column, boolean given) {
    return table.isNumeric(column)
        && (given
            || (Names.has(table.column(column), TIME)
                && !Units.isPrice(table.column(column))
                && table.unit(column) == null))
        && NumericStamps.of(table, column) != null;
  }

  private boolean isAbsolute(int column) {
    Stamp first = StampParser.parse(table.text(0, column));
    return ZoneOffset.UTC.equals(Zones.inName(table.column(column)))
        || (first != null && first.offset() != Stamp.ABSENT);
  }

  private boolean isMidnights(int column) {
    NumericStamps numeric = table.isNumeric(column) ? NumericStamps.of(table, column) : null;
    for (int row = 0; row < table.rowCount(); row += 1 + row / 16) {
      String cell = table.text(row, column);
      Stamp read = numeric == null ? StampParser.parse(cell) : numeric.parse(cell);
      if (read != null && (read.clock() > 0 || read.offset() != Stamp.ABSENT)) {
        return false;
      }
    }
    return true;
  }

  /** The first column of this name that holds numbered slots. */
  private int named(String pattern) {
    return first(
        all(
            c ->
                name(c).matches(pattern)
                    && !table.kind(c).isDated()
                    && table.kind(c) != CellKind.CLOCK
                    && (table.text(0, c).matches("\\d{4}") || Slot.parse(table.text(0, c)) != null)
                    && (!name(c).startsWith("column") || c + 1 < table.width())));
  }

  /** The columns that pass a test, which are then known to be about time. */
  private List<Integer> all(IntPredicate test) {
    List<Integer> found = IntStream.range(0, table.width()).filter(test).boxed().toList();
    used.addAll(found);
    return found;
  }

  private String name(int column) {
    return names.get(column);
  }

  private static int first(List<Integer> columns) {
    return columns.isEmpty() ? -1 : columns.get(0);
  }
}
