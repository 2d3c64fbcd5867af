package dev.sched.runtime.chain;

import dev.sched.runtime.memory.Stage;
import java.util.Arrays;

/**
 * Evenly spaced states of one stage, the first axis running fastest.
 *
 * <p>The cost to go is a minimum of functions whose curvature the stage bounds. So between the
 * points it lies at most {@link #loss} below its multilinear interpolant.
 */
final class StateGrid {
  private static final int MOST_INTERVALS = 4096;

  final double size;
  final double loss;
  private final double[] lower;
  private final double[] upper;
  private final int[] intervals;
  private final int[] strides;

  /** As few points on the ranges as keep the loss along each axis within the allowance. */
  StateGrid(Stage stage, double[] lower, double[] upper, double allowance) {
    this.lower = lower;
    this.upper = upper;
    intervals = new int[stage.states];
    strides = new int[stage.states];
    double points = 1;
    double lost = 0;
    for (int axis = 0; axis < intervals.length; axis++) {
      double width = upper[axis] - lower[axis];
      double wanted = Math.ceil(width * Math.sqrt(stage.bends[axis] / (8 * allowance)));
      intervals[axis] = wanted > 1 ? (int) Math.min(MOST_INTERVALS, wanted) : 1;
      strides[axis] = (int) points;
      points *= intervals[axis] + 1;
      double spacing = width / intervals[axis];
      lost += stage.curvatures[axis] * spacing * spacing / 8;
    }
    size = points;
    loss = lost;
  }

  boolean hasRangesOf(StateGrid other) {
    return Arrays.equals(lower, other.lower) && Arrays.equals(upper, other.upper);
  }

  double[][] points() {
    double[][] points = new double[(int) size][intervals.length];
    for (int point = 0; point < points.length; point++) {
      for (int axis = 0; axis < intervals.length; axis++) {
        int index = point / strides[axis] % (intervals[axis] + 1);
        points[point][axis] = lower[axis] + (upper[axis] - lower[axis]) * index / intervals[axis];
      }
    }
    return points;
  }

  /**
   * Lowers to the value one place in the table's lines at the corners of the cell around a state.
   */
  void lowerCorners(double[] state, double value, double[] table, int place) {
    int line = table.length / (int) size;
    int cell = 0;
    for (int axis = 0; axis < intervals.length; axis++) {
      int index = (int) ((state[axis] - lower[axis]) * density(axis));
      cell += Math.max(0, Math.min(intervals[axis] - 1, index)) * strides[axis];
    }
    for (int corner = 0; corner < 1 << intervals.length; corner++) {
      int point = cell;
      for (int axis = 0; axis < intervals.length; axis++) {
        point += (corner >> axis & 1) * strides[axis];
      }
      table[point * line + place] = Math.min(table[point * line + place], value);
    }
  }

  private double density(int axis) {
    return intervals[axis] / (upper[axis] - lower[axis]);
  }

  /**
   * Adds to each total the interpolant of a table at a state of its own.
   *
   * @param table holds for each point a line of one value for each total, or of one for all
   * @param bases with the shifts, the states: that of total i has bases[axis] + shifts[axis][i]
   */
  void addInterpolants(
      double[] table, double[] bases, double[][] shifts, double[] totals, int at, Scratch scratch) {
    int count = scratch.corners.length;
    int line = table.length / (int) size;
    for (int i = 0; i < count; i++) {
      scratch.corners[i] = line == 1 ? 0 : i;
    }
    for (int axis = 0; axis < intervals.length; axis++) {
      locate(axis, bases[axis], shifts[axis], line, scratch.corners, scratch.shares[axis]);
    }
    double[] values = interpolate(table, intervals.length, 0, line, scratch, 0);
    for (int i = 0; i < count; i++) {
      // A choice that leads nowhere is infinite at every state, and so interpolates to NaN.
      totals[at + i] += Double.isNaN(values[i]) ? Double.POSITIVE_INFINITY : values[i];
    }
  }

  /** Room for interpolating a number of values at once. */
  static final class Scratch {
    private final int[] corners;
    private final double[][] shares;
    private final double[][] values;

    Scratch(int count, int axes) {
      corners = new int[count];
      shares = new double[axes][count];
      values = new double[axes + 1][count];
    }
  }

  private void locate(
      int axis, double base, double[] shifts, int line, int[] corners, double[] shares) {
    double density = density(axis);
    double offset = base - lower[axis];
    int last = intervals[axis] - 1;
    int stride = strides[axis] * line;
    for (int i = 0; i < corners.length; i++) {
      double place = (offset + shifts[i]) * density;
      int cell = Math.max(0, Math.min(last, (int) place));
      corners[i] += cell * stride;
      shares[i] = place - cell;
    }
  }

  /** Interpolates along the first axes, into the scratch's values of this depth. */
  private double[] interpolate(
      double[] table, int axes, int offset, int line, Scratch scratch, int depth) {
    double[] values = scratch.values[depth];
    int[] corners = scratch.corners;
    if (axes == 0) {
      for (int i = 0; i < values.length; i++) {
        values[i] = table[corners[i]];
      }
      return values;
    }
    double[] shares = scratch.shares[axes - 1];
    if (axes == 1) {
      for (int i = 0; i < values.length; i++) {
        double low = table[offset + corners[i]];
        values[i] = low + shares[i] * (table[offset + corners[i] + line] - low);
      }
      return values;
    }
    interpolate(table, axes - 1, offset, line, scratch, depth);
    double[] high =
        interpolate(table, axes - 1, offset + strides[axes - 1] * line, line, scratch, depth + 1);
    for (int i = 0; i < values.length; i++) {
      values[i] += shares[i] * (high[i] - values[i]);
    }
    return values;
  }
}
