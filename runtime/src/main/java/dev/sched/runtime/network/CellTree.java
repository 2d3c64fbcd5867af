package dev.sched.runtime.network;

import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A box cut into cells, each with a slab around one output. Cells are split when a search first
 * needs it, and then serve every step and thread.
 */
final class CellTree {
  private static final int MAX_VISITS = 4000;

  private final List<Layer> layers;
  private final int output;
  private final double[] sensitivity;
  private final AtomicInteger room;
  private final Cell root;

  /** A proven lower bound, and the point near which it is reached. */
  @SuppressWarnings("ArrayRecordComponent")
  record Minimum(double bound, double[] point) {}

  private record Candidate(Cell cell, double bound) implements Comparable<Candidate> {
    @Override
    public int compareTo(Candidate other) {
      return Double.compare(bound, other.bound);
    }
  }

  private record Halves(Cell first, Cell second) {}

  private final class Cell {
    private final double[] lower;
    private final double[] upper;
    private final Slab slab;
    private volatile @Nullable Halves halves;

    Cell(double[] lower, double[] upper) {
      this.lower = lower;
      this.upper = upper;
      slab = new LayerBounds(layers, lower, upper, false).slab(output);
    }

    Halves split() {
      Halves known = halves;
      if (known != null) {
        return known;
      }
      int side = 0;
      for (int input = 1; input < lower.length; input++) {
        side = extent(input) > extent(side) ? input : side;
      }
      double[] firstUpper = upper.clone();
      double[] secondLower = lower.clone();
      firstUpper[side] = Slab.middle(lower[side], upper[side]);
      secondLower[side] = firstUpper[side];
      Halves made = new Halves(new Cell(lower, firstUpper), new Cell(secondLower, upper));
      if (room.get() > 0) {
        room.decrementAndGet();
        halves = made;
      }
      return made;
    }

    private double extent(int input) {
      return sensitivity[input] * (upper[input] - lower[input]);
    }
  }

  /** Takes a bounded box, and the number of splits that may still be kept in memory. */
  CellTree(
      List<Layer> layers,
      int output,
      double[] lower,
      double[] upper,
      double[] sensitivity,
      AtomicInteger room) {
    this.layers = layers;
    this.output = output;
    this.sensitivity = sensitivity;
    this.room = room;
    root = new Cell(lower.clone(), upper.clone());
  }

  /**
   * Bounds sign * output - slopes . x from below, on a box inside the tree's.
   *
   * @param level the further the bound lies below this, the less exact it need be
   */
  Minimum minimum(
      int sign, double[] slopes, double[] lower, double[] upper, double tolerance, double level) {
    PriorityQueue<Candidate> open = new PriorityQueue<>();
    double[] corner = new double[slopes.length];
    Candidate best = new Candidate(root, bound(root, sign, slopes, lower, upper, corner));
    for (int visits = 0; visits < MAX_VISITS; visits++) {
      if (!(2 * best.cell.slab.radius() > Math.max(tolerance, 0.2 * (level - best.bound)))) {
        break;
      }
      Halves halves = best.cell.split();
      for (int half = 0; half < 2; half++) {
        Cell cell = half == 0 ? halves.first : halves.second;
        double bound = bound(cell, sign, slopes, lower, upper, corner);
        if (bound != Double.POSITIVE_INFINITY) {
          open.add(new Candidate(cell, Math.max(best.bound, bound)));
        }
      }
      best = open.remove();
    }
    bound(best.cell, sign, slopes, lower, upper, corner);
    return new Minimum(best.bound, corner);
  }

  /** The bound on the cell's share of the box, with its corner; +infinity if they do not meet. */
  private static double bound(
      Cell cell, int sign, double[] slopes, double[] lower, double[] upper, double[] corner) {
    Slab slab = cell.slab;
    double bound = sign * slab.centre() - slab.radius();
    double magnitude = Math.abs(slab.centre()) + slab.radius();
    for (int input = 0; input < slopes.length; input++) {
      double from = lower[input] > cell.lower[input] ? lower[input] : cell.lower[input];
      double to = upper[input] < cell.upper[input] ? upper[input] : cell.upper[input];
      if (from > to) {
        return Double.POSITIVE_INFINITY;
      }
      double slope = sign * slab.slopes()[input];
      double x = slope > slopes[input] ? from : to;
      corner[input] = x;
      bound += slope * (x - Slab.middle(cell.lower[input], cell.upper[input])) - slopes[input] * x;
      magnitude +=
          (Math.abs(slope) + Math.abs(slopes[input]))
              * (Math.abs(cell.lower[input]) + Math.abs(cell.upper[input]));
    }
    double safe = bound - (slopes.length + 4) * 5e-16 * magnitude;
    return Double.isFinite(safe) ? safe : Double.NEGATIVE_INFINITY;
  }
}
