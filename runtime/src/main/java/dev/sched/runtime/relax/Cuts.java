package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.interval.Rounding;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.structure.Pressure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Collects cuts on one box. It scales each, widens it by its rounding error, and keeps it only if
 * it is fit for a linear program and, where a point is given, cuts that off.
 */
public final class Cuts {
  private static final double LEAST_VIOLATION = 4e-9;
  private static final double LEAST_COEFFICIENT = 1e-10;
  private static final double LARGEST_SIDE = 1e14;

  private final Box box;
  private final Pressure pressure;
  private final double @Nullable [] point;
  private final double negligible;
  private final List<Cut> found = new ArrayList<>();
  private int[] nodes = new int[8];
  private double[] weights = new double[8];
  private int size;

  /**
   * A collector for cuts that separate the point, or without one, for all that are offered.
   *
   * @param negligible the share of a term's range below which a costly cut is not worth finding
   */
  public Cuts(Box box, Pressure pressure, double @Nullable [] point, double negligible) {
    this.pressure = pressure;
    this.box = box;
    this.point = point;
    this.negligible = negligible;
  }

  public List<Cut> found() {
    return found;
  }

  double negligible() {
    return negligible;
  }

  /** Adds weight * node to the cut in hand. */
  Cuts plus(double weight, int node) {
    if (size == nodes.length) {
      nodes = Arrays.copyOf(nodes, 2 * size);
      weights = Arrays.copyOf(weights, 2 * size);
    }
    nodes[size] = node;
    weights[size++] = weight;
    return this;
  }

  /** Ends the cut in hand as sum >= side, and says whether it was kept. */
  boolean atLeast(double side, Term source) {
    int count = size;
    size = 0;
    double largest = 0;
    double activity = 0;
    double terms = Math.abs(side);
    for (int i = 0; i < count; i++) {
      largest = Math.max(largest, Math.abs(weights[i]));
      double term = weights[i] * (point == null ? box.get(nodes[i]).clamp(0) : point[nodes[i]]);
      activity += term;
      terms += Math.abs(term);
    }
    if (largest == 0 || !Double.isFinite(largest + side)) {
      return false;
    }
    double scale = Math.scalb(1.0, -Math.getExponent(largest));
    double least = LEAST_VIOLATION / scale + 1e-12 * terms;
    if (point != null && side - activity <= least) {
      return false;
    }
    if ((point == null || source.isCheap()) && !isNeeded(count, source)) {
      return false;
    }
    Row row = row(count, scale, side - 4 * Rounding.EPSILON * terms);
    if (row == null || (point != null && row.lower() - row.activity(point) <= least * scale / 2)) {
      return false;
    }
    found.add(new Cut(row, source));
    return true;
  }

  /** Whether the cut bounds a result of its term on a side that matters, or is about none. */
  private boolean isNeeded(int count, Term source) {
    boolean aboutResults = false;
    for (int i = 0; i < count; i++) {
      if (source.defines(nodes[i])) {
        if (pressure.needsBound(nodes[i], weights[i])) {
          return true;
        }
        aboutResults = true;
      }
    }
    return !aboutResults;
  }

  /** Moves fixed nodes and tiny coefficients to the side. */
  private @Nullable Row row(int count, double scale, double side) {
    int[] columns = new int[count];
    double[] values = new double[count];
    double lower = side * scale;
    for (int i = 0; i < count; i++) {
      double weight = weights[i] * scale;
      double most =
          Rounding.timesUp(weight, weight > 0 ? box.upper(nodes[i]) : box.lower(nodes[i]));
      columns[i] = nodes[i];
      if (Math.abs(weight) < LEAST_COEFFICIENT || box.width(nodes[i]) == 0) {
        lower = Rounding.addDown(lower, -most);
      } else {
        values[i] = weight;
      }
    }
    return Math.abs(lower) < LARGEST_SIDE
        ? new Row(columns, values, lower, Double.POSITIVE_INFINITY)
        : null;
  }
}
