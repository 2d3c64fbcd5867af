package dev.sched.data.time;

import dev.sched.data.DataException;
import dev.sched.data.cell.Stamp;
import dev.sched.data.table.Table;
import java.util.Arrays;

/** The times of some rows as their own clock shows them, before a zone is applied. */
final class Readings {
  final Table table;
  final int[] rows;

  /**
   * Seconds since 1970 on the file's clock. A row that stands for no time is {@link Times#UNKNOWN}.
   */
  final long[] local;

  /** Seconds ahead of UTC, where the row says. */
  final int[] offset;

  /** The interval's end on the same clock, where the row says. */
  final long[] localEnd;

  final int[] endOffset;

  /** Whether the row is marked as the second pass through a repeated hour. */
  final boolean[] repeated;

  Readings(Table table, int[] rows) {
    this.table = table;
    this.rows = rows;
    local = new long[rows.length];
    offset = new int[rows.length];
    localEnd = new long[rows.length];
    endOffset = new int[rows.length];
    repeated = new boolean[rows.length];
    Arrays.fill(offset, Stamp.ABSENT);
    Arrays.fill(endOffset, Stamp.ABSENT);
    Arrays.fill(localEnd, Times.UNKNOWN);
  }

  int size() {
    return rows.length;
  }

  DataException error(int index, String message) {
    return table.error(rows[index], message);
  }
}
