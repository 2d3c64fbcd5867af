package dev.sched.runtime.recursion;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.lp.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the rows allow the discrete columns of one period. A state holds, for each row that is open
 * between two periods, the sum of its discrete terms so far. Periods that look alike share their
 * rules, and so the moves that have been found.
 */
final class Rules {
  /** The sum of a row that holds whatever follows; the past is then forgotten. */
  private static final double SETTLED = Double.POSITIVE_INFINITY;

  private static final int MOST_TRIALS = 100_000;

  /**
   * One row in one period.
   *
   * @param before its place in the state before, or -1 if it opens here
   * @param terms over the period's discrete columns, bounded by the sums that can still be
   *     completed
   * @param safeFrom the least sum for which the row holds whatever follows
   * @param safeTo the largest such sum
   */
  record Line(int before, Fate fate, Row terms, double safeFrom, double safeTo) {}

  /** What becomes of a row's sum at the end of the period. */
  enum Fate {
    /** It goes into the next state. */
    OPEN,
    /** It goes to the continuous part of the period. */
    MIXED,
    CLOSED
  }

  /** The values of the discrete columns, and the sums that they leave in the mixed rows. */
  record Action(double[] values, int effect) {}

  /** An action, by its number, and the state that it leads to. */
  record Move(int action, Tuple next) {}

  final List<Action> actions = new ArrayList<>();
  final List<double[]> effects = new ArrayList<>();

  private final Map<Tuple, Integer> actionNumbers = new HashMap<>();
  private final Map<Tuple, Integer> effectNumbers = new HashMap<>();
  private final Map<Tuple, List<Move>> known = new HashMap<>();
  private final List<Line> lines;
  private final double[] lowers;
  private final double[] uppers;
  private final SparseMatrix byColumn;

  /** For each entry of the matrix, the least and the most that its row's later terms add. */
  private final double[] leastAfter;

  private final double[] mostAfter;
  private int trials;

  Rules(List<Line> lines, double[] lowers, double[] uppers) {
    this.lines = lines;
    this.lowers = lowers;
    this.uppers = uppers;
    LinearProgram local = new LinearProgram();
    for (int column = 0; column < lowers.length; column++) {
      local.addColumn(0, lowers[column], uppers[column]);
    }
    for (Line line : lines) {
      local.addRow(line.terms());
    }
    byColumn = SparseMatrix.byColumn(local);
    leastAfter = new double[byColumn.values().length];
    mostAfter = new double[leastAfter.length];
    double[] least = new double[lines.size()];
    double[] most = new double[lines.size()];
    for (int column = lowers.length - 1; column >= 0; column--) {
      for (int at = byColumn.starts()[column]; at < byColumn.starts()[column + 1]; at++) {
        int line = byColumn.indices()[at];
        double value = byColumn.values()[at];
        leastAfter[at] = least[line];
        mostAfter[at] = most[line];
        least[line] += value * (value > 0 ? lowers[column] : uppers[column]);
        most[line] += value * (value > 0 ? uppers[column] : lowers[column]);
      }
    }
  }

  /** The moves from a state; null if there are too many to list. */
  @Nullable List<Move> moves(Tuple state) {
    List<Move> moves = known.get(state);
    if (moves == null) {
      double[] sums = new double[lines.size()];
      for (int line = 0; line < sums.length; line++) {
        int before = lines.get(line).before();
        sums[line] = before < 0 ? 0 : state.numbers[before];
      }
      moves = new ArrayList<>();
      int limit = trials + MOST_TRIALS;
      extend(0, new double[lowers.length], sums, moves, limit);
      if (trials >= limit) {
        return null;
      }
      known.put(state, moves);
    }
    return moves;
  }

  /** How many values have been tried so far, as a measure of work. */
  int trials() {
    return trials;
  }

  private void extend(int column, double[] values, double[] sums, List<Move> moves, int limit) {
    if (column == values.length) {
      moves.add(move(values, sums));
      return;
    }
    for (double value = lowers[column]; value <= uppers[column] && trials < limit; value++) {
      trials++;
      if (fits(column, value, sums)) {
        double[] next = value == 0 ? sums : sums.clone();
        for (int at = byColumn.starts()[column]; at < byColumn.starts()[column + 1]; at++) {
          next[byColumn.indices()[at]] += value * byColumn.values()[at];
        }
        values[column] = value;
        extend(column + 1, values, next, moves, limit);
      }
    }
  }

  private boolean fits(int column, double value, double[] sums) {
    for (int at = byColumn.starts()[column]; at < byColumn.starts()[column + 1]; at++) {
      int line = byColumn.indices()[at];
      double sum = sums[line] + value * byColumn.values()[at];
      Row terms = lines.get(line).terms();
      if (sum != SETTLED
          && (sum + leastAfter[at] > terms.upper() || sum + mostAfter[at] < terms.lower())) {
        return false;
      }
    }
    return true;
  }

  private Move move(double[] values, double[] sums) {
    double[] next = new double[sums.length];
    double[] effect = new double[sums.length];
    int open = 0;
    int mixed = 0;
    for (int at = 0; at < sums.length; at++) {
      Line line = lines.get(at);
      if (line.fate() == Fate.OPEN) {
        boolean safe = sums[at] >= line.safeFrom() && sums[at] <= line.safeTo();
        next[open++] = safe ? SETTLED : sums[at] + 0.0;
      } else if (line.fate() == Fate.MIXED) {
        effect[mixed++] = sums[at] + 0.0;
      }
    }
    Tuple left = new Tuple(Arrays.copyOf(effect, mixed));
    if (effectNumbers.putIfAbsent(left, effects.size()) == null) {
      effects.add(left.numbers);
    }
    int number = effectNumbers.getOrDefault(left, -1);
    double[] numbers = Arrays.copyOf(values, values.length + 1);
    numbers[values.length] = number;
    Tuple action = new Tuple(numbers);
    if (actionNumbers.putIfAbsent(action, actions.size()) == null) {
      actions.add(new Action(values.clone(), number));
    }
    return new Move(actionNumbers.getOrDefault(action, -1), new Tuple(Arrays.copyOf(next, open)));
  }
}
