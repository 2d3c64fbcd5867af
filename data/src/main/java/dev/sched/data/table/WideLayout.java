package dev.sched.data.table;

import dev.sched.data.cell.CellKind;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Slot;
import dev.sched.data.format.Budget;
import dev.sched.data.format.Sheet;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A sheet whose times run across its columns, turned into one row per value.
 *
 * @param titles the cells above the header
 * @param sheet a header, and then the rows
 */
record WideLayout(List<String> titles, Sheet sheet) {
  private static final int LEAST_SLOTS = 12;
  private static final Pattern SUMMARY =
      Names.anyWord("sum|summe|total|average|avg|mean|min|max|minimum|maximum|base|baseload|peak");

  /** The sheet in long form, or null if its times do not run across. */
  static @Nullable WideLayout of(Sheet sheet) {
    for (int row = 0; row < Math.min(sheet.size() - 1, 30); row++) {
      List<String> header = sheet.row(row);
      int[] times = timeColumns(header);
      if (times.length > 0 && holdsNumbers(sheet, row + 1, times)) {
        return unpivot(sheet, row, times);
      }
    }
    return null;
  }

  private static int[] timeColumns(List<String> header) {
    if (header.size() < 3) {
      return new int[0];
    }
    List<CellKind> kinds = header.stream().map(CellKind::of).toList();
    int[] stamps =
        IntStream.range(0, header.size())
            .filter(column -> kinds.get(column).isDated() || kinds.get(column) == CellKind.CLOCK)
            .toArray();
    if (stamps.length >= 2 && !kinds.contains(CellKind.NUMBER)) {
      return stamps;
    }
    List<Integer> slots = new ArrayList<>();
    int last = -1;
    for (int column = 0; column < header.size(); column++) {
      Slot slot = Slot.parse(header.get(column));
      if (slot != null) {
        if (slot.number() < last || slot.number() > last + 2 || kinds.get(0).isDated()) {
          return new int[0];
        }
        last = slot.number();
        slots.add(column);
      }
    }
    return last < LEAST_SLOTS ? new int[0] : slots.stream().mapToInt(Integer::intValue).toArray();
  }

  private static boolean holdsNumbers(Sheet sheet, int row, int[] times) {
    List<CellKind> kinds =
        IntStream.of(times).mapToObj(column -> CellKind.of(sheet.cell(row, column))).toList();
    long numbers = kinds.stream().filter(kind -> kind == CellKind.NUMBER).count();
    return 2 * numbers > times.length && kinds.stream().noneMatch(CellKind::isDated);
  }

  private static WideLayout unpivot(Sheet sheet, int header, int[] times) {
    List<String> titles = new ArrayList<>();
    for (int row = 0; row < header; row++) {
      sheet.row(row).stream().filter(cell -> !cell.isEmpty()).forEach(titles::add);
    }
    CellKind across = CellKind.of(sheet.cell(header, times[0]));
    int[] labels =
        IntStream.range(0, times[0])
            .filter(column -> !Names.has(sheet.cell(header, column), SUMMARY))
            .toArray();
    List<String> names = new ArrayList<>();
    for (int column : labels) {
      String name = sheet.cell(header, column);
      boolean slots = across == CellKind.DATE && Slot.parse(sheet.cell(header + 1, column)) != null;
      names.add(slots && name.isEmpty() ? "period" : name);
    }
    names.add(across.isDated() || across == CellKind.CLOCK ? "time" : "period");
    names.add("value");
    var result = new Sheet.Builder(sheet.name(), sheet.style(), new Budget());
    result.add(sheet.line(header), names);
    for (int row = header + 1; row < sheet.size(); row++) {
      if (sheet.width(row) <= times[0] || sheet.cell(row, 0).matches("(?i)" + SUMMARY + ".{0,8}")) {
        continue;
      }
      for (int time : times) {
        List<String> cells = new ArrayList<>();
        for (int column : labels) {
          cells.add(sheet.cell(row, column));
        }
        cells.add(sheet.cell(header, time));
        cells.add(sheet.cell(row, time));
        result.add(sheet.line(row), cells);
      }
    }
    return new WideLayout(titles, result.build());
  }
}
