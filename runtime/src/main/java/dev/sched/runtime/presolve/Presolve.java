package dev.sched.runtime.presolve;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Makes a program smaller and keeps its layout in time. A back end's own presolve serves one solve
 * of the whole, while windows, slots and nodes solve parts of it thousands of times.
 */
public final class Presolve {
  private static final int ROUNDS = 8;

  /** A pivot must be at least this share of its row's largest coefficient. */
  private static final double STABLE = 1e-3;

  /** How many more terms the rows may have after a substitution than before. */
  private static final int FILL = 4;

  private static final int LONGEST_FORM = 8;
  private static final int LARGEST_BLOCK = 60;
  private static final double FEASIBLE = 1e-9;

  /** Holds the columns' bounds as they stand. */
  private final LinearProgram program;

  private final int[] stages;
  private final IntPredicate whole;
  private final @Nullable Row[] rows;
  private final Substitutions substitutions;

  /** The rows that choose one of several modes stay as they are, for others to recognise. */
  private final List<Row> choices = new ArrayList<>();

  private final BitSet chosen = new BitSet();
  private boolean contradictory;

  private Presolve(LinearProgram given, int[] stages, IntPredicate whole) {
    program = given.copy();
    this.stages = stages;
    this.whole = whole;
    rows = new Row[given.rows()];
    substitutions = new Substitutions(given.columns());
    for (int number = 0; number < rows.length; number++) {
      Row row = given.row(number);
      if (row.size() > 2 && given.isChoice(row)) {
        choices.add(row);
        for (int column : row.columns()) {
          chosen.set(column);
        }
      } else {
        rows[number] = row;
      }
    }
  }

  /**
   * The smaller program; null if the given one seems to have no point, which a solver must judge.
   *
   * @param stages each column's time step, which is negative for a column that has none
   * @param whole the columns that are integer, or may be taken to be
   */
  public static @Nullable Reduction of(LinearProgram program, int[] stages, IntPredicate whole) {
    Presolve presolve = new Presolve(program, stages, whole);
    presolve.run();
    return presolve.contradictory ? null : presolve.reduction();
  }

  private void run() {
    for (int column = 0; column < program.columns(); column++) {
      restrict(column, program.lower(column), program.upper(column));
    }
    solveBlocks();
    for (int round = 0; round < ROUNDS && !contradictory; round++) {
      int before = substitutions.count();
      simplifyRows();
      Redundancy.mergeParallel(rows);
      Redundancy.bySwitches(rows, program);
      eliminate();
      if (substitutions.count() - before <= program.columns() / 200) {
        break;
      }
    }
    simplifyRows();
  }

  private void simplifyRows() {
    for (int pass = 0; pass < 2; pass++) {
      substitutions.shorten();
      for (int number = 0; number < rows.length; number++) {
        Row row = rows[number];
        rows[number] = row == null ? null : simplified(row);
      }
    }
  }

  /** What is left of a row once it has become a bound or a substitution, if it can. */
  private @Nullable Row simplified(Row given) {
    Row row = substitutions.apply(given);
    if (row.size() == 0) {
      contradictory |= row.lower() > FEASIBLE || row.upper() < -FEASIBLE;
      return null;
    }
    row = Redundancy.byBounds(row, program);
    if (row != null && row.size() == 2 && row.isEquation()) {
      int first = row.columns()[0];
      int second = row.columns()[1];
      int column = goesRather(first, second) ? first : second;
      row = canGo(column, row) ? define(column, row) : row;
    }
    if (row != null && row.size() == 1 && Math.abs(row.values()[0]) >= STABLE) {
      Row bound = row.over(row.values()[0]);
      restrict(row.columns()[0], bound.lower(), bound.upper());
      return null;
    }
    return row;
  }

  private void restrict(int column, double from, double to) {
    boolean integer = program.isInteger(column);
    double lower = Math.max(program.lower(column), integer ? Math.ceil(from - 1e-7) + 0.0 : from);
    double upper = Math.min(program.upper(column), integer ? Math.floor(to + 1e-7) : to);
    contradictory |= lower > upper + FEASIBLE;
    double only = lower == program.lower(column) ? lower : upper;
    boolean fixed = Double.isFinite(only) && upper - lower <= 1e-13 * Math.max(1, Math.abs(only));
    program.setBounds(column, fixed ? only : lower, fixed ? only : upper);
    if (fixed && !chosen.get(column)) {
      substitutions.fix(column, only);
    }
  }

  private boolean goesRather(int one, int other) {
    return firmness(one) != firmness(other)
        ? firmness(one) < firmness(other)
        : stages[one] > stages[other];
  }

  private int firmness(int column) {
    return chosen.get(column) ? 3 : program.isInteger(column) ? 2 : whole.test(column) ? 1 : 0;
  }

  /** An integer column can go only where the rest of its equation is whole anyway. */
  private boolean canGo(int column, Row equation) {
    double pivot = equation.coefficient(column);
    boolean integer = program.isInteger(column);
    boolean can = !chosen.get(column) && (!integer || equation.lower() / pivot % 1 == 0);
    for (int term = 0; can && term < equation.size(); term++) {
      double ratio = equation.values()[term] / pivot;
      can =
          STABLE * Math.abs(ratio) <= 1
              && (!integer || (program.isInteger(equation.columns()[term]) && ratio % 1 == 0));
    }
    return can;
  }

  private Row define(int column, Row equation) {
    return substitutions.define(column, equation, program.lower(column), program.upper(column));
  }

  /** Solves equations for columns that stand nowhere else, or whose bounds the equation implies. */
  private void eliminate() {
    int[] counts = new int[program.columns()];
    BitSet handedOn = new BitSet();
    for (Row row : rows) {
      for (int term = 0, stage = row == null ? 0 : stage(row);
          row != null && term < row.size();
          term++) {
        int column = row.columns()[term];
        counts[column]++;
        if (stages[column] < stage) {
          handedOn.set(column);
        }
      }
    }
    for (int number = 0; number < rows.length; number++) {
      Row row = rows[number];
      if (row == null || !row.isEquation() || row.size() < 3 || row.size() > LONGEST_FORM) {
        continue;
      }
      int column = substitutions.apply(row).equals(row) ? pivot(row, counts, handedOn) : -1;
      if (column >= 0) {
        rows[number] = define(column, row);
        for (int other : row.columns()) {
          counts[other] += counts[column] > 1 && other != column ? counts[column] - 2 : 0;
        }
      }
    }
  }

  private int pivot(Row equation, int[] counts, BitSet handedOn) {
    int best = -1;
    for (int column : equation.columns()) {
      int others = counts[column] - 1;
      if (whole.test(column)
          || handedOn.get(column)
          || others * (equation.size() - 2) - equation.size() > FILL
          || (best >= 0 && counts[best] <= counts[column])
          || !canGo(column, equation)) {
        continue;
      }
      Row rest = equation.withCoefficient(column, 0).over(-equation.coefficient(column));
      Row kept =
          rest.withBounds(
              program.lower(column) + rest.lower(), program.upper(column) + rest.lower());
      best = others == 0 || Redundancy.byBounds(kept, program) == null ? column : best;
    }
    return best;
  }

  /**
   * Goes through time, and solves each step's equations where they leave no freedom, as those of a
   * state's collocation do once its input is fixed.
   */
  private void solveBlocks() {
    Map<Integer, List<Integer>> byStage = new TreeMap<>();
    for (int number = 0; number < rows.length; number++) {
      Row row = rows[number];
      if (row != null && row.isEquation() && row.size() <= LARGEST_BLOCK) {
        byStage.computeIfAbsent(stage(row), stage -> new ArrayList<>()).add(number);
      }
    }
    for (List<Integer> numbers : byStage.values()) {
      Map<Integer, Row> block = new LinkedHashMap<>();
      for (int number : numbers) {
        Row row = rows[number];
        rows[number] = row = row == null ? null : simplified(row);
        if (row != null && row.isEquation() && !hasWhole(row)) {
          block.put(number, row);
        }
      }
      if (isDetermined(block) && block.size() <= LARGEST_BLOCK) {
        block.forEach((number, row) -> rows[number] = solvedForLargest(substitutions.apply(row)));
      }
    }
  }

  /** Takes out the equations that have a column to themselves, and tells if the rest are square. */
  private static boolean isDetermined(Map<Integer, Row> block) {
    Map<Integer, Integer> counts = new HashMap<>();
    for (int size = -1; size != block.size(); ) {
      size = block.size();
      counts.clear();
      for (Row row : block.values()) {
        for (int column : row.columns()) {
          counts.put(column, counts.getOrDefault(column, 0) + 1);
        }
      }
      block.values().removeIf(row -> hasOwnColumn(row, counts));
    }
    return block.size() >= counts.size();
  }

  private static boolean hasOwnColumn(Row row, Map<Integer, Integer> counts) {
    for (int column : row.columns()) {
      if (counts.getOrDefault(column, 0) == 1) {
        return true;
      }
    }
    return false;
  }

  private Row solvedForLargest(Row equation) {
    int best = -1;
    double largest = STABLE;
    for (int term = 0; term < equation.size(); term++) {
      if (Math.abs(equation.values()[term]) > largest) {
        largest = Math.abs(equation.values()[term]);
        best = equation.columns()[term];
      }
    }
    return best < 0 ? equation : define(best, equation);
  }

  private boolean hasWhole(Row row) {
    for (int column : row.columns()) {
      if (whole.test(column)) {
        return true;
      }
    }
    return false;
  }

  private int stage(Row row) {
    int last = -1;
    for (int column : row.columns()) {
      last = Math.max(last, stages[column]);
    }
    return last;
  }

  private Reduction reduction() {
    substitutions.shorten();
    List<Row> left = new ArrayList<>(choices);
    for (Row row : rows) {
      if (row != null) {
        left.add(substitutions.apply(row));
      }
    }
    return new Reduction(program, left, substitutions);
  }
}
