package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.Row;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A choice of one option in every period, some of whose options confine a state, as the bands of a
 * reactor's products do.
 *
 * @param columns for each period, the binary column of each option
 */
record Modes(int[][] columns) {
  private static final int MOST_OPTIONS = 12;

  /** The first such choice in the program, if it has one. */
  static Optional<Modes> find(Staged staged) {
    for (int rank = 0; ; rank++) {
      int[][] columns = new int[staged.periods()][];
      for (int period = 0; period < columns.length; period++) {
        List<Row> choices = choices(staged, period);
        if (choices.size() <= rank
            || (period > 0 && choices.get(rank).size() != columns[0].length)) {
          return Optional.empty();
        }
        columns[period] = choices.get(rank).columns();
      }
      if (Arrays.stream(columns[columns.length / 2])
              .filter(column -> meetsState(staged, column))
              .count()
          >= 2) {
        return Optional.of(new Modes(columns));
      }
    }
  }

  IntStream all() {
    return Arrays.stream(columns).flatMapToInt(Arrays::stream);
  }

  int options() {
    return columns[0].length;
  }

  private static List<Row> choices(Staged staged, int period) {
    return Arrays.stream(staged.rows(period, period + 1))
        .mapToObj(staged.program::row)
        .filter(row -> row.size() > 1 && row.size() <= MOST_OPTIONS && staged.program.isChoice(row))
        .filter(
            row ->
                Arrays.stream(row.columns())
                    .allMatch(column -> staged.columnPeriod(column) == period))
        .toList();
  }

  /** Whether the column shares a row with a continuous column that is carried between periods. */
  private static boolean meetsState(Staged staged, int column) {
    return Arrays.stream(staged.rowsOf(new int[] {column}))
        .filter(row -> staged.rowPeriod(row) != Staged.TIMELESS)
        .mapToObj(staged.program::row)
        .filter(row -> Arrays.stream(row.values()).anyMatch(value -> Math.abs(value) != 1))
        .flatMapToInt(row -> Arrays.stream(row.columns()))
        .filter(other -> !staged.program.isInteger(other))
        .anyMatch(
            other ->
                Arrays.stream(staged.rowsOf(new int[] {other}))
                    .anyMatch(row -> staged.rowPeriod(row) > staged.columnPeriod(other)));
  }
}
