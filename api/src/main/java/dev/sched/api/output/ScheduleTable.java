package dev.sched.api.output;

import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.data.TimeGrid;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVPrinter;

/**
 * A schedule as one table: a column a signal, and a row wherever any signal begins an entry.
 *
 * @param starts each row's time, in seconds from the horizon's start
 */
public record ScheduleTable(TimeGrid grid, List<Column> columns, long[] starts) {
  public static ScheduleTable of(Evaluation values) {
    Horizon horizon = values.model().horizon();
    List<Column> columns = Column.of(values);
    List<Column> distinct = new ArrayList<>();
    for (Column column : columns) {
      if (distinct.stream()
          .noneMatch(seen -> seen.trace().clock().equals(column.trace().clock()))) {
        distinct.add(column);
      }
    }
    long[] starts =
        distinct.stream()
            .flatMapToLong(column -> IntStream.range(0, column.size()).mapToLong(column::start))
            .sorted()
            .distinct()
            .toArray();
    return new ScheduleTable(
        horizon == null ? new TimeGrid(null, 0) : horizon.grid(), columns, starts);
  }

  /** The heading of the times: moments with a calendar, hours from the start without. */
  public String timeHeading() {
    return grid.start() == null ? "time [h]" : "time";
  }

  /** A mode's name, or a Double. */
  public Object cell(int row, Column column) {
    return column.value(column.trace().clock().entryAt((double) starts[row]));
  }

  /** An undefined value is an empty cell. Names start with a letter, so none reads as a formula. */
  public void writeCsv(OutputStream out) throws IOException {
    CSVPrinter csv = Csv.printer(out);
    csv.print(timeHeading());
    csv.printRecord(columns.stream().map(Column::heading));
    for (int row = 0; row < starts.length; row++) {
      csv.print(grid.label(starts[row]));
      for (Column column : columns) {
        Object cell = cell(row, column);
        csv.print(cell instanceof Double number && !Double.isFinite(number) ? null : cell);
      }
      csv.println();
    }
    csv.flush();
  }
}
