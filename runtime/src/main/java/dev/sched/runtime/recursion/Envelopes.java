package dev.sched.runtime.recursion;

/** Lower envelopes of {@link Polyline}s. */
final class Envelopes {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  private Envelopes() {}

  /** The lower of the two at each place. */
  static Polyline lower(Polyline one, Polyline other) {
    if (one.isNowhere() || other.isNowhere()) {
      return one.isNowhere() ? other : one;
    }
    Pieces lower = new Pieces(Math.max(one.pieces(), other.pieces()) + 4);
    double done = Double.NEGATIVE_INFINITY;
    int i = 0;
    int j = 0;
    while (i < one.pieces() || j < other.pieces()) {
      double start = i == one.pieces() ? NEVER : larger(done, one.left(i));
      double otherStart = j == other.pieces() ? NEVER : larger(done, other.left(j));
      double from = start < otherStart ? start : otherStart;
      double sliver = Pieces.sliver(from);
      if (start != NEVER && one.right(i) <= otherStart) {
        done = copy(one, i, start, larger(start, one.right(i)), lower);
        i++;
      } else if (otherStart != NEVER && other.right(j) <= start) {
        done = copy(other, j, otherStart, larger(otherStart, other.right(j)), lower);
        j++;
      } else if (start < otherStart - sliver) {
        done = copy(one, i, start, otherStart, lower);
      } else if (otherStart < start - sliver) {
        done = copy(other, j, otherStart, start, lower);
      } else {
        double lead = one.right(i) - other.right(j);
        done = lead < -sliver || (lead > 0 && lead <= sliver) ? one.right(i) : other.right(j);
        lower.addLower(
            from, done, one.on(i, from), one.on(i, done), other.on(j, from), other.on(j, done));
        i += lead <= sliver ? 1 : 0;
        j += lead >= -sliver ? 1 : 0;
      }
    }
    return lower.build();
  }

  /**
   * The lower edge of the graph as it slides along a segment. It is made of the graph at the two
   * ends of its way, and of the tracks of the corners that point down.
   */
  static Polyline swept(Polyline line, double length, double rise) {
    double slope = rise / length;
    double[] xs = new double[line.pieces()];
    double[] ys = new double[line.pieces()];
    int corners = 0;
    boolean fell = true;
    for (int piece = 0; piece < line.pieces(); piece++) {
      double width = line.right(piece) - line.left(piece);
      boolean falls = line.atRight(piece) - line.atLeft(piece) < slope * width;
      double y = falls ? line.atRight(piece) : line.atLeft(piece);
      boolean hidden =
          falls
              ? touchesNext(line, piece) && line.atLeft(piece + 1) <= y + Pieces.noise(y)
              : !fell
                  && touchesNext(line, piece - 1)
                  && line.atRight(piece - 1) <= y + Pieces.noise(y);
      if (!hidden) {
        xs[corners] = falls ? line.right(piece) : line.left(piece);
        ys[corners++] = y;
      }
      fell = falls;
    }
    return lower(lower(line, line.moved(length, rise)), tracks(xs, ys, corners, length, slope));
  }

  /** A function of fewer pieces on the same places, below this one by no more than the error. */
  static Polyline simplified(Polyline line, double error) {
    Pieces simple = new Pieces(line.pieces());
    for (int first = 0; first < line.pieces(); ) {
      int last = first;
      double sag = 0;
      // The run grows by doubling steps, and ends where one more piece does not fit.
      for (int step = 1; step > 0; ) {
        double longer = sagOfChord(line, first, last + step, error);
        sag = Double.isNaN(longer) ? sag : longer;
        last += Double.isNaN(longer) ? 0 : step;
        step = Double.isNaN(longer) ? step / 4 : 2 * step;
      }
      simple.add(
          line.left(first), line.atLeft(first) - sag, line.right(last), line.atRight(last) - sag);
      first = last + 1;
    }
    return simple.build();
  }

  /** How far the pieces hang below their chord; NaN if they fit in no band as wide as the error. */
  private static double sagOfChord(Polyline line, int first, int last, double error) {
    if (last >= line.pieces()) {
      return Double.NaN;
    }
    double x = line.left(first);
    double y = line.atLeft(first);
    double slope = (line.atRight(last) - y) / (line.right(last) - x);
    double below = 0;
    double above = 0;
    for (int piece = first; piece < last; piece++) {
      double chord = y + slope * (line.right(piece) - x);
      double one = line.atRight(piece) - chord;
      double next = line.atLeft(piece + 1) - chord;
      below = larger(below, larger(-one, -next));
      above = larger(above, larger(one, next));
      if (!(below + above <= error && Double.isFinite(slope) && touchesNext(line, piece))) {
        return Double.NaN;
      }
    }
    return below;
  }

  /** The lowest of parallel segments of one length that start at the corners: a sliding minimum. */
  private static Polyline tracks(double[] xs, double[] ys, int count, double length, double slope) {
    Pieces lowest = new Pieces(count);
    int[] queue = new int[count];
    int head = 0;
    int tail = 0;
    double done = 0;
    for (int corner = 0; corner <= count; corner++) {
      double next = corner < count ? xs[corner] : NEVER;
      for (; head < tail; head++) {
        double x = xs[queue[head]];
        double y = ys[queue[head]];
        double to = larger(done, x + length < next ? x + length : next);
        lowest.add(done, y + slope * (done - x), to, y + slope * (to - x));
        done = to;
        if (x + length > next) {
          break;
        }
      }
      if (corner < count) {
        while (tail > head
            && ys[queue[tail - 1]] + slope * (next - xs[queue[tail - 1]]) >= ys[corner]) {
          tail--;
        }
        queue[tail++] = corner;
        done = next;
      }
    }
    return lowest.build();
  }

  private static boolean touchesNext(Polyline line, int piece) {
    return piece + 1 < line.pieces() && line.left(piece + 1) <= line.right(piece);
  }

  private static double copy(Polyline line, int piece, double from, double to, Pieces target) {
    target.add(from, line.on(piece, from), to, line.on(piece, to));
    return to;
  }

  /** Unlike {@link Math#max}, this is quick before the optimising compiler has seen it. */
  private static double larger(double one, double other) {
    return one > other ? one : other;
  }
}
