package dev.sched.runtime.lattice;

import dev.sched.runtime.solve.Control;
import java.util.Arrays;

/**
 * Numbers at the lattice points whose multilinear interpolant is proven to lie below sign *
 * surface: the surface's values, each lowered by the largest error of interpolation in the cells
 * around it. Entries are computed on first use.
 */
public final class Table {
  /** How often a cell may be halved to sharpen its error, by the number of axes. */
  private static final int[] HALVINGS = {0, 4, 2, 1};

  /** The share of a first estimate below which it is not sharpened, by the number of axes. */
  private static final double[] SHARPEST = {0, 0.01, 0.35, 0.35};

  /** NaN where {@link #at} has not been asked yet. The last axis runs fastest. */
  public final double[] floors;

  private final Surface surface;
  private final Control control;
  private final double negligible;
  private final int sign;
  private final Axis[] axes;
  private final int[] strides;
  private final double[] values;
  private final double[] errors;
  private final double[] x;
  private double[] leasts = {};
  private double[] swings = {};
  private int filled;

  /** An error below the negligible share of a value is not worth sharpening. */
  public Table(Surface surface, int sign, Axis[] axes, double negligible, Control control) {
    this.negligible = negligible;
    this.control = control;
    this.surface = surface;
    this.sign = sign;
    this.axes = axes;
    strides = new int[axes.length];
    int size = 1;
    for (int axis = axes.length - 1; axis >= 0; axis--) {
      strides[axis] = size;
      size *= axes[axis].points.length;
    }
    floors = new double[size];
    Arrays.fill(floors, Double.NaN);
    values = floors.clone();
    errors = floors.clone();
    x = new double[axes.length];
  }

  public double at(int point) {
    if (Double.isNaN(floors[point])) {
      if (++filled % 64 == 0 && control.shouldStop()) {
        throw new NoChain("time is up");
      }
      double error = 0;
      for (int corner = 0; corner < 1 << axes.length; corner++) {
        int cell = cellAround(point, corner);
        error = cell < 0 ? error : Math.max(error, error(cell));
      }
      floors[point] = value(point) - error;
      if (!Double.isFinite(floors[point])) {
        throw new NoChain("a function is undefined or unbounded between its variables' bounds");
      }
    }
    return floors[point];
  }

  /** A number below sign * surface everywhere. */
  public double least() {
    double least = Double.POSITIVE_INFINITY;
    for (int point = 0; point < floors.length; point++) {
      least = Math.min(least, at(point));
    }
    return least;
  }

  /** The most by which the values at the corners of a cell around the point differ. */
  public double swing(int point) {
    if (swings.length == 0) {
      swings = new double[floors.length];
    }
    if (swings[point] == 0) {
      for (int corner = 0; corner < 1 << axes.length; corner++) {
        int cell = cellAround(point, corner);
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int other = 0; cell >= 0 && other < 1 << axes.length; other++) {
          least = Math.min(least, value(cornerOf(cell, other)));
          most = Math.max(most, value(cornerOf(cell, other)));
        }
        swings[point] = Math.max(swings[point], most - least);
      }
    }
    return swings[point];
  }

  /** A number below sign * surface on all the cells around a point. */
  public double leastAround(int point) {
    if (leasts.length == 0) {
      leasts = new double[floors.length];
      Arrays.fill(leasts, Double.NaN);
    }
    if (Double.isNaN(leasts[point])) {
      leasts[point] = leastAround(point, 0);
    }
    return leasts[point];
  }

  private double leastAround(int point, int axis) {
    if (axis == axes.length) {
      return at(point);
    }
    double least = leastAround(point, axis + 1);
    if (index(point, axis) > 0) {
      least = Math.min(least, leastAround(point - strides[axis], axis + 1));
    }
    if (index(point, axis) < axes[axis].points.length - 1) {
      least = Math.min(least, leastAround(point + strides[axis], axis + 1));
    }
    return least;
  }

  /** The value of sign * surface. */
  public double value(int point) {
    if (Double.isNaN(values[point])) {
      values[point] = sign * surface.value(coordinates(point));
    }
    return values[point];
  }

  /** The lowest point of the cell that has this point as the given corner; -1 if there is none. */
  private int cellAround(int point, int corner) {
    int cell = point;
    for (int axis = 0; axis < axes.length; axis++) {
      int back = corner >> axis & 1;
      int first = index(point, axis) - back;
      if (first < 0 || first >= Math.max(1, axes[axis].points.length - 1)) {
        return -1;
      }
      cell -= back * strides[axis];
    }
    return cell;
  }

  private int cornerOf(int cell, int corner) {
    int point = cell;
    for (int axis = 0; axis < axes.length; axis++) {
      point += axes[axis].points.length > 1 ? (corner >> axis & 1) * strides[axis] : 0;
    }
    return point;
  }

  private double error(int cell) {
    if (Double.isNaN(errors[cell])) {
      double[] lower = new double[axes.length];
      double[] upper = new double[axes.length];
      double[] heights = new double[1 << axes.length];
      for (int corner = 0; corner < heights.length; corner++) {
        int point = cornerOf(cell, corner);
        heights[corner] = value(point);
        System.arraycopy(coordinates(point), 0, corner == 0 ? lower : upper, 0, axes.length);
      }
      errors[cell] = cellError(lower, upper, heights);
    }
    return errors[cell];
  }

  private double cellError(double[] lower, double[] upper, double[] heights) {
    double rough = excess(lower, upper, heights, 0, 0);
    double seen = 0;
    for (double height : heights) {
      seen += height / heights.length;
    }
    for (int axis = 0; axis < axes.length; axis++) {
      x[axis] = (lower[axis] + upper[axis]) / 2;
    }
    seen -= sign * surface.value(x);
    double enough =
        Math.max(1.5 * seen + negligible * Math.abs(heights[0]), SHARPEST[axes.length] * rough);
    return rough <= enough
        ? rough
        : Math.min(rough, halve(lower, upper, heights, enough, HALVINGS[axes.length]));
  }

  /** Bounds interpolant - function on a box. Less a plane, the interpolant peaks at a corner. */
  private double excess(
      double[] lower, double[] upper, double[] heights, double enough, int halvings) {
    Band band = surface.enclose(lower, upper);
    double excess = 0;
    for (int corner = 0; corner < heights.length; corner++) {
      excess = Math.max(excess, heights[corner] - band.floor(sign, corner));
    }
    excess = Double.isNaN(excess) ? Double.POSITIVE_INFINITY : excess;
    return excess <= enough || halvings == 0
        ? excess
        : Math.min(excess, halve(lower, upper, heights, enough, halvings));
  }

  private double halve(
      double[] lower, double[] upper, double[] heights, double enough, int halvings) {
    double largest = 0;
    for (int part = 0; part < heights.length; part++) {
      double[] from = lower.clone();
      double[] to = upper.clone();
      double[] inner = heights.clone();
      for (int axis = 0; axis < axes.length; axis++) {
        int bit = 1 << axis;
        ((part & bit) == 0 ? to : from)[axis] = (lower[axis] + upper[axis]) / 2;
        for (int corner = 0; corner < inner.length; corner++) {
          if ((corner & bit) != (part & bit)) {
            inner[corner] = (inner[corner] + inner[corner ^ bit]) / 2;
          }
        }
      }
      largest = Math.max(largest, excess(from, to, inner, enough, halvings - 1));
    }
    return largest;
  }

  private double[] coordinates(int point) {
    for (int axis = 0; axis < axes.length; axis++) {
      x[axis] = axes[axis].points[index(point, axis)];
    }
    return x;
  }

  private int index(int point, int axis) {
    return point / strides[axis] % axes[axis].points.length;
  }
}
