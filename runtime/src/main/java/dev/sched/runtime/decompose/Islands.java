package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.lp.SparseMatrix;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Solves the small parts of a program that share no row with the rest, each on its own: a search
 * over several would multiply their trees. The steps of a plant without a store are such parts.
 */
public final class Islands {
  private static final int MOST_INTEGERS = 60;
  private static final int MOST_ROWS = 600;
  private static final int MOST_NODES = 2000;

  /** The islands are solved in batches, so that the work can end early where they prove hard. */
  private static final int FIRST_BATCH = 4;

  private record Island(int[] columns, int[] rows) {}

  private Islands() {}

  /**
   * The program with each solved island fixed at its optimum; null if there is none. Its objective
   * counts an island at its proven bound, so that its bounds hold for the given program.
   *
   * @param tolerance by how much all islands together may miss their optima
   */
  public static @Nullable LinearProgram settle(
      LinearProgram program, double tolerance, LpBackend backend, int threads, Control control) {
    List<Island> islands = find(program);
    if (islands.isEmpty()) {
      return null;
    }
    MilpRequest request =
        MilpRequest.ofGap(0).withAbsoluteGap(tolerance / islands.size()).withNodeLimit(MOST_NODES);
    Workers workers = new Workers(threads);
    LinearProgram settled = program.copy();
    IntStream.Builder spentRows = IntStream.builder();
    int solved = 0;
    int tried = 0;
    while (tried < islands.size() && 2 * solved >= tried && !control.shouldStop()) {
      List<Island> batch =
          islands.subList(tried, Math.min(islands.size(), 2 * tried + FIRST_BATCH));
      List<MilpSolution> solutions =
          workers.map(batch.size(), at -> solve(program, batch.get(at), request, backend, control));
      for (int at = 0; at < batch.size(); at++) {
        if (fix(batch.get(at), solutions.get(at), settled)) {
          Arrays.stream(batch.get(at).rows()).forEach(spentRows);
          solved++;
        }
      }
      tried += batch.size();
    }
    settled.deleteRows(spentRows.build().sorted().toArray());
    return solved == 0 ? null : settled;
  }

  private static MilpSolution solve(
      LinearProgram whole, Island island, MilpRequest request, LpBackend backend, Control control) {
    if (control.shouldStop()) {
      return MilpSolution.unknown(Double.NEGATIVE_INFINITY, 0);
    }
    Piece piece = Piece.cut(whole, island.rows(), island.columns(), new double[0]);
    LinearProgram program = piece.costing(whole::cost).program();
    return new BranchAndBound(backend, program, request, control).solve();
  }

  private static boolean fix(Island island, MilpSolution solution, LinearProgram program) {
    double[] point = solution.point();
    if (solution.status() != Status.OPTIMAL || point == null) {
      return false;
    }
    double offset = program.offset() + solution.bound();
    for (int at = 0; at < point.length; at++) {
      int column = island.columns()[at];
      double value = program.isInteger(column) ? Math.rint(point[at]) : point[at];
      program.setBounds(column, value, value);
      program.setCost(column, 0);
    }
    program.setOffset(offset);
    return true;
  }

  /** The small islands that have a row and an integer, unless one holds all the integers. */
  private static List<Island> find(LinearProgram program) {
    SparseMatrix byColumn = SparseMatrix.byColumn(program);
    BitSet reachedColumns = new BitSet();
    BitSet reachedRows = new BitSet();
    int[] columns = new int[program.columns()];
    int[] rows = new int[program.rows()];
    int[] integers = program.integerColumns();
    List<Island> islands = new ArrayList<>();
    for (int seed : integers) {
      if (reachedColumns.get(seed)) {
        continue;
      }
      reachedColumns.set(seed);
      columns[0] = seed;
      int columnCount = 1;
      int rowCount = 0;
      int integerCount = 0;
      for (int next = 0; next < columnCount; next++) {
        int column = columns[next];
        integerCount += program.isInteger(column) ? 1 : 0;
        for (int at = byColumn.starts()[column]; at < byColumn.starts()[column + 1]; at++) {
          int row = byColumn.indices()[at];
          if (!reachedRows.get(row)) {
            reachedRows.set(row);
            rows[rowCount++] = row;
            columnCount = reach(program.row(row).columns(), reachedColumns, columns, columnCount);
          }
        }
      }
      boolean small = integerCount <= MOST_INTEGERS && rowCount <= MOST_ROWS;
      if (small && rowCount > 0 && integerCount < integers.length) {
        islands.add(new Island(sorted(columns, columnCount), sorted(rows, rowCount)));
      }
    }
    return islands;
  }

  /** Appends the columns that are new to the queue, and returns its length. */
  private static int reach(int[] columns, BitSet reached, int[] queue, int length) {
    int end = length;
    for (int column : columns) {
      if (!reached.get(column)) {
        reached.set(column);
        queue[end++] = column;
      }
    }
    return end;
  }

  private static int[] sorted(int[] numbers, int count) {
    int[] sorted = Arrays.copyOf(numbers, count);
    Arrays.sort(sorted);
    return sorted;
  }
}
