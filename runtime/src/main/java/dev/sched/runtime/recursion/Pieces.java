package dev.sched.runtime.recursion;

import java.util.Arrays;

/** Collects a {@link Polyline} from left to right, without the pieces that only rounding makes. */
final class Pieces {
  private static final double SLIVER = 1e-12;
  private static final double NOISE = 1e-13;

  private double[] ends;
  private int used;

  Pieces(int expected) {
    ends = new double[4 * expected + 4];
  }

  /** What rounding may have done to a value. */
  static double noise(double value) {
    return NOISE * Math.abs(value);
  }

  /** Places this close to the given one differ from it only by rounding. */
  static double sliver(double place) {
    return SLIVER * (1 + Math.abs(place));
  }

  void add(double from, double first, double to, double last) {
    double sliver = sliver(from);
    double noise = noise(first);
    while (used > 0 && from - ends[used - 2] <= sliver) {
      int at = used - 4;
      double joint = ends[at + 3];
      if (to - from <= sliver && Math.min(first, last) >= joint - noise) {
        return;
      }
      if (ends[at + 2] - ends[at] <= sliver && Math.min(ends[at + 1], joint) >= first - noise) {
        used = at;
        continue;
      }
      double width = to - ends[at];
      double bend = (joint - ends[at + 1]) * width - (last - ends[at + 1]) * (from - ends[at]);
      if (Math.abs(first - joint) <= noise && Math.abs(bend) <= noise * width) {
        ends[at + 2] = to;
        ends[at + 3] = last;
        return;
      }
      break;
    }
    if (used == ends.length) {
      ends = Arrays.copyOf(ends, used + 4 + used / 8 * 4);
    }
    ends[used] = used > 0 && from - ends[used - 2] <= sliver ? ends[used - 2] : from;
    ends[used + 1] = first;
    ends[used + 2] = to;
    ends[used + 3] = from == to ? first : last;
    used += 4;
  }

  /** Adds the lower of two lines over one range, given the values of each at its two ends. */
  void addLower(
      double from, double to, double first, double last, double otherFirst, double otherLast) {
    double before = first - otherFirst;
    double after = last - otherLast;
    double noise = noise(first);
    if (before <= noise && after <= noise) {
      add(from, first, to, last);
    } else if (before >= -noise && after >= -noise) {
      add(from, otherFirst, to, otherLast);
    } else {
      double share = before / (before - after);
      double x = Math.min(to, from + share * (to - from));
      double y = first + share * (last - first);
      add(from, Math.min(first, otherFirst), x, y);
      add(x, y, to, Math.min(last, otherLast));
    }
  }

  Polyline build() {
    return new Polyline(ends, used / 4, 0, 0);
  }
}
