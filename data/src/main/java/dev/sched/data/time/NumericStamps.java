package dev.sched.data.time;

import dev.sched.data.cell.CellKind;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Numbers;
import dev.sched.data.cell.Stamp;
import dev.sched.data.cell.StampParser;
import dev.sched.data.table.Table;
import org.jspecify.annotations.Nullable;

/** The ways in which a date is written as a number. */
enum NumericStamps {
  COMPACT("digits of year, month and day", 0),
  SERIAL("spreadsheet day numbers", 0),
  SECONDS("seconds since 1970", 1),
  MILLISECONDS("milliseconds since 1970", 1e3),
  MICROSECONDS("microseconds since 1970", 1e6),
  NANOSECONDS("nanoseconds since 1970", 1e9);

  private static final String PLAIN_NAME =
      "(delivery|interval|period|date|datum|time|zeit|stamp|stempel|start|end|from|to|von|bis|day|utc|cet|local)+";
  private static final int SERIAL_OF_1970 = 25_569;

  final String description;
  private final double perSecond;

  NumericStamps(String description, double perSecond) {
    this.description = description;
    this.perSecond = perSecond;
  }

  /** The way that gives plausible dates (1990 to 2100) for a column's first cells, or null. */
  static @Nullable NumericStamps of(Table table, int column) {
    String name = Names.squeezed(table.column(column));
    for (NumericStamps way : values()) {
      // A load in MW lies in the range of day numbers, so those need a plain name or small steps.
      boolean fits =
          way != SERIAL
              || name.matches(PLAIN_NAME)
              || (name.equals("column1") && creeps(table, column));
      for (int row = 0; fits && row < Math.min(table.rowCount(), 50); row++) {
        String cell = table.text(row, column);
        fits = way.parse(cell) != null || (row > 0 && CellKind.isMissing(cell));
      }
      if (fits && (table.width() > 1 || way != SECONDS)) {
        return way;
      }
    }
    return null;
  }

  private static boolean creeps(Table table, int column) {
    double first = Numbers.parse(table.text(0, column).replace(',', '.'), '.');
    double second =
        Numbers.parse(table.text(Math.min(1, table.rowCount() - 1), column).replace(',', '.'), '.');
    return table.width() > 1 && second > first && second <= first + 1;
  }

  @Nullable Stamp parse(String cell) {
    if (this == COMPACT) {
      boolean shaped = cell.length() >= 8 && (cell.startsWith("19") || cell.startsWith("20"));
      Stamp stamp =
          shaped && cell.chars().allMatch(Character::isDigit) ? StampParser.parse(cell) : null;
      return stamp == null || stamp.day(Stamp.Order.YMD) == Stamp.NO_DAY ? null : stamp;
    }
    double number = Numbers.parse(cell.replace(',', '.'), '.');
    double seconds = this == SERIAL ? (number - SERIAL_OF_1970) * 86_400 : number / perSecond;
    if (!(seconds > 6.3e8 && seconds < 4.1e9)) {
      return null;
    }
    // A day number saved with five decimals is off by up to half a second; with four, by five.
    long minute = 60 * Math.round(seconds / 60);
    long rounded =
        this == SERIAL && Math.abs(seconds - minute) < 4.5 ? minute : Math.round(seconds);
    return Stamp.ofSeconds(rounded, this == SERIAL ? Stamp.ABSENT : 0);
  }
}
