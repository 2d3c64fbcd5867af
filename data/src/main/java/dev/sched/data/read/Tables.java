package dev.sched.data.read;

import dev.sched.data.DataException;
import dev.sched.data.ReadOption;
import dev.sched.data.table.Table;
import dev.sched.data.time.TimeColumns;
import dev.sched.data.time.Timing;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a file as a table, for those who need more of it than one series. */
public final class Tables {
  private Tables() {}

  /**
   * Reads the table of a CSV, JSON, XML or xlsx file.
   *
   * @param options see {@link ReadOption}
   * @throws DataException also if the file holds several tables and none is named
   */
  public static Table read(Path file, Map<String, String> options) {
    TableFile tables = new TableFile(file, options);
    return tables.only(tables.candidates(null));
  }

  /** The columns that hold values: numbers that are neither times nor identifiers. */
  public static List<Integer> valueColumns(Table table) {
    return Selection.valueColumns(table, TimeColumns.of(table));
  }

  /** The rows' times in seconds, in the file's order, or null if the table has none. */
  public static double @Nullable [] seconds(Table table, @Nullable ZoneId modelZone) {
    Timing timing = new Timing(table, TimeColumns.of(table), modelZone, new ArrayList<>());
    return timing.seconds(table.allRows());
  }
}
