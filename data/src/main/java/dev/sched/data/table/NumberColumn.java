package dev.sched.data.table;

import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.cell.CellKind;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Numbers;
import dev.sched.data.format.Sheet;

/** The numbers of a column, with the decimal mark that the column as a whole calls for. */
public final class NumberColumn {
  private final Table table;
  private final int column;
  private final int[] rows;
  private final double[] values;
  private String symbol = "";
  private char mark;
  private boolean comma;

  public NumberColumn(Table table, int column, int[] rows) {
    this.table = table;
    this.column = column;
    this.rows = rows;
    this.values = new double[rows.length];
    String given = table.options().get(ReadOption.DECIMAL);
    mark = given == null ? '?' : given.equals("comma") ? ',' : '.';
    for (int i = 0; i < rows.length; i++) {
      table.checkWidth(rows[i]);
      values[i] = read(rows[i]);
    }
  }

  public double[] values() {
    return values;
  }

  /** The unit or currency that stands beside the numbers, or nothing. */
  public String symbol() {
    return symbol;
  }

  public boolean hasDecimalComma() {
    return comma;
  }

  private double read(int row) {
    String cell = table.text(row, column);
    if (mark == '?'
        && (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0)
        && Numbers.isNumber(cell)) {
      mark = detect(row);
    }
    double value = Numbers.parse(cell, mark == ',' ? ',' : '.');
    boolean typed = table.style() == Sheet.Style.WORKBOOK || table.style() == Sheet.Style.TREE;
    if (typed && mark == ',' && cell.indexOf(',') < 0) {
      value = Numbers.parse(cell, '.');
    } else if (typed && Double.isNaN(value)) {
      value = Numbers.parse(cell, ',');
    }
    if (Double.isNaN(value)) {
      if (CellKind.isMissing(cell)) {
        return value;
      }
      String cause =
          Numbers.isNumber(cell)
              ? " does not fit the decimal "
                  + (mark == ',' ? "comma" : "point")
                  + " of the other numbers; write them all one way"
              : " is not a number; correct it, or empty the cell to make it a gap";
      throw table.error(
          row, Names.quoted(cell) + " in " + Names.quoted(table.column(column)) + cause);
    }
    comma |= mark == ',';
    String beside = Numbers.symbol(cell);
    if (!beside.isEmpty() && !symbol.isEmpty() && !beside.equals(symbol)) {
      throw table.error(
          row, Names.quoted(cell) + " is not in " + symbol + ", as the rows before are");
    }
    symbol = beside.isEmpty() ? symbol : beside;
    return value;
  }

  private char detect(int firstMarked) {
    char found = evidence(column, rows);
    for (int other = 0; other < table.width() && found == '?'; other++) {
      found = table.isNumeric(other) ? evidence(other, table.allRows()) : '?';
    }
    if (found != '?') {
      return found;
    }
    // Every marked number is like 1.234: the separator tells which habit wrote the file.
    String cell = table.text(firstMarked, column);
    boolean hasComma = cell.indexOf(',') >= 0;
    boolean typed = table.style() == Sheet.Style.WORKBOOK || table.style() == Sheet.Style.TREE;
    if (hasComma == (table.style() == Sheet.Style.SEMICOLONS) && (typed || !hasSmallWholes())) {
      return hasComma ? ',' : '.';
    }
    if (!hasComma && table.style() != Sheet.Style.SEMICOLONS) {
      return '.';
    }
    throw table.error(
        firstMarked,
        "the mark in "
            + Names.quoted(cell)
            + " may be a decimal mark or group thousands; "
            + Options.say(ReadOption.DECIMAL, hasComma ? "comma" : "point")
            + " (or "
            + (hasComma ? "point" : "comma")
            + ", if it groups thousands)");
  }

  /** Whether there are numbers like 987, beside which 1,234 looks like a thousand and more. */
  private boolean hasSmallWholes() {
    for (int row : rows) {
      if (table.text(row, column).matches("-?\\d{3}")) {
        return true;
      }
    }
    return false;
  }

  /** The mark of most among the first numbers that can be read only one way. */
  private char evidence(int of, int[] among) {
    int points = 0;
    int commas = 0;
    for (int i = 0; i < among.length && points + commas < 25; i++) {
      String cell = table.text(among[i], of);
      if (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0) {
        boolean point = !Double.isNaN(Numbers.parse(cell, '.'));
        boolean withComma = !Double.isNaN(Numbers.parse(cell, ','));
        points += point && !withComma ? 1 : 0;
        commas += withComma && !point ? 1 : 0;
      }
    }
    return points + commas == 0 ? '?' : commas > points ? ',' : '.';
  }
}
