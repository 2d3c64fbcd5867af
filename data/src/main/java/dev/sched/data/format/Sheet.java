package dev.sched.data.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The non-empty rows of a file as trimmed text cells, before anything is known of a header. */
public final class Sheet {
  /** Where cells came from, which bears on how their numbers and places are read. */
  public enum Style {
    /** Text with semicolons, as written where the comma is the decimal mark. */
    SEMICOLONS,
    /** Any other text. */
    TEXT,
    /** A workbook, whose numbers arrive with a decimal point. */
    WORKBOOK,
    /** JSON or XML: a decimal point, and entries in place of rows. */
    TREE
  }

  private static final int CHUNK = 1024;

  /** Rows share one string, since a string per cell would take ten times the file's size. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Chunk(String text, int[] cellStarts, int[] firstCells, int[] lines) {}

  private final String name;
  private final Style style;
  private final Chunk[] chunks;
  private final int size;

  private Sheet(String name, Style style, Chunk[] chunks, int size) {
    this.name = name;
    this.style = style;
    this.chunks = chunks;
    this.size = size;
  }

  /** Its name in a workbook, an archive or a tree; empty for a plain file. */
  public String name() {
    return name;
  }

  public Style style() {
    return style;
  }

  public int size() {
    return size;
  }

  /** The number of a row's cells, up to the last that is not empty. */
  public int width(int row) {
    int[] firstCells = chunks[row / CHUNK].firstCells;
    return firstCells[row % CHUNK + 1] - firstCells[row % CHUNK];
  }

  /** A cell, which is empty beyond the row's end. */
  public String cell(int row, int column) {
    Chunk chunk = chunks[row / CHUNK];
    int at = chunk.firstCells[row % CHUNK] + column;
    return at >= chunk.firstCells[row % CHUNK + 1]
        ? ""
        : chunk.text.substring(chunk.cellStarts[at], chunk.cellStarts[at + 1]);
  }

  /** The first character of a row's first cell that is not empty. */
  public char initial(int row) {
    Chunk chunk = chunks[row / CHUNK];
    return chunk.text.charAt(chunk.cellStarts[chunk.firstCells[row % CHUNK]]);
  }

  public List<String> row(int row) {
    List<String> cells = new ArrayList<>();
    for (int column = 0; column < width(row); column++) {
      cells.add(cell(row, column));
    }
    return cells;
  }

  /** The row's number in the file, counted from 1. */
  public int line(int row) {
    return chunks[row / CHUNK].lines[row % CHUNK];
  }

  /** Collects rows, and leaves out the empty ones. */
  public static final class Builder {
    private final String name;
    private final Style style;
    private final Budget budget;
    private final List<Chunk> chunks = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();
    private final int[] firstCells = new int[CHUNK + 1];
    private final int[] lines = new int[CHUNK];
    private int[] cellStarts = new int[64];
    private int cells;
    private int size;

    public Builder(String name, Style style, Budget budget) {
      budget.sheet();
      this.name = name;
      this.style = style;
      this.budget = budget;
    }

    public void add(int line, List<String> row) {
      if (cells + row.size() >= cellStarts.length) {
        cellStarts = Arrays.copyOf(cellStarts, 2 * (cells + row.size()));
      }
      int before = text.length();
      int used = 0;
      for (int i = 0; i < row.size(); i++) {
        String cell = trim(row.get(i));
        text.append(cell);
        cellStarts[cells + i + 1] = text.length();
        used = cell.isEmpty() ? used : i + 1;
      }
      budget.row(row.size(), text.length() - before);
      if (used > 0) {
        cells += used;
        lines[size % CHUNK] = line;
        firstCells[size % CHUNK + 1] = cells;
        if (++size % CHUNK == 0) {
          flush();
        }
      }
    }

    public Sheet build() {
      flush();
      return new Sheet(name, style, chunks.toArray(new Chunk[0]), size);
    }

    private void flush() {
      chunks.add(
          new Chunk(
              text.toString(),
              Arrays.copyOf(cellStarts, cells + 1),
              firstCells.clone(),
              lines.clone()));
      text.setLength(0);
      cells = 0;
    }

    private static String trim(String cell) {
      if (cell.isEmpty() || (isPlain(cell.charAt(0)) && isPlain(cell.charAt(cell.length() - 1)))) {
        return cell;
      }
      int from = 0;
      int to = cell.length();
      while (from < to && isBlank(cell.charAt(from))) {
        from++;
      }
      while (from < to && isBlank(cell.charAt(to - 1))) {
        to--;
      }
      // Spreadsheets keep a cell as text when it is written ="..." or '...
      if (to - from >= 3 && cell.startsWith("=\"", from) && cell.charAt(to - 1) == '"') {
        return cell.substring(from + 2, to - 1);
      }
      if (to - from >= 2 && cell.charAt(from) == '\'') {
        return cell.substring(from + 1, cell.charAt(to - 1) == '\'' ? to - 1 : to);
      }
      return cell.substring(from, to);
    }

    /** A digit or a sign, as most cells begin and end with. */
    private static boolean isPlain(char c) {
      return c >= '+' && c <= '9';
    }

    private static boolean isBlank(char c) {
      return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B));
    }
  }
}
