package dev.sched.runtime.bounds;

import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Rounding;
import org.jspecify.annotations.Nullable;

/**
 * A tape over a bounded interval, enclosed piece by piece, for proving the least value of any
 * weighted sum of its outputs. Pieces are halved on demand and kept, so that later proofs cost only
 * dot products. Safe across threads, and no answer depends on what was asked before.
 */
public final class Arc {
  private static final int KEPT_LEVELS = 11;
  private static final int MOST_LEVELS = 60;
  private static final int MOST_VISITS = 1000;

  private final Tape tape;
  private final Piece whole;

  /** No value lies below the bound, and one near it is taken near the argument. */
  public record Minimum(double bound, double argument) {}

  private static final class Piece {
    final double from;
    final double to;
    final Jet[] atFrom;
    final Jet[] atTo;
    final Jet[] over;
    @Nullable Halves halves; // a race only repeats the work

    Piece(Tape tape, double from, Jet[] atFrom, double to, Jet[] atTo) {
      this.from = from;
      this.to = to;
      this.atFrom = atFrom;
      this.atTo = atTo;
      this.over = tape.enclose(new Interval(from, to));
    }
  }

  private record Halves(Piece left, Piece right) {}

  public Arc(Tape tape, Interval domain) {
    this.tape = tape;
    this.whole = piece(domain);
  }

  public Tape tape() {
    return tape;
  }

  public Interval domain() {
    return new Interval(whole.from, whole.to);
  }

  /**
   * The least weighted sum over the points of x, a bounded interval, at which it is defined:
   * +infinity if there are none.
   *
   * @param integral whether only whole arguments count
   * @param tolerance how far below the minimum the bound may stay
   */
  public Minimum minimum(double[] weights, Interval x, boolean integral, double tolerance) {
    boolean kept =
        x.lower() >= whole.from
            && x.upper() <= whole.to
            && x.width() * (1 << (KEPT_LEVELS - 2)) > whole.to - whole.from;
    Descent descent = new Descent(weights, x, integral, tolerance);
    Estimate top = descent.estimate(kept ? whole : piece(x));
    descent.visit(top, kept ? 0 : KEPT_LEVELS);
    return new Minimum(descent.bound, descent.argument);
  }

  /** Encloses one output over x, to within a share of its range. */
  public Interval range(int output, Interval x, boolean integral, double share) {
    double[] weights = new double[tape.outputs()];
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int sample = 0; sample <= 3; sample++) {
      double value = tape.values(x.lower() + sample * x.width() / 3)[output];
      least = Double.isFinite(value) ? Math.min(least, value) : least;
      most = Double.isFinite(value) ? Math.max(most, value) : most;
    }
    double tolerance = least <= most ? share * (most - least) + 1e-12 * Math.abs(most) : share;
    weights[output] = 1;
    double lower = minimum(weights, x, integral, tolerance).bound;
    weights[output] = -1;
    return new Interval(lower, -minimum(weights, x, integral, tolerance).bound);
  }

  /** Whether every output stays finite on the domain, as it does not beside a pole. */
  public boolean isBounded() {
    for (int output = 0; output < tape.outputs(); output++) {
      if (!whole.over[output].value().isBounded()
          && !range(output, domain(), false, 1).isBounded()) {
        return false;
      }
    }
    return true;
  }

  private Piece piece(Interval x) {
    return new Piece(tape, x.lower(), at(x.lower()), x.upper(), at(x.upper()));
  }

  private Jet[] at(double x) {
    return tape.encloseAt(x);
  }

  private Halves halves(Piece piece, boolean keep) {
    Halves halves = piece.halves;
    if (halves == null) {
      double middle = 0.5 * piece.from + 0.5 * piece.to;
      Jet[] atMiddle = at(middle);
      halves =
          new Halves(
              new Piece(tape, piece.from, piece.atFrom, middle, atMiddle),
              new Piece(tape, middle, atMiddle, piece.to, piece.atTo));
      if (keep) {
        piece.halves = halves;
      }
    }
    return halves;
  }

  /** On the piece, the sum is at least the bound, and near the argument at most the ceiling. */
  private record Estimate(Piece piece, double bound, double ceiling, double argument) {}

  private final class Descent {
    private final double[] weights;
    private final Interval x;
    private final boolean integral;
    private final double tolerance;
    private double bound = Double.POSITIVE_INFINITY;
    private double ceiling = Double.POSITIVE_INFINITY;
    private double argument;
    private int visits;

    Descent(double[] weights, Interval x, boolean integral, double tolerance) {
      this.weights = weights;
      this.x = x;
      this.integral = integral;
      this.tolerance = tolerance;
      this.argument = x.middle();
    }

    void visit(Estimate estimate, int level) {
      Piece piece = estimate.piece;
      if (estimate.ceiling < ceiling) {
        ceiling = estimate.ceiling;
        argument = estimate.argument;
      }
      if (estimate.bound >= ceiling - tolerance
          || bound == Double.NEGATIVE_INFINITY
          || level >= MOST_LEVELS
          || piece.to - piece.from <= 4 * Math.ulp(piece.to)
          || ++visits > MOST_VISITS) {
        bound = Math.min(bound, estimate.bound);
        return;
      }
      Halves halves = halves(piece, level < KEPT_LEVELS);
      Estimate left = estimate(halves.left);
      Estimate right = estimate(halves.right);
      visit(left.bound <= right.bound ? left : right, level + 1);
      visit(left.bound <= right.bound ? right : left, level + 1);
    }

    Estimate estimate(Piece piece) {
      double from = Math.max(piece.from, x.lower());
      double to = Math.min(piece.to, x.upper());
      from = integral ? Math.ceil(from) : from;
      to = integral ? Math.floor(to) : to;
      if (from > to) {
        return new Estimate(piece, Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, from);
      }
      Sums sums = new Sums(weights, piece);
      double width = piece.to - piece.from;
      double chord = width > 0 ? (sums.atTo - sums.atFrom) / width : 0;
      double bend = sums.mostCurvature * width * width / 8;
      double spread = (sums.mostCurvature - sums.leastCurvature) * width * width / 8;
      double kink = sums.slopeSpread * width / 4;
      // With g'' <= M, g lies above its chord less M (x - from) (to - x) / 2.
      boolean smooth = spread <= kink;
      double curvature = smooth ? sums.mostCurvature : 0;
      double best = from;
      if (curvature > 0) {
        best = Math.max(from, Math.min(to, 0.5 * (piece.from + piece.to) - chord / curvature));
      } else if (chord + curvature * (from + to - piece.from - piece.to) / 2 < 0) {
        best = to;
      }
      double run = best - piece.from;
      double low = sums.atFrom + chord * run - curvature * run * (piece.to - best) / 2;
      double rounding = sums.rounding + (smooth ? 16 * Rounding.EPSILON * Math.abs(bend) : 0);
      double floor = low - (smooth ? 0 : kink) - rounding;
      double top = low + (smooth ? spread : kink) - 2 * rounding;
      if (!Double.isFinite(floor) || !Double.isFinite(top)) {
        return new Estimate(piece, sums.least, sums.most, from);
      }
      boolean attained = !integral || best == Math.rint(best);
      top = attained ? Math.min(top, sums.most) : sums.most;
      return new Estimate(piece, Math.max(floor, sums.least), top, best);
    }
  }

  /** The weighted sums of a piece's enclosures. */
  private static final class Sums {
    double atFrom;
    double atTo;
    double least;
    double most;
    double leastCurvature;
    double mostCurvature;
    double slopeSpread;
    double rounding;

    Sums(double[] weights, Piece piece) {
      double size = 0;
      double curvatureSize = 0;
      for (int i = 0; i < weights.length; i++) {
        double weight = weights[i];
        Jet jet = piece.over[i];
        if (jet.value().isEmpty()) {
          least = Double.POSITIVE_INFINITY;
          most = Double.POSITIVE_INFINITY;
          atFrom = Double.NaN;
          return;
        }
        if (weight != 0) {
          atFrom += weight * low(weight, piece.atFrom[i].value());
          atTo += weight * low(weight, piece.atTo[i].value());
          least = Rounding.addDown(least, Rounding.timesDown(weight, low(weight, jet.value())));
          most += weight * low(-weight, jet.value());
          leastCurvature += weight * low(weight, jet.curvature());
          mostCurvature += weight * low(-weight, jet.curvature());
          slopeSpread += Math.abs(weight) * jet.slope().width();
          curvatureSize += Math.abs(weight) * jet.curvature().magnitude();
          size +=
              Math.abs(weight)
                  * (piece.atFrom[i].value().magnitude() + piece.atTo[i].value().magnitude());
        }
      }
      double share = (weights.length + 8) * Rounding.EPSILON;
      mostCurvature += share * curvatureSize;
      rounding = share * size;
    }

    private static double low(double weight, Interval range) {
      return weight > 0 ? range.lower() : range.upper();
    }
  }
}
