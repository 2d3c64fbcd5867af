package dev.sched.api.report;

import dev.sched.api.output.Column;
import dev.sched.api.output.ScheduleTable;
import dev.sched.api.solve.Solution;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;

/** A schedule as an xlsx file. Text is written as text cells, which are never formulas. */
final class ScheduleWorkbook {
  private static final int FLUSH_ROWS = 2048;
  private static final int WIDEST = 40;

  private ScheduleWorkbook() {}

  static boolean fits(ScheduleTable table) {
    return table.starts().length < Worksheet.MAX_ROWS
        && table.columns().size() < Worksheet.MAX_COLS;
  }

  static void write(Solution solution, ScheduleTable table, OutputStream out) throws IOException {
    Workbook book = new Workbook(out, "Sched", null);
    book.setCompressionLevel(1);
    schedule(book.newWorksheet("schedule"), table);
    summary(book.newWorksheet("summary"), solution);
    book.finish();
  }

  private static void schedule(Worksheet sheet, ScheduleTable table) throws IOException {
    ZonedDateTime start = table.grid().start();
    List<Column> columns = table.columns();
    // A spreadsheet's dates have no zone, so the heading names it.
    sheet.value(0, 0, start == null ? table.timeHeading() : "time (" + start.getZone() + ")");
    sheet.width(0, 22);
    for (int column = 0; column < columns.size(); column++) {
      String heading = columns.get(column).heading();
      sheet.value(0, column + 1, heading);
      sheet.width(column + 1, Math.min(WIDEST, Math.max(10, heading.length() + 2)));
    }
    sheet.range(0, 0, 0, columns.size()).style().bold().set();
    sheet.freezePane(1, 1);
    boolean minutes = Arrays.stream(table.starts()).allMatch(second -> second % 60 == 0);
    for (int row = 0; row < table.starts().length; row++) {
      if (start == null) {
        sheet.value(row + 1, 0, table.starts()[row] / 3600.0);
      } else {
        sheet.value(row + 1, 0, start.plusSeconds(table.starts()[row]).toLocalDateTime());
        sheet.style(row + 1, 0).format(minutes ? "yyyy-mm-dd hh:mm" : "yyyy-mm-dd hh:mm:ss").set();
      }
      for (int column = 0; column < columns.size(); column++) {
        put(sheet, row + 1, column + 1, table.cell(row, columns.get(column)));
      }
      if (row % FLUSH_ROWS == FLUSH_ROWS - 1) {
        sheet.flush();
      }
    }
    sheet.finish();
  }

  private static void summary(Worksheet sheet, Solution solution) {
    String unit = solution.goal().unit().text();
    List<List<Object>> rows =
        List.of(
            List.of("status", solution.status().label()),
            List.of(solution.goal().name(), solution.objective(), unit),
            List.of("bound", solution.bound(), unit),
            List.of("gap", solution.gap()),
            List.of("method", solution.effort().method()));
    sheet.width(0, 16);
    sheet.width(1, 16);
    for (int row = 0; row < rows.size(); row++) {
      for (int column = 0; column < rows.get(row).size(); column++) {
        put(sheet, row, column, rows.get(row).get(column));
      }
    }
  }

  private static void put(Worksheet sheet, int row, int column, Object cell) {
    if (cell instanceof String text) {
      sheet.value(row, column, text);
    } else if (cell instanceof Double number && Double.isFinite(number)) {
      sheet.value(row, column, number);
    }
  }
}
