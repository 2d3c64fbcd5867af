package dev.sched.runtime.chain;

import java.util.Arrays;

/**
 * The least value within reach of each lattice point. A box is taken one axis at a time, and each
 * axis in three comparisons a point whatever its reach (van Herk, 1992).
 */
final class WindowMinimum {
  private double[] rising = {};
  private double[] falling = {};
  private double[] between = {};
  private final int[] shape = new int[3];

  /**
   * Writes, for each point of one patch, the least value over the points of its neighbour from
   * which (forward) or to which the ramp limits allow a step.
   */
  void apply(
      double[] source,
      int sourceAt,
      Patch from,
      double[] target,
      int targetAt,
      Patch to,
      boolean forward) {
    int axes = from.axes.length;
    int room = 1;
    for (int axis = 0; axis < axes; axis++) {
      shape[axis] = from.count[axis];
      room *= Math.max(from.count[axis], to.count[axis]);
    }
    if (rising.length < room) {
      rising = new double[room];
      falling = new double[room];
      between = new double[room];
    }
    for (int axis = 0; axis < axes; axis++) {
      int outer = 1;
      int inner = 1;
      for (int other = 0; other < axes; other++) {
        outer *= other < axis ? shape[other] : 1;
        inner *= other > axis ? shape[other] : 1;
      }
      int back = forward ? -to.mostStep[axis] : from.leastStep[axis];
      int ahead = forward ? -to.leastStep[axis] : from.mostStep[axis];
      Pass pass =
          new Pass(
              outer,
              shape[axis],
              to.count[axis],
              inner,
              to.first[axis] - from.first[axis] + back,
              Math.max(1, ahead - back + 1));
      scan(axis == 0 ? source : between, axis == 0 ? sourceAt : 0, pass);
      boolean last = axis == axes - 1;
      gather(last ? target : between, last ? targetAt : 0, pass);
      shape[axis] = to.count[axis];
    }
  }

  /** Target index i sees the source indices from i + offset on, width in all. */
  private record Pass(int outer, int sources, int targets, int inner, int offset, int width) {}

  /** Running minima from both ends of each stretch of one window's width. */
  private void scan(double[] source, int at, Pass pass) {
    int inner = pass.inner;
    double[] up = rising;
    double[] down = falling;
    for (int line = 0; line < pass.outer; line++) {
      for (int start = 0; start < pass.sources; start += pass.width) {
        int begin = (line * pass.sources + start) * inner;
        int end = begin + Math.min(pass.width, pass.sources - start) * inner;
        for (int index = 0; index < inner; index++) {
          up[begin + index] = source[at + begin + index];
          down[end - 1 - index] = source[at + end - 1 - index];
        }
        for (int index = begin + inner; index < end; index++) {
          up[index] = smaller(up[index - inner], source[at + index]);
        }
        for (int index = end - inner - 1; index >= begin; index--) {
          down[index] = smaller(down[index + inner], source[at + index]);
        }
      }
    }
  }

  private void gather(double[] target, int at, Pass pass) {
    int inner = pass.inner;
    for (int index = 0; index < pass.targets; index++) {
      int low = Math.max(0, index + pass.offset);
      int high = Math.min(pass.sources - 1, index + pass.offset + pass.width - 1);
      boolean oneStretch = low / pass.width == high / pass.width;
      boolean fromStart = low % pass.width == 0;
      double[] left = oneStretch && fromStart ? rising : falling;
      double[] right = oneStretch && !fromStart ? falling : rising;
      int leftAt = (oneStretch && fromStart ? high : low) * inner;
      int rightAt = (oneStretch && !fromStart ? low : high) * inner;
      int into = at + index * inner;
      for (int line = 0; line < pass.outer; line++) {
        if (low > high) {
          Arrays.fill(target, into, into + inner, Double.POSITIVE_INFINITY);
        } else if (inner == 1) {
          target[into] = smaller(left[leftAt], right[rightAt]);
        } else {
          for (int place = 0; place < inner; place++) {
            target[into + place] = smaller(left[leftAt + place], right[rightAt + place]);
          }
        }
        leftAt += pass.sources * inner;
        rightAt += pass.sources * inner;
        into += pass.targets * inner;
      }
    }
  }

  private static double smaller(double a, double b) {
    return a < b ? a : b;
  }
}
