package dev.sched.runtime.recursion;

import java.util.Arrays;

/**
 * A piecewise-linear function that may jump, and is +infinity between its pieces. The pieces are
 * closed, run from left to right, and may be single points. Where two touch, the lower one counts.
 */
final class Polyline {
  static final Polyline NOWHERE = new Polyline(new double[0], 0, 0, 0);

  /** A place this near to a piece, relative to its size above 1, counts as on it. */
  static final double REACH = 1e-9;

  /** Each piece's left place and value, and its right place and value, before shift and rise. */
  private final double[] ends;

  private final int pieces;
  private final double shift;
  private final double rise;

  Polyline(double[] ends, int pieces, double shift, double rise) {
    this.ends = ends;
    this.pieces = pieces;
    this.shift = shift;
    this.rise = rise;
  }

  /** The function slope * x over a range. */
  static Polyline line(double from, double to, double slope) {
    return new Polyline(new double[] {from, slope * from, to, slope * to}, 1, 0, 0);
  }

  static double reach(double place) {
    return REACH * Math.max(1, Math.abs(place));
  }

  int pieces() {
    return pieces;
  }

  boolean isNowhere() {
    return pieces == 0;
  }

  double left(int piece) {
    return ends[4 * piece] + shift;
  }

  double right(int piece) {
    return ends[4 * piece + 2] + shift;
  }

  double atLeft(int piece) {
    return ends[4 * piece + 1] + rise;
  }

  double atRight(int piece) {
    return ends[4 * piece + 3] + rise;
  }

  /** A piece's value at the nearest of its places. */
  double on(int piece, double x) {
    double left = left(piece);
    double right = right(piece);
    if (x <= left || x >= right) {
      return x <= left ? atLeft(piece) : atRight(piece);
    }
    return atLeft(piece) + (atRight(piece) - atLeft(piece)) * (x - left) / (right - left);
  }

  double value(double x) {
    double least = Double.POSITIVE_INFINITY;
    double reach = reach(x);
    for (int piece = firstReaching(x - reach);
        piece < pieces && left(piece) <= x + reach;
        piece++) {
      least = Math.min(least, on(piece, x));
    }
    return least;
  }

  double least() {
    return pieces == 0 ? Double.POSITIVE_INFINITY : ends[lowestEnd() + 1] + rise;
  }

  double placeOfLeast() {
    return ends[lowestEnd()] + shift;
  }

  /** The graph moved to the right and upward. */
  Polyline moved(double right, double up) {
    return new Polyline(ends, pieces, shift + right, rise + up);
  }

  /** The graph with each point (x, y) moved to (factor * x, y). */
  Polyline stretched(double factor) {
    if (factor == 1) {
      return this;
    }
    double[] stretched = new double[4 * pieces];
    for (int from = 0; from < stretched.length; from += 2) {
      int to = factor > 0 ? from : stretched.length - 2 - from;
      stretched[to] = factor * (ends[from] + shift);
      stretched[to + 1] = ends[from + 1];
    }
    return new Polyline(stretched, pieces, 0, rise);
  }

  /** The sum with a convex function. */
  Polyline plus(Polyline convex) {
    if (isNowhere() || convex.isNowhere()) {
      return NOWHERE;
    }
    int last = convex.pieces - 1;
    double start = convex.left(0);
    double end = convex.right(last);
    if (last == 0 && convex.atLeft(0) == convex.atRight(0)) {
      return within(start, end).moved(0, convex.atLeft(0));
    }
    Polyline part = within(start, end);
    Pieces sum = new Pieces(part.pieces + last);
    int other = 0;
    for (int piece = 0; piece < part.pieces; piece++) {
      double from = part.left(piece);
      double to = part.right(piece);
      do {
        while (other < last && convex.right(other) <= from) {
          other++;
        }
        double stop = other == last ? to : Math.min(to, convex.right(other));
        sum.add(
            from,
            part.on(piece, from) + convex.on(other, from),
            stop,
            part.on(piece, stop) + convex.on(other, stop));
        from = stop;
      } while (from < to);
    }
    return sum.build();
  }

  /** The least cost of sharing a total between this and a convex function: min f(t) + g(x - t). */
  Polyline convolved(Polyline convex) {
    if (isNowhere() || convex.isNowhere()) {
      return NOWHERE;
    }
    double x = convex.left(0);
    double y = convex.atLeft(0);
    Polyline result = moved(x, y);
    for (int piece = 0; piece < convex.pieces; piece++) {
      if (convex.right(piece) > x) {
        result = Envelopes.swept(result, convex.right(piece) - x, convex.atRight(piece) - y);
      }
      x = convex.right(piece);
      y = convex.atRight(piece);
    }
    return result;
  }

  /** This function's share t of a total, at which {@link #convolved} takes its value. */
  double share(Polyline other, double total) {
    double best = 0;
    double least = Double.POSITIVE_INFINITY;
    double nearest = Double.POSITIVE_INFINITY;
    for (int piece = 0; piece < pieces; piece++) {
      for (int end = 0; end < 2 * other.pieces; end++) {
        int theirs = end / 2;
        double wish = total - (end % 2 == 0 ? other.left(theirs) : other.right(theirs));
        double share = Math.max(left(piece), Math.min(right(piece), wish));
        double rest = total - share;
        double miss = Math.max(other.left(theirs) - rest, rest - other.right(theirs));
        miss = Math.max(0, miss - reach(Math.abs(total) + Math.abs(share)));
        double value = on(piece, share) + other.on(theirs, rest);
        if (miss < nearest || (miss == nearest && value < least)) {
          best = share;
          least = value;
          nearest = miss;
        }
      }
    }
    return best;
  }

  /** The function over a range alone. A piece that all but reaches the range stays as a point. */
  private Polyline within(double from, double to) {
    if (left(0) >= from && right(pieces - 1) <= to) {
      return this;
    }
    int first = firstReaching(from - reach(from));
    int end = pieces;
    while (end > first && left(end - 1) > to + reach(to)) {
      end--;
    }
    double[] kept = Arrays.copyOfRange(ends, 4 * first, 4 * end);
    for (int at = 0; at < kept.length && kept[at] + shift < from; at += 2) {
      kept[at] = from - shift;
      kept[at + 1] = on(first + at / 4, from) - rise;
    }
    for (int at = kept.length - 2; at >= 0 && kept[at] + shift > to; at -= 2) {
      kept[at] = to - shift;
      kept[at + 1] = on(first + at / 4, to) - rise;
    }
    return new Polyline(kept, end - first, shift, rise);
  }

  /** The first piece that ends at the place or later. */
  private int firstReaching(double x) {
    int low = 0;
    for (int high = pieces; low < high; ) {
      int middle = (low + high) >>> 1;
      if (right(middle) < x) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int lowestEnd() {
    int lowest = 0;
    for (int at = 2; at < 4 * pieces; at += 2) {
      lowest = ends[at + 1] < ends[lowest + 1] ? at : lowest;
    }
    return lowest;
  }
}
