package dev.sched.data.read;

import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.cell.CellKind;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Units;
import dev.sched.data.cell.Units.Unit;
import dev.sched.data.table.Market;
import dev.sched.data.table.Table;
import dev.sched.data.time.TimeColumns;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the unit of the selected values, wherever the file states it. */
final class ValueUnit {
  /** Ends the name of a unit of which only the currency is known. */
  static final String PER_UNKNOWN = "/?";

  private ValueUnit() {}

  /** The unit, or null; the symbol is what stands beside the numbers in their cells. */
  static @Nullable Unit of(Table table, Selection selection, String symbol, List<String> notes) {
    String given = table.options().get(ReadOption.UNIT);
    if (given != null) {
      Unit known =
          given.matches("[\\w^*/]+") && !given.matches("(?i).*wh") ? null : Units.parse(given);
      return known != null ? known : new Unit(given, 1);
    }
    String name = table.column(selection.column());
    Unit unit = stated(table, selection, symbol);
    String currency = constant(table, selection, "currency|waehrung|wahrung|currencycode");
    currency = Units.currencyIn(currency.isEmpty() ? name + " " + symbol : currency);
    Market market = table.market();
    if (unit != null
        && currency != null
        && unit.name().matches("[A-Z]{3}/.*")
        && !unit.name().startsWith(currency)) {
      if (!unit.name().startsWith("USD") || !(name + symbol).contains("$")) {
        throw table.error(
            "the values are said to be in "
                + unit.name()
                + " and also in "
                + currency
                + "; "
                + Options.say(ReadOption.UNIT, currency + unit.name().substring(3)));
      }
      return new Unit(currency + unit.name().substring(3), unit.factor());
    }
    if (unit != null) {
      return unit;
    }
    boolean price =
        Units.isPrice(name)
            || Names.squeezed(name).matches("value.*|pt|es|pun|(hb|lz).*")
            || market.holdsUsualPrice(name);
    String usual =
        market.pricesPer() != null && currency != null
            ? currency + "/" + market.pricesPer()
            : price ? market.priceUnit() : null;
    if (usual != null) {
      notes.add(
          "The file does not spell out its unit; "
              + market.name()
              + " gives prices in "
              + usual
              + ".");
      return new Unit(usual, 1);
    }
    if (currency != null) {
      notes.add("The file names the currency " + currency + ", but not what the values are per.");
      return new Unit(currency + PER_UNKNOWN, 1);
    }
    return null;
  }

  private static @Nullable Unit stated(Table table, Selection selection, String symbol) {
    String name = table.column(selection.column());
    Unit unit = Units.parse(symbol);
    unit = unit != null ? unit : Units.inName(name);
    unit =
        unit != null
            ? unit
            : Units.parse(
                constant(
                    table,
                    selection,
                    "(price|value)?(units?|uom|einheit|unidad|unite)(ofmeasure)?"));
    for (String label : selection.labels()) {
      unit = unit != null ? unit : Units.inName(label);
    }
    if (unit == null
        && (Units.isPrice(name)
            || Selection.valueColumns(table, TimeColumns.of(table)).size() == 1)) {
      List<Unit> titled =
          table.titles().stream()
              .limit(100)
              .map(Units::priceIn)
              .filter(Objects::nonNull)
              .distinct()
              .toList();
      return titled.size() == 1 ? titled.get(0) : null;
    }
    return unit;
  }

  /** The one text that a column of this name has in the rows with values, or nothing. */
  private static String constant(Table table, Selection selection, String pattern) {
    String found = "";
    for (int column = 0; column < table.width() && found.isEmpty(); column++) {
      if (Names.squeezed(table.column(column)).matches(pattern)) {
        for (int row : selection.rows()) {
          String cell = table.text(row, column);
          if (cell.isEmpty()
              || cell.equalsIgnoreCase(found)
              || CellKind.isMissing(table.text(row, selection.column()))) {
            continue;
          }
          if (!found.isEmpty()) {
            throw table.error(
                row,
                Names.quoted(table.column(column))
                    + " changes from "
                    + Names.quoted(found)
                    + " to "
                    + Names.quoted(cell)
                    + "; to take the rows of one, name it, as in FILE#"
                    + found);
          }
          found = cell;
        }
      }
    }
    return found;
  }
}
