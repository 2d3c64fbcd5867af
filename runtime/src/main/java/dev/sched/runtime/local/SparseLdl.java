package dev.sched.runtime.local;

import dev.sched.runtime.ordering.MinimumDegree;
import java.util.Arrays;

/**
 * L D L' of a sparse symmetric matrix of fixed pattern, without pivoting. That is stable where a
 * small shift of the diagonal makes the matrix quasi-definite; refinement takes the shift out
 * again.
 */
final class SparseLdl {
  private static final int REFINEMENTS = 4;
  private static final long MAX_ENTRIES = 20_000_000;
  private static final long MAX_OPERATIONS = 1_000_000_000;

  private final int size;
  private final int[] place;
  private final int[] starts;
  private final int[] rows;
  private final int[] slots;
  private final double[] entries;
  private final double[] diagonal;
  private final boolean fits;
  private final int[] parent;
  private final int[] factorStarts;
  private final int[] factorRows;
  private final double[] factor;
  private final double[] inversePivots;
  private final int[] filled;
  private final int[] visited;
  private final int[] stack;
  private final double[] work;
  private final double[] target;
  private final double[] solution;
  private final double[] trial;

  /** Takes the places of the entries off the diagonal, in either triangle; they may repeat. */
  SparseLdl(int size, int[] firsts, int[] seconds) {
    this.size = size;
    place = new int[size];
    int[] order = MinimumDegree.ofNeighbours(adjacency(size, firsts, seconds));
    for (int at = 0; at < size; at++) {
      place[order[at]] = at;
    }
    starts = new int[size + 1];
    for (int entry = 0; entry < firsts.length; entry++) {
      starts[Math.max(place[firsts[entry]], place[seconds[entry]]) + 1]++;
    }
    accumulate(starts);
    filled = Arrays.copyOf(starts, size);
    rows = new int[firsts.length];
    slots = new int[firsts.length];
    for (int entry = 0; entry < firsts.length; entry++) {
      slots[entry] = filled[Math.max(place[firsts[entry]], place[seconds[entry]])]++;
      rows[slots[entry]] = Math.min(place[firsts[entry]], place[seconds[entry]]);
    }
    entries = new double[firsts.length];
    diagonal = new double[size];
    parent = new int[size];
    visited = new int[size];
    factorStarts = new int[size + 1];
    fits = analyse();
    factorRows = new int[fits ? factorStarts[size] : 0];
    factor = new double[factorRows.length];
    inversePivots = new double[size];
    stack = new int[size];
    work = new double[size];
    target = new double[size];
    solution = new double[size];
    trial = new double[size];
  }

  /** Whether the factor is small enough to be computed. */
  boolean fits() {
    return fits;
  }

  void setEntry(int entry, double value) {
    entries[slots[entry]] = value;
  }

  /** Factorises with this diagonal plus the shifts; returns the count of negative pivots, or -1. */
  int factorise(double[] newDiagonal, double[] shifts) {
    for (int at = 0; at < size; at++) {
      diagonal[place[at]] = newDiagonal[at];
      inversePivots[place[at]] = newDiagonal[at] + shifts[at];
    }
    Arrays.fill(work, 0);
    int negative = 0;
    for (int column = 0; column < size; column++) {
      double pivot = eliminate(column);
      if (pivot == 0 || !Double.isFinite(pivot)) {
        return -1;
      }
      inversePivots[column] = 1 / pivot;
      negative += pivot < 0 ? 1 : 0;
    }
    return negative;
  }

  /** Replaces the right-hand side by the solution. */
  void solve(double[] vector) {
    double scale = 0;
    for (int at = 0; at < size; at++) {
      target[place[at]] = vector[at];
      scale = Math.max(scale, Math.abs(vector[at]));
    }
    System.arraycopy(target, 0, solution, 0, size);
    substitute(solution);
    double error = residual(solution);
    for (int round = 0; round < REFINEMENTS && error > Math.min(1e-11, 1e-9 * scale); round++) {
      substitute(work);
      for (int at = 0; at < size; at++) {
        trial[at] = solution[at] + work[at];
      }
      double refined = residual(trial);
      if (refined < error) {
        System.arraycopy(trial, 0, solution, 0, size);
      }
      if (!(refined < 0.5 * error)) {
        break;
      }
      error = refined;
    }
    for (int at = 0; at < size; at++) {
      vector[at] = solution[place[at]];
    }
  }

  /** Computes one row of L by a sparse triangular solve, and returns its pivot. */
  private double eliminate(int column) {
    int top = size;
    visited[column] = column;
    filled[column] = factorStarts[column];
    for (int entry = starts[column]; entry < starts[column + 1]; entry++) {
      work[rows[entry]] += entries[entry];
      int length = 0;
      for (int row = rows[entry]; visited[row] != column; row = parent[row]) {
        visited[row] = column;
        stack[length++] = row;
      }
      while (length > 0) {
        stack[--top] = stack[--length];
      }
    }
    double pivot = inversePivots[column];
    for (; top < size; top++) {
      int row = stack[top];
      double value = work[row];
      work[row] = 0;
      int end = filled[row]++;
      for (int entry = factorStarts[row]; entry < end; entry++) {
        work[factorRows[entry]] -= factor[entry] * value;
      }
      factorRows[end] = column;
      factor[end] = value * inversePivots[row];
      pivot -= factor[end] * value;
    }
    return pivot;
  }

  private void substitute(double[] x) {
    for (int column = 0; column < size; column++) {
      double value = x[column];
      for (int entry = factorStarts[column]; entry < factorStarts[column + 1]; entry++) {
        x[factorRows[entry]] -= factor[entry] * value;
      }
    }
    for (int column = size - 1; column >= 0; column--) {
      double value = x[column] * inversePivots[column];
      for (int entry = factorStarts[column]; entry < factorStarts[column + 1]; entry++) {
        value -= factor[entry] * x[factorRows[entry]];
      }
      x[column] = value;
    }
  }

  /** Leaves target - A x in work, and returns its size; a stiff row counts by its step. */
  private double residual(double[] x) {
    for (int column = 0; column < size; column++) {
      double rest = target[column] - diagonal[column] * x[column];
      for (int entry = starts[column]; entry < starts[column + 1]; entry++) {
        rest -= entries[entry] * x[rows[entry]];
        work[rows[entry]] -= entries[entry] * x[column];
      }
      work[column] = rest;
    }
    double largest = 0;
    for (int at = 0; at < size; at++) {
      largest = Math.max(largest, Math.abs(work[at]) / (1 + Math.abs(diagonal[at] * x[at])));
    }
    return largest;
  }

  /**
   * Builds the elimination tree and counts the entries of L; returns whether they are few enough.
   */
  private boolean analyse() {
    long total = 0;
    long operations = 0;
    for (int column = 0; column < size && total <= MAX_ENTRIES; column++) {
      parent[column] = -1;
      visited[column] = column;
      for (int entry = starts[column]; entry < starts[column + 1]; entry++) {
        for (int row = rows[entry]; visited[row] != column; row = parent[row]) {
          parent[row] = parent[row] < 0 ? column : parent[row];
          visited[row] = column;
          operations += factorStarts[row + 1]++;
          total++;
        }
      }
    }
    accumulate(factorStarts);
    return total <= MAX_ENTRIES && operations <= MAX_OPERATIONS;
  }

  private static void accumulate(int[] counts) {
    for (int at = 1; at < counts.length; at++) {
      counts[at] += counts[at - 1];
    }
  }

  private static int[][] adjacency(int size, int[] firsts, int[] seconds) {
    int[] counts = new int[size];
    for (int entry = 0; entry < firsts.length; entry++) {
      counts[firsts[entry]]++;
      counts[seconds[entry]]++;
    }
    int[][] lists = new int[size][];
    for (int vertex = 0; vertex < size; vertex++) {
      lists[vertex] = new int[counts[vertex]];
    }
    for (int entry = 0; entry < firsts.length; entry++) {
      lists[firsts[entry]][--counts[firsts[entry]]] = seconds[entry];
      lists[seconds[entry]][--counts[seconds[entry]]] = firsts[entry];
    }
    for (int vertex = 0; vertex < size; vertex++) {
      int kept = 0;
      for (int other : lists[vertex]) {
        if (counts[other] != vertex + 1) {
          counts[other] = vertex + 1;
          lists[vertex][kept++] = other;
        }
      }
      if (kept < lists[vertex].length) {
        lists[vertex] = Arrays.copyOf(lists[vertex], kept);
      }
    }
    return lists;
  }
}
