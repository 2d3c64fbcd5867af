package dev.sched.runtime.recursion;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.lp.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the {@link Rules} of one period after another from the rows of a program. */
final class RuleReader {
  private static final double NONE = Double.POSITIVE_INFINITY;

  /** The numbers that describe a line before its terms. */
  private static final int HEAD = 7;

  private static final Rules.Fate[] FATES = Rules.Fate.values();

  private final Periods periods;
  private final LinearProgram program;
  private final SparseMatrix byColumn;
  private final int[][] columns;
  private final int[][] opening;
  private final Map<Tuple, Rules> known = new HashMap<>();

  /** For each row, the range of its discrete terms in the periods read, and in all of them. */
  private final double[] pastLeast;

  private final double[] pastMost;
  private final double[] least;
  private final double[] most;
  private final int[] lineOf;
  private int[] open = {};

  RuleReader(Periods periods) {
    this.periods = periods;
    program = periods.program;
    byColumn = SparseMatrix.byColumn(program);
    columns = periods.columns(true);
    pastLeast = new double[program.rows()];
    pastMost = new double[program.rows()];
    least = new double[program.rows()];
    most = new double[program.rows()];
    lineOf = new int[program.rows()];
    int[] firsts = new int[program.rows()];
    for (int row = 0; row < firsts.length; row++) {
      firsts[row] = periods.ofRow(row);
    }
    for (int period = 0; period < columns.length; period++) {
      for (int column : columns[period]) {
        accumulate(column, least, most);
        for (int at = byColumn.starts()[column]; at < byColumn.starts()[column + 1]; at++) {
          firsts[byColumn.indices()[at]] = Math.min(firsts[byColumn.indices()[at]], period);
        }
      }
    }
    opening = periods.grouped(firsts);
  }

  /** The discrete columns of a period, in the order of an action's values. */
  int[] columns(int period) {
    return columns[period];
  }

  /** The rules of the next period. Its mixed rows come in ascending order. */
  Rules read(int period) {
    int[] rows = Arrays.copyOf(open, open.length + opening[period].length);
    System.arraycopy(opening[period], 0, rows, open.length, opening[period].length);
    Arrays.sort(rows);
    int size = HEAD * rows.length;
    for (int column : columns[period]) {
      accumulate(column, pastLeast, pastMost);
      size += 3 + 2 * (byColumn.starts()[column + 1] - byColumn.starts()[column]);
    }
    double[] look = new double[size];
    int[] staying = new int[rows.length];
    int kept = 0;
    for (int line = 0, before = 0; line < rows.length; line++) {
      int row = rows[line];
      lineOf[row] = line;
      look[HEAD * line] = before < open.length && open[before] == row ? before++ : -1;
      describe(row, period, look, HEAD * line);
      look[HEAD * line + HEAD - 1] = rows.length;
      staying[kept] = row;
      kept += periods.ofRow(row) > period ? 1 : 0;
    }
    open = Arrays.copyOf(staying, kept);
    int next = HEAD * rows.length;
    for (int column : columns[period]) {
      look[next++] = lower(column);
      look[next++] = upper(column);
      look[next++] = byColumn.starts()[column + 1] - byColumn.starts()[column];
      for (int at = byColumn.starts()[column]; at < byColumn.starts()[column + 1]; at++) {
        look[next++] = lineOf[byColumn.indices()[at]];
        look[next++] = byColumn.values()[at];
      }
    }
    Tuple key = new Tuple(look);
    Rules rules = known.get(key);
    if (rules == null) {
      rules = rules(period, rows, look);
      known.put(key, rules);
    }
    return rules;
  }

  /** A limit that no sum can reach is written as none, so that more periods look alike. */
  private void describe(int number, int period, double[] look, int at) {
    look[at + 1] = periods.ofRow(number) > period ? 0 : periods.isMixed(number) ? 1 : 2;
    Row row = program.row(number);
    double reach = Polyline.reach(Math.max(most[number], -least[number]));
    double toComeLeast = least[number] - pastLeast[number];
    double toComeMost = most[number] - pastMost[number];
    double from = row.lower() - toComeMost - reach;
    double to = row.upper() - toComeLeast + reach;
    double safeFrom = row.lower() - toComeLeast;
    double safeTo = row.upper() - toComeMost;
    boolean free = periods.isMixed(number);
    boolean unsafe = free || safeFrom > pastMost[number] || safeTo < pastLeast[number];
    look[at + 2] = free || from <= pastLeast[number] ? -NONE : from;
    look[at + 3] = free || to >= pastMost[number] ? NONE : to;
    look[at + 4] = unsafe ? NONE : safeFrom <= pastLeast[number] ? -NONE : safeFrom;
    look[at + 5] = unsafe || safeTo >= pastMost[number] ? NONE : safeTo;
  }

  private Rules rules(int period, int[] rows, double[] look) {
    int[] own = columns[period];
    double[] lowers = new double[own.length];
    double[] uppers = new double[own.length];
    int[] sizes = new int[rows.length];
    int[][] ranks = new int[rows.length][own.length];
    double[][] values = new double[rows.length][own.length];
    for (int rank = 0; rank < own.length; rank++) {
      lowers[rank] = lower(own[rank]);
      uppers[rank] = upper(own[rank]);
      for (int at = byColumn.starts()[own[rank]]; at < byColumn.starts()[own[rank] + 1]; at++) {
        int line = lineOf[byColumn.indices()[at]];
        ranks[line][sizes[line]] = rank;
        values[line][sizes[line]++] = byColumn.values()[at];
      }
    }
    List<Rules.Line> lines = new ArrayList<>();
    for (int line = 0; line < rows.length; line++) {
      int at = HEAD * line;
      Row terms =
          new Row(
              Arrays.copyOf(ranks[line], sizes[line]),
              Arrays.copyOf(values[line], sizes[line]),
              look[at + 2],
              look[at + 3]);
      lines.add(
          new Rules.Line(
              (int) look[at], FATES[(int) look[at + 1]], terms, look[at + 4], look[at + 5]));
    }
    return new Rules(lines, lowers, uppers);
  }

  private void accumulate(int column, double[] lows, double[] highs) {
    double lower = lower(column);
    double upper = upper(column);
    for (int at = byColumn.starts()[column]; at < byColumn.starts()[column + 1]; at++) {
      double value = byColumn.values()[at];
      lows[byColumn.indices()[at]] += value * (value > 0 ? lower : upper);
      highs[byColumn.indices()[at]] += value * (value > 0 ? upper : lower);
    }
  }

  private double lower(int column) {
    double lower = program.lower(column);
    return lower == program.upper(column) ? lower : Math.ceil(lower - Polyline.REACH) + 0.0;
  }

  private double upper(int column) {
    double upper = program.upper(column);
    return upper == program.lower(column) ? upper : Math.floor(upper + Polyline.REACH);
  }
}
