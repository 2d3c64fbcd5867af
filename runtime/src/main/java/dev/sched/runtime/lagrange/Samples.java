package dev.sched.runtime.lagrange;

import dev.sched.runtime.bounds.Jet;
import dev.sched.runtime.bounds.Tape;
import dev.sched.runtime.interval.Interval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A curve at some points, with proven limits on how far it strays from the chords between them. */
final class Samples {
  private static final int FEWEST_PIECES = 8;

  /** values[k][j] is coordinate k at point j. */
  final double[][] values;

  /** Beside point j, coordinate k lies at most this far below its chords, and this far above. */
  final double[][] below;

  final double[][] above;

  /** The same for the square of each coordinate. */
  final double[][] squareBelow;

  final double[][] squareAbove;

  /** For each coordinate, its range, and the points in its rising order. */
  final Interval[] ranges;

  final int[][] orders;

  /** For each coordinate and then each square, the curve less its chord. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Piece(double[] start, Interval[] strays) {}

  private record Key(Tape tape, Interval range, double step) {}

  /** Keeps samples and their pieces for the many variables and boxes that share them. */
  static final class Store {
    private static final int MOST_PIECES = 100_000;
    private static final int MOST_POINTS = 300_000;

    private final Map<Key, Samples> samples = new HashMap<>();
    private final Map<Key, Piece> pieces = new HashMap<>();
    private int points;

    /** Samples on a range, at the points that cut the domain into at least this many pieces. */
    Samples of(Tape tape, Interval domain, Interval range, boolean whole, int resolution) {
      double step = domain.width() / resolution;
      while (range.width() > 0
          && step * FEWEST_PIECES > range.width()
          && step > 1e-13 * domain.magnitude()) {
        step /= 2;
      }
      boolean enumerated = whole && range.width() <= resolution;
      Key key = new Key(tape, range, enumerated ? -1 : step);
      Samples found = samples.get(key);
      if (found == null) {
        if (points > MOST_POINTS || pieces.size() > MOST_PIECES) {
          samples.clear();
          pieces.clear();
          points = 0;
        }
        found = build(tape, domain.lower(), range, enumerated ? 1 : step, enumerated);
        points += found.size();
        samples.put(key, found);
      }
      return found;
    }

    private Samples build(Tape tape, double origin, Interval range, double step, boolean isolated) {
      List<Piece> found = new ArrayList<>();
      double from = range.lower();
      for (long j = (long) ((from - origin) / step); from < range.upper(); j++) {
        double to = Math.min(range.upper(), origin + (double) j * step);
        if (to > from) {
          found.add(piece(tape, new Interval(from, isolated ? from : to)));
          from = to;
        }
      }
      found.add(piece(tape, Interval.of(from)));
      return new Samples(tape.outputs(), found);
    }

    private Piece piece(Tape tape, Interval x) {
      return pieces.computeIfAbsent(new Key(tape, x, 0), key -> measure(tape, x));
    }
  }

  private static Piece measure(Tape tape, Interval x) {
    Jet[] jets = tape.enclose(x);
    Jet[] atStart = tape.encloseAt(x.lower());
    Interval[] strays = new Interval[2 * jets.length];
    for (int k = 0; k < jets.length; k++) {
      double rounding = 4 * atStart[k].value().width();
      strays[k] = stray(jets[k], x.width(), rounding);
      strays[jets.length + k] =
          stray(jets[k].square(), x.width(), 2 * rounding * jets[k].value().magnitude());
    }
    return new Piece(tape.values(x.lower()), strays);
  }

  private static Interval stray(Jet jet, double width, double rounding) {
    double reach = width == 0 ? 0 : Math.min(jet.value().width(), jet.slope().width() * width / 4);
    return jet.curvature()
        .times(new Interval(-width * width / 8, 0))
        .intersect(new Interval(-reach, reach))
        .times(1 + 1e-12)
        .plus(new Interval(-rounding, rounding));
  }

  private Samples(int coordinates, List<Piece> pieces) {
    int size = pieces.size();
    values = new double[coordinates][size];
    below = new double[coordinates][size];
    above = new double[coordinates][size];
    squareBelow = new double[coordinates][size];
    squareAbove = new double[coordinates][size];
    ranges = new Interval[coordinates];
    orders = new int[coordinates][];
    for (int k = 0; k < coordinates; k++) {
      Interval range = Interval.EMPTY;
      for (int j = 0; j < size; j++) {
        Interval[] before = pieces.get(Math.max(0, j - 1)).strays;
        Interval[] after = pieces.get(j).strays;
        Interval stray = before[k].hull(after[k]);
        Interval squareStray = before[coordinates + k].hull(after[coordinates + k]);
        values[k][j] = pieces.get(j).start[k];
        below[k][j] = -stray.lower();
        above[k][j] = stray.upper();
        squareBelow[k][j] = -squareStray.lower();
        squareAbove[k][j] = squareStray.upper();
        range = range.hull(stray.plus(values[k][j]));
      }
      double[] own = values[k];
      ranges[k] = range;
      orders[k] =
          IntStream.range(0, size)
              .boxed()
              .sorted(Comparator.comparingDouble(j -> own[j]))
              .mapToInt(j -> j)
              .toArray();
    }
  }

  int size() {
    return values[0].length;
  }
}
