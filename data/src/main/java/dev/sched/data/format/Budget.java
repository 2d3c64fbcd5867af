package dev.sched.data.format;

import java.util.Locale;

/** Counts what one file takes against the limits, which are set to fit a heap of 512 MB. */
public final class Budget {
  /** The most bytes of a file, or of what an archive unpacks to. */
  public static final int BYTES = 100_000_000;

  static final int ROWS = 2_000_000;
  static final int CELLS = 20_000_000;
  static final int ROW_LENGTH = 1_000_000;
  static final int COLUMNS = 20_000;
  static final int SHEETS = 2_000;
  static final int TREE_VALUES = 3_000_000;
  static final int TREE_DEPTH = 64;

  private long rows;
  private long cells;
  private long characters;
  private long sheets;
  private long values;

  void row(int width, int length) {
    check(++rows, ROWS, "rows");
    check(width, COLUMNS, "columns");
    cells += width;
    check(cells, CELLS, "cells");
    characters += length;
    check(characters, BYTES, "characters in its cells");
  }

  void sheet() {
    check(++sheets, SHEETS, "tables");
  }

  void value(int depth) {
    check(++values, TREE_VALUES, "values");
    check(depth, TREE_DEPTH, "levels of nesting");
  }

  static void check(long count, long limit, String what) {
    if (count > limit) {
      throw new FormatException(
          String.format(Locale.ROOT, "has more than %,d %s, which is the limit", limit, what));
    }
  }
}
