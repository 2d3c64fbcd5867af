package dev.sched.data;

import dev.sched.data.TimeSeries.Clock;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Units.Unit;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads one series from a file: CSV and its kin, JSON, XML or xlsx, zipped or not. */
public final class SeriesReader {
  private SeriesReader() {}

  /**
   * Reads a series. If no column is named and there are several, the usual price is taken.
   *
   * @param column a column, zone or node, or a part of its name; several are joined by {@code #}
   * @param options the named arguments of {@code read}; see {@link ReadOption}
   * @param modelZone the zone of times that name none, unless the file or the options say better
   * @throws DataException if the file cannot be read without guessing
   */
  public static TimeSeries read(
      Path file, @Nullable String column, Map<String, String> options, @Nullable ZoneId modelZone) {
    return read(file, column, options, modelZone, true);
  }

  /**
   * Reads a series that may be something other than a price.
   *
   * @param price whether a price is wanted; if not, one of several columns must be named
   */
  public static TimeSeries read(
      Path file,
      @Nullable String column,
      Map<String, String> options,
      @Nullable ZoneId modelZone,
      boolean price) {
    TableFile content = new TableFile(file, options);
    List<Table> tables = content.alike(content.candidates(column));
    return series(content.name(), tables, column, modelZone, price, content.notes());
  }

  static TimeSeries series(
      String name,
      List<Table> tables,
      @Nullable String column,
      @Nullable ZoneId modelZone,
      boolean price,
      List<String> fileNotes) {
    List<String> notes = new ArrayList<>(fileNotes);
    Table first = tables.get(0);
    if (!first.market().name.isEmpty()) {
      notes.add(0, "The layout is that of " + first.market().name + ".");
    }
    Points points = new Points(tables);
    List<Timing> timings = new ArrayList<>();
    Unit unit = null;
    for (int piece = 0; piece < tables.size(); piece++) {
      Table table = tables.get(piece);
      TimeColumns time = TimeColumns.of(table);
      Selection selection = new Selection(table, time, column, price, notes);
      NumberColumn numbers = new NumberColumn(table, selection.column(), selection.rows());
      double[] values = numbers.values();
      if (numbers.hasDecimalComma()) {
        notes.add("The decimal mark is a comma.");
      }
      Unit stated = ValueUnit.of(table, selection, numbers.symbol(), notes);
      if (piece > 0 && !Objects.equals(stated, unit)) {
        throw table.error(
            "its unit is not that of "
                + first.name()
                + "; "
                + Options.say(ReadOption.SHEET, first.sheetName()));
      }
      unit = stated;
      Timing timing = new Timing(table, time, modelZone, notes);
      timing.read(selection.rows(), i -> !Double.isNaN(values[i]));
      timings.add(timing);
      points.add(piece, selection, timing, values);
      if (piece == tables.size() - 1 && Arrays.stream(points.values).allMatch(Double::isNaN)) {
        throw table.error(Names.quoted(table.column(selection.column())) + " has no values");
      }
    }
    return assemble(name, first, points, timings.get(0), unit, modelZone, notes);
  }

  private static TimeSeries assemble(
      String name,
      Table table,
      Points points,
      Timing timing,
      @Nullable Unit unit,
      @Nullable ZoneId modelZone,
      List<String> notes) {
    ZoneId shown = modelZone != null && timing.clock == Clock.CALENDAR ? modelZone : timing.zone;
    points.sort(shown, timing.clock == Clock.CALENDAR, notes);
    Steps.complete(points, timing.stampsEnd, table.options().step(), timing.zone);
    if (table.market().hoursAmongQuarters) {
      Gaps.holdHours(points, notes);
    }
    double factor = unit == null ? 1 : unit.factor();
    if (factor != 1) {
      Arrays.setAll(points.values, i -> points.values[i] * factor);
      notes.add("The values were converted from hundredths of the currency.");
    }
    long from = points.starts[0];
    String place = points.place(0);
    long to = points.ends[points.size() - 1];
    Map<Long, String> gaps = Gaps.dropMissing(points, notes);
    String fill = table.options().fill();
    if (fill != null && !gaps.isEmpty()) {
      notes.add("Gaps were filled (" + fill + "): " + gaps.size() + ".");
    }
    boolean partial = unit != null && unit.name().endsWith(ValueUnit.PER_UNKNOWN);
    var origin =
        new TimeSeries.Origin(
            name,
            timing.clock,
            shown,
            unit == null || partial ? null : unit.name(),
            notes.stream().distinct().toList(),
            gaps,
            from,
            place,
            unit != null && partial ? unit.name().replace(ValueUnit.PER_UNKNOWN, "") : null);
    return fill == null || gaps.isEmpty()
        ? new TimeSeries(origin, points.starts, points.ends, points.values)
        : Gaps.filled(origin, points, fill, factor, from, to);
  }
}
