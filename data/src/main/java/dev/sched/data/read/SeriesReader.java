package dev.sched.data.read;

import dev.sched.data.DataException;
import dev.sched.data.Options;
import dev.sched.data.ReadOption;
import dev.sched.data.SeriesAddress;
import dev.sched.data.TimeSeries;
import dev.sched.data.TimeSeries.Clock;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Units.Unit;
import dev.sched.data.table.NumberColumn;
import dev.sched.data.table.Table;
import dev.sched.data.time.TimeColumns;
import dev.sched.data.time.Times;
import dev.sched.data.time.Timing;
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
   * @param modelZone the zone of times that name none, unless the file or the options say better
   * @throws DataException if the file cannot be read without guessing
   */
  public static TimeSeries read(SeriesAddress address, @Nullable ZoneId modelZone) {
    return read(address, modelZone, true);
  }

  /**
   * Reads a series that may be something other than a price.
   *
   * @param price whether a price is wanted; if not, one of several columns must be named
   */
  public static TimeSeries read(SeriesAddress address, @Nullable ZoneId modelZone, boolean price) {
    String column = address.column();
    TableFile content = new TableFile(address.file(), address.options());
    List<Table> tables = content.alike(content.candidates(column));
    List<String> notes = new ArrayList<>(content.notes());
    Table first = tables.get(0);
    if (!first.market().name().isEmpty()) {
      notes.add(0, "The layout is that of " + first.market().name() + ".");
    }
    Points points = new Points(tables);
    List<Times> timings = new ArrayList<>();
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
      Times times =
          new Timing(table, time, modelZone, notes)
              .read(selection.rows(), i -> !Double.isNaN(values[i]));
      timings.add(times);
      points.add(piece, selection, times, values);
      if (piece == tables.size() - 1 && !points.hasValue()) {
        throw table.error(Names.quoted(table.column(selection.column())) + " has no values");
      }
    }
    return assemble(content.name(), first, points, timings.get(0), unit, modelZone, notes);
  }

  private static TimeSeries assemble(
      String name,
      Table table,
      Points points,
      Times times,
      @Nullable Unit unit,
      @Nullable ZoneId modelZone,
      List<String> notes) {
    ZoneId shown = modelZone != null && times.clock() == Clock.CALENDAR ? modelZone : times.zone();
    points.sort(shown, times.clock() == Clock.CALENDAR, notes);
    Steps.complete(points, times.stampsEnd(), table.options().step(), times.zone());
    if (table.market().hasHoursAmongQuarters()) {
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
            times.clock(),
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
