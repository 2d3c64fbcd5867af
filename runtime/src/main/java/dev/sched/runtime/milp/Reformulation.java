package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.Row;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A problem as a mixed-integer linear program with the same optimum. The first columns are the
 * problem's variables, in order. The program is exact only together with those {@link #guards} that
 * have no big-M row; without them it is a relaxation.
 */
public final class Reformulation {
  private final LinearProgram program;
  private final List<Source> columnSources = new ArrayList<>();
  private final List<Source> rowSources;
  private final List<Guard> guards;
  private final boolean contradictory;
  private final BitSet whole = new BitSet();

  private Reformulation(Problem problem, boolean faithful) {
    Draft draft = new Draft(new Choices(problem), faithful);
    Affine objective = new Flattening(problem, draft).run();
    contradictory = new Tightening(draft).run();
    new Encoding(draft, objective).run();
    program = draft.program;
    program.setOffset(objective.constant());
    for (int term = 0; term < objective.size(); term++) {
      program.setCost(objective.node(term), objective.coefficient(term));
    }
    rowSources = draft.rowSources;
    int[] numbers = dropUnusedColumns(draft, problem.variables().size());
    guards =
        draft.guards.stream()
            .map(
                each ->
                    new Guard(
                        each.condition().renumbered(numbers),
                        each.then().renumbered(numbers),
                        each.bigM()))
            .toList();
  }

  /**
   * The tightest form, for solving: constraints may be merged, turned into bounds or dropped.
   *
   * @throws IllegalArgumentException if {@link Linearity} finds a nonlinear node
   */
  public static Reformulation of(Problem problem) {
    return new Reformulation(problem, false);
  }

  /**
   * A form for export and for prices: each plain constraint is one row with its own scale and sign,
   * a guarded one has rows of its own, and derived bounds never bind.
   */
  public static Reformulation faithful(Problem problem) {
    return new Reformulation(problem, true);
  }

  /** Whether derived bounds crossed, which all but proves that there is no feasible point. */
  boolean looksInfeasible() {
    return contradictory;
  }

  public LinearProgram program() {
    return program;
  }

  public Source columnSource(int column) {
    return columnSources.get(column);
  }

  /** A row's source; for a merged row, the first of its constraints. */
  public Source rowSource(int row) {
    return rowSources.get(row);
  }

  public List<Guard> guards() {
    return guards;
  }

  /** Whether the column is integer, or whole wherever the integer columns are. */
  public boolean isWhole(int column) {
    return whole.get(column);
  }

  /** Each column's time step, or {@link Problem#NO_STAGE}. */
  public int[] stages() {
    int[] stages = new int[columnSources.size()];
    for (int column = 0; column < stages.length; column++) {
      stages[column] = columnSources.get(column).stage();
    }
    return stages;
  }

  private int[] dropUnusedColumns(Draft draft, int variables) {
    BitSet used = new BitSet();
    used.set(0, variables);
    for (int row = 0; row < program.rows(); row++) {
      mark(program.row(row), used);
    }
    for (Guard guard : draft.guards) {
      mark(guard.condition(), used);
      mark(guard.then(), used);
    }
    int[] numbers = new int[program.columns()];
    for (int column = 0; column < numbers.length; column++) {
      numbers[column] = used.get(column) || program.cost(column) != 0 ? columnSources.size() : -1;
      if (numbers[column] >= 0) {
        whole.set(numbers[column], draft.whole.get(column));
        columnSources.add(draft.columnSources.get(column));
      }
    }
    if (columnSources.size() < numbers.length) {
      program.deleteColumns(
          IntStream.range(0, numbers.length).filter(column -> numbers[column] < 0).toArray());
    }
    return numbers;
  }

  private static void mark(Row row, BitSet used) {
    for (int column : row.columns()) {
      used.set(column);
    }
  }
}
