package dev.sched.runtime.milp;

import dev.sched.runtime.lp.DualBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Replaces infinite and huge big-Ms by what an LP proves, where that is small enough to trust. */
final class GuardBounds {
  /** Beyond this, a binary within its tolerance of 0 lets a whole unit through. */
  static final double TRUSTED = 1e6;

  private GuardBounds() {}

  /**
   * Takes rows whose big-M is not to be trusted out of the program, and returns their guards so.
   */
  static List<Guard> withoutHugeRows(LinearProgram program, List<Guard> guards) {
    List<Guard> result = new ArrayList<>();
    Set<Integer> huge = new HashSet<>();
    for (Guard guard : guards) {
      if (guard.bigM() >= 0 && isHuge(program.row(guard.bigM()), guard)) {
        huge.add(guard.bigM());
      }
    }
    for (Guard guard : guards) {
      result.add(
          huge.contains(guard.bigM()) ? new Guard(guard.condition(), guard.then(), -1) : guard);
    }
    huge.forEach(row -> program.setRow(row, new Row(new int[0], new double[0], 0, 0)));
    return result;
  }

  /**
   * Adds a big-M row for each open guard whose row an LP bounds where the condition fails.
   *
   * @param cutoff only points of a lower objective need to be kept
   */
  static List<Guard> close(
      LinearProgram program,
      List<Guard> guards,
      double cutoff,
      LpBackend backend,
      Control control) {
    List<Guard> result = new ArrayList<>(guards);
    Map<String, List<Integer>> byCondition = new HashMap<>();
    try (LpSession session = backend.open(program)) {
      session.preferPrimal(true);
      double[] costs = program.costs();
      session.addRow(
          new Row(
              IntStream.range(0, costs.length).toArray(),
              costs,
              Double.NEGATIVE_INFINITY,
              cutoff - program.offset()));
      session.setOffset(0);
      session.setCosts(new double[costs.length]);
      for (int at = 0; at < guards.size(); at++) {
        byCondition
            .computeIfAbsent(key(guards.get(at).condition(), 1), key -> new ArrayList<>())
            .add(at);
      }
      boolean progress = true;
      while (progress && !control.shouldStop()) {
        progress = false;
        for (int at = 0; at < result.size() && !control.shouldStop(); at++) {
          Guard guard = result.get(at);
          if (guard.bigM() >= 0) {
            continue;
          }
          List<Row> otherwise = new ArrayList<>(List.of(guard.negation()));
          byCondition
              .getOrDefault(key(guard.negation(), -1), List.of())
              .forEach(other -> otherwise.add(guards.get(other).then()));
          double largest = largest(session, guard.then(), otherwise, control);
          if (largest - guard.then().upper() <= TRUSTED * size(guard.then())) {
            Row row =
                largest == Double.NEGATIVE_INFINITY
                    ? guard.then()
                    : guard.withLargest(largest + 1e-6 * (1 + Math.abs(largest)));
            session.addRow(row);
            result.set(at, new Guard(guard.condition(), guard.then(), program.addRow(row)));
            progress = true;
          }
        }
      }
    }
    return result;
  }

  /**
   * A guess at the big-M row: it may cut off good points, so it serves only to find a first one.
   */
  static Row guessed(Guard guard) {
    return guard.withLargest(guard.then().upper() + TRUSTED / 10 * size(guard.then()));
  }

  private static double largest(LpSession session, Row row, List<Row> given, Control control) {
    int first = session.program().rows();
    session.addRows(given);
    for (int term = 0; term < row.size(); term++) {
      session.setCost(row.columns()[term], -row.values()[term]);
    }
    LpSolution solution = session.solve(control);
    double largest =
        solution.isOptimal()
            ? -DualBound.tolerant(session.program(), solution.duals())
            : -session.safeBound(solution, control);
    Arrays.stream(row.columns()).forEach(column -> session.setCost(column, 0));
    session.deleteRows(IntStream.range(first, first + given.size()).toArray());
    return largest;
  }

  private static boolean isHuge(Row row, Guard guard) {
    double switches = 0;
    double others = 0;
    for (int term = 0; term < row.size(); term++) {
      double size = Math.abs(row.values()[term]);
      boolean guarded = guard.then().coefficient(row.columns()[term]) != 0;
      switches = guarded ? switches : Math.max(switches, size);
      others = guarded ? Math.max(others, size) : others;
    }
    return switches > TRUSTED * others;
  }

  private static double size(Row row) {
    return Arrays.stream(row.values()).map(Math::abs).max().orElse(1);
  }

  /** Names a one-sided row, turned by the sign so that it has a lower bound. */
  private static String key(Row row, int sign) {
    double[] values = Arrays.stream(row.values()).map(value -> sign * value).toArray();
    return Arrays.toString(row.columns())
        + Arrays.toString(values)
        + ((sign > 0 ? row.lower() : -row.upper()) + 0.0);
  }
}
