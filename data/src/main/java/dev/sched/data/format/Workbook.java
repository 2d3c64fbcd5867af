package dev.sched.data.format;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;

/** Reads the sheets of an xlsx file. Dates become ISO text, and formulas their stored results. */
final class Workbook {
  private static final int LAST_SERIAL_DAY = 2_958_465;

  private final LocalDateTime dayZero;
  private final Map<String, Boolean> dateFormats = new HashMap<>();

  private Workbook(boolean from1904) {
    dayZero = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
  }

  static List<Sheet> read(byte[] bytes, Budget budget) throws IOException {
    List<Sheet> sheets = new ArrayList<>();
    try (var book =
        new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true))) {
      Workbook reader = new Workbook(book.isDate1904());
      for (var page : book.getSheets().toList()) {
        var sheet = new Sheet.Builder(page.getName(), Sheet.Style.WORKBOOK, budget);
        try (Stream<Row> rows = page.openStream()) {
          rows.forEach(row -> sheet.add(row.getRowNum(), reader.cells(row)));
        }
        sheets.add(sheet.build());
      }
    } catch (FormatException e) {
      throw e;
    } catch (RuntimeException e) {
      // The library reports a damaged workbook with whatever exception it runs into.
      throw new FormatException("is a damaged workbook; save it again as xlsx or CSV", e);
    }
    return sheets;
  }

  private List<String> cells(Row row) {
    List<String> cells = new ArrayList<>();
    for (Cell cell : row) {
      cells.add(cell == null ? "" : text(cell));
    }
    return cells;
  }

  private String text(Cell cell) {
    if (!(cell.getValue() instanceof BigDecimal number)) {
      Object value = cell.getValue() != null ? cell.getValue() : cell.getRawValue();
      return value == null ? "" : value.toString();
    }
    double serial = number.doubleValue();
    if (!isDate(cell) || serial < 0 || serial > LAST_SERIAL_DAY) {
      return number.toString();
    }
    long seconds = Math.round(serial * 86_400);
    if (serial < 367) {
      return String.format(
          Locale.ROOT, "%02d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
    }
    return dayZero.plusSeconds(seconds).toString();
  }

  private boolean isDate(Cell cell) {
    Integer id = cell.getDataFormatId();
    if (id != null && ((id >= 14 && id <= 22) || (id >= 45 && id <= 47))) {
      return true;
    }
    String format = cell.getDataFormatString();
    return format != null
        && dateFormats.computeIfAbsent(
            format,
            key ->
                key.replaceAll("\"[^\"]*\"|\\[[^]]*]|\\\\.", "")
                    .matches("(?i)[^#?]*(yy|d|h|mm).*"));
  }
}
