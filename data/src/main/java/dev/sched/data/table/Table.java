package dev.sched.data.table;

import dev.sched.data.DataException;
import dev.sched.data.Options;
import dev.sched.data.cell.CellKind;
import dev.sched.data.cell.Names;
import dev.sched.data.cell.Units;
import dev.sched.data.format.Sheet;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The header and the rows of a file, without its titles, comments and footer. */
public final class Table {
  private static final int SAMPLE = 40;

  private final String name;
  private final Sheet sheet;
  private final Options options;
  private final List<String> titles;
  private final List<String> columns = new ArrayList<>();
  private final int[] rows;
  private final Market market;
  private final @Nullable CellKind[] kinds;
  private final int headerWidth;

  public Table(String name, Sheet source, Options options) {
    this.name = name;
    this.options = options;
    WideLayout wide = WideLayout.of(source);
    if (wide == null) {
      Layout layout = new Layout(source);
      sheet = source;
      titles = layout.titles();
      columns.addAll(layout.names());
      rows = layout.rows();
    } else {
      sheet = wide.sheet();
      titles = wide.titles();
      columns.addAll(sheet.row(0));
      rows = IntStream.range(1, sheet.size()).toArray();
    }
    market = Market.of(titles, columns);
    if (columns.isEmpty()) {
      columns.addAll(market.impliedHeader());
    }
    headerWidth = columns.size();
    int width = headerWidth;
    for (int row : rows) {
      width = Math.max(width, sheet.width(row));
    }
    for (int column = 0; column < width; column++) {
      if (column >= headerWidth) {
        columns.add("column " + (column + 1));
      } else if (columns.get(column).isEmpty()) {
        columns.set(column, "column " + (column + 1));
      }
    }
    kinds = new CellKind[columns.size()];
  }

  /** The file, and the sheet if there are several, as messages name them. */
  public String name() {
    return name;
  }

  /** The columns' names; one without a name is called {@code column 3}. */
  public List<String> columns() {
    return List.copyOf(columns);
  }

  public int rowCount() {
    return rows.length;
  }

  public String text(int row, int column) {
    return sheet.cell(rows[row], column);
  }

  /** Where a row stands in the file, such as {@code row 12}. */
  public String place(int row) {
    return (sheet.style() == Sheet.Style.TREE ? "entry " : "row ") + sheet.line(rows[row]);
  }

  /** Whether most of the column's cells are numbers. */
  public boolean isNumeric(int column) {
    return kind(column) == CellKind.NUMBER;
  }

  /** The unit in a column's name, in the language's spelling. */
  public @Nullable String unit(int column) {
    Units.Unit unit = Units.inName(columns.get(column));
    return unit == null || unit.factor() != 1 ? null : unit.name();
  }

  /** The column with this name, with or without its unit, or with this number counted from 1. */
  public int column(String wanted) {
    List<Integer> all = IntStream.range(0, columns.size()).boxed().toList();
    for (Match match : Match.values()) {
      List<Integer> found = all.stream().filter(c -> match.test(columns.get(c), wanted)).toList();
      if (match == Match.WORDS
          && wanted.matches("[1-9]\\d{0,4}")
          && Integer.parseInt(wanted) <= all.size()) {
        return Integer.parseInt(wanted) - 1;
      }
      if (found.size() == 1) {
        return found.get(0);
      }
      if (!found.isEmpty()) {
        throw error(Names.quoted(wanted) + " fits several columns: " + names(found));
      }
    }
    throw error("there is no column " + Names.quoted(wanted) + "; there are " + names(all));
  }

  /** A column's numbers in the file's order; NaN stands for an empty cell or a mark like n/a. */
  public double[] numbers(int column) {
    return new NumberColumn(this, column, allRows()).values();
  }

  /** An error at a row. */
  public DataException error(int row, String message) {
    return new DataException(name + ", " + place(row) + ": " + message);
  }

  public DataException error(String message) {
    return new DataException(name + ": " + message);
  }

  public String column(int column) {
    return columns.get(column);
  }

  public int width() {
    return columns.size();
  }

  public String names(List<Integer> some) {
    return listed(some.stream().map(columns::get).toList());
  }

  public static String listed(List<String> names) {
    String shown = String.join(", ", names.stream().limit(25).map(Names::quoted).toList());
    return names.size() > 25 ? shown + " and " + (names.size() - 25) + " more" : shown;
  }

  public int[] allRows() {
    int[] all = new int[rows.length];
    for (int row = 0; row < all.length; row++) {
      all[row] = row;
    }
    return all;
  }

  /** What most of a column's cells are; a column is {@code MISSING} only if all of them are. */
  public CellKind kind(int column) {
    CellKind kind = kinds[column];
    if (kind == null) {
      Map<CellKind, Integer> votes = new EnumMap<>(CellKind.class);
      int stride = rows.length / SAMPLE + 1;
      for (int row = 0; row < rows.length; row++) {
        String cell = text(row, column);
        if (!CellKind.isMissing(cell)) {
          votes.merge(CellKind.of(cell), 1, Integer::sum);
          row += stride - 1;
        }
      }
      kind = Layout.majority(votes);
      kinds[column] = kind;
    }
    return kind;
  }

  /** Refuses a row with more cells than the header, as an unquoted decimal comma makes. */
  void checkWidth(int row) {
    int width = sheet.width(rows[row]);
    if (headerWidth > 0 && width > headerWidth) {
      throw error(
          row,
          "the row has "
              + width
              + " cells, but the header has "
              + headerWidth
              + "; if a comma is the decimal mark, quote the numbers or separate with semicolons");
    }
  }

  public String sheetName() {
    return sheet.name();
  }

  Sheet.Style style() {
    return sheet.style();
  }

  public List<String> titles() {
    return titles;
  }

  public Market market() {
    return market;
  }

  public Options options() {
    return options;
  }
}
