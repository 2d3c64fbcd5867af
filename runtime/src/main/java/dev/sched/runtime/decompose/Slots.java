package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.DualBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Status;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Lagrangian relaxation over time slots (Kelley et al., 2018). A slot holds the rows of its
 * periods, and its own copy of each earlier column that they need. The conditions that copies equal
 * their originals are priced instead of kept, and so are the budget rows. Whatever the prices, the
 * slots' optima add up to a bound.
 */
final class Slots {
  private static final double AGREED = 1e-6;

  /** The periods from one up to another, and what is known of their subproblem. */
  private static final class Slot {
    final int from;
    final int to;
    final Piece piece;
    double @Nullable [] solution;
    double bound = Double.NEGATIVE_INFINITY;
    boolean solved;
    boolean proven;

    Slot(int from, int to, Piece piece) {
      this.from = from;
      this.to = to;
      this.piece = piece;
    }

    int local(int column) {
      return Arrays.binarySearch(piece.columns(), column);
    }

    void charge(int column, double amount) {
      int local = local(column);
      piece.program().setCost(local, piece.program().cost(local) + amount);
      bound = Double.NEGATIVE_INFINITY;
      solved = false;
    }
  }

  private final Staged staged;
  private final LinearProgram whole;
  private final Subproblems subproblems;
  private final Slot[] byPeriod;
  private final double[] duals;
  private final double[] point;

  /** Slots of about the length, priced so that their LPs add up to the relaxation's bound. */
  Slots(Staged staged, Relaxation relaxation, int length, Subproblems subproblems) {
    this.staged = staged;
    this.whole = staged.program;
    this.subproblems = subproblems;
    duals = relaxation.duals().clone();
    point = relaxation.values().clone();
    byPeriod = new Slot[staged.periods()];
    for (int row : staged.budgets()) {
      duals[row] = Double.isFinite(side(row)) ? duals[row] : 0;
    }
    int[] cuts = Cuts.choose(staged, relaxation, length);
    for (int at = 0; at + 1 < cuts.length; at++) {
      int from = cuts[at];
      int to = cuts[at + 1];
      IntPredicate inside = row -> staged.rowPeriod(row) >= from && staged.rowPeriod(row) < to;
      // A copy costs what its slot's rows pay for it, and the original the rest.
      place(
          from,
          to,
          column ->
              Math.max(0, staged.columnPeriod(column)) >= from
                  ? staged.priced(column, whole.cost(column), duals, inside.negate())
                  : -staged.priced(column, 0, duals, inside));
    }
  }

  /** Solves, side by side, the slots that have changed, and returns the bound. */
  double solve(Workers workers, double @Nullable [] schedule, Control control) {
    List<Slot> due = slots().stream().filter(slot -> !slot.solved).toList();
    workers.map(
        due.size(),
        at ->
            solve(
                due.get(at),
                schedule,
                control.part(control.secondsLeft() * 3 * workers.threads() / (due.size() - at))));
    double bound = whole.offset();
    for (int row : staged.budgets()) {
      bound += duals[row] == 0 ? 0 : duals[row] * side(row);
    }
    return bound + slots().stream().mapToDouble(slot -> slot.bound).sum();
  }

  /** The slots' points side by side, with the prices; they need not fit together. */
  Relaxation joined(double bound) {
    return new Relaxation(point.clone(), duals.clone(), bound);
  }

  /**
   * Joins the neighbours that disagree most, as far as they were proven and stay within the length.
   *
   * @return false if there are none
   */
  boolean merge(int longest) {
    List<Slot> slots = slots();
    double[] disagreement = slots.stream().mapToDouble(this::disagreement).toArray();
    List<Integer> seams =
        IntStream.range(1, slots.size())
            .filter(
                at -> disagreement[at] > AGREED && slots.get(at).proven && slots.get(at - 1).proven)
            .filter(at -> slots.get(at).to - slots.get(at - 1).from <= longest)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    at -> -disagreement[at] / (slots.get(at).to - slots.get(at - 1).from)))
            .toList();
    for (int seam : seams.subList(0, (seams.size() + 1) / 2)) {
      Slot left = slots.get(seam - 1);
      Slot right = slots.get(seam);
      if (byPeriod[left.from].equals(left) && byPeriod[right.from].equals(right)) {
        place(left.from, right.to, column -> cost(left, column) + cost(right, column)).bound =
            left.bound + right.bound;
      }
    }
    return !seams.isEmpty();
  }

  /**
   * Moves the prices along the subgradient, each measured by its column's or row's range.
   *
   * @param gain by how much the bound would rise if it were linear in the prices (Polyak's rule)
   * @return false if there is nowhere to move
   */
  boolean step(double gain) {
    double norm = move(0);
    return norm > AGREED * AGREED && move(gain / norm) > 0;
  }

  private List<Slot> slots() {
    return Arrays.stream(byPeriod).distinct().toList();
  }

  private Slot place(int from, int to, IntToDoubleFunction cost) {
    int[] own = staged.columns(from == 0 ? Staged.TIMELESS : from, to);
    Slot slot = new Slot(from, to, Piece.around(whole, staged.rows(from, to), own).costing(cost));
    Arrays.fill(byPeriod, from, to, slot);
    return slot;
  }

  private static double cost(Slot slot, int column) {
    return slot.local(column) < 0 ? 0 : slot.piece.program().cost(slot.local(column));
  }

  private Slot solve(Slot slot, double @Nullable [] schedule, Control control) {
    Piece piece = slot.piece;
    double[] start =
        slot.solution == null && schedule != null ? piece.take(schedule) : slot.solution;
    MilpSolution result = subproblems.prove(piece.program(), slot.to - slot.from, start, control);
    double[] ownDuals = Arrays.stream(piece.rows()).mapToDouble(row -> duals[row]).toArray();
    slot.bound = Math.max(slot.bound, DualBound.tolerant(piece.program(), ownDuals));
    // That a slot has no point is left for the solve of the whole to confirm.
    slot.bound =
        result.status() == Status.INFEASIBLE ? slot.bound : Math.max(slot.bound, result.bound());
    slot.solved = true;
    slot.proven = result.status() == Status.OPTIMAL;
    double[] found = result.point();
    slot.solution = found;
    for (int local = 0; found != null && local < found.length; local++) {
      if (owner(piece.columns()[local]).equals(slot)) {
        point[piece.columns()[local]] = found[local];
      }
    }
    return slot;
  }

  /** How far the slot's copies lie from their originals, each as a share of its range. */
  private double disagreement(Slot slot) {
    return Arrays.stream(slot.piece.columns())
        .mapToDouble(column -> Math.abs(mismatch(slot, column)) / width(column))
        .sum();
  }

  private double mismatch(Slot slot, int column) {
    return slot.solution == null ? 0 : slot.solution[slot.local(column)] - point[column];
  }

  /** Takes a step of the given size, and returns the subgradient's squared length. */
  private double move(double size) {
    double norm = 0;
    for (Slot slot : slots()) {
      for (int column : slot.piece.columns()) {
        double share = mismatch(slot, column) / width(column);
        norm += share * share;
        if (size > 0 && Math.abs(share) > AGREED) {
          slot.charge(column, size * share / width(column));
          owner(column).charge(column, -size * share / width(column));
        }
      }
    }
    for (int number : staged.budgets()) {
      norm += moveBudget(number, size);
    }
    return norm;
  }

  private double moveBudget(int number, double size) {
    Row row = whole.row(number);
    double activity = row.activity(point);
    double miss =
        (duals[number] == 0 ? Math.max(row.lower(), Math.min(row.upper(), activity)) : side(number))
            - activity;
    double spread = 0;
    for (int term = 0; term < row.size(); term++) {
      spread += Math.pow(row.values()[term] * width(row.columns()[term]), 2);
    }
    double before = duals[number];
    duals[number] += size * miss / spread;
    duals[number] = Double.isFinite(side(number)) ? duals[number] : 0;
    for (int term = 0; before != duals[number] && term < row.size(); term++) {
      int column = row.columns()[term];
      owner(column).charge(column, (before - duals[number]) * row.values()[term]);
    }
    return miss * miss / spread;
  }

  private Slot owner(int column) {
    return byPeriod[Math.max(0, staged.columnPeriod(column))];
  }

  private double side(int row) {
    return duals[row] > 0 ? whole.row(row).lower() : whole.row(row).upper();
  }

  private double width(int column) {
    double width = whole.upper(column) - whole.lower(column);
    return width > 0 && width < 1e6 ? width : Math.max(1, Math.abs(point[column]));
  }
}
