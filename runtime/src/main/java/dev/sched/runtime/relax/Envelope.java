package dev.sched.runtime.relax;

import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Rounding;
import dev.sched.runtime.interval.Univariate;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Lines that support the convex envelope of sign * f, for functions of one argument. */
public final class Envelope {
  /** A function that bends more often than this is bounded by its range alone. */
  private static final int MOST_PIECES = 16;

  private static final int MOST_STEPS = 40;

  /** The function intercept + slope * x. */
  public record Line(double slope, double intercept) {
    public double value(double x) {
      return intercept + slope * x;
    }
  }

  /** Where g(x) - slope * x is least, and a bound below its value there. */
  private record Lowest(double argument, double bound) {
    Lowest or(Lowest other) {
      return other.bound < bound ? other : this;
    }
  }

  private final Univariate function;
  private final int sign;

  private Envelope(Univariate function, int sign) {
    this.function = function;
    this.sign = sign;
  }

  /**
   * A line below sign * function wherever that is defined on the interval, which meets the convex
   * envelope at the point; null if there is none, as across a pole or at an infinite slope.
   */
  public static @Nullable Line below(Univariate function, int sign, Interval range, double point) {
    Interval x = function.preimage(Interval.ENTIRE, range);
    if (x.isEmpty()) {
      return null;
    }
    Line line = new Envelope(function, sign).on(x, x.clamp(point));
    return line != null && Double.isFinite(line.slope) && Double.isFinite(line.intercept)
        ? line
        : null;
  }

  /** The same for a piecewise-linear curve and a bounded interval. */
  public static Line below(Curve curve, int sign, Interval x, double point) {
    DoubleUnaryOperator g = at -> sign * curve.value(at);
    int first = curve.segment(x.lower());
    int last = curve.segment(x.upper());
    double size = 0;
    for (int corner = first; corner <= last + 1; corner++) {
      size = Math.max(size, Math.abs(curve.y(corner)));
    }
    double rounding = 16 * Rounding.EPSILON * size;
    DoubleFunction<Lowest> lowest =
        slope -> {
          Lowest best = at(g, slope, x.lower()).or(at(g, slope, x.upper()));
          for (int corner = first + 1; corner <= last; corner++) {
            best = best.or(at(g, slope, curve.x(corner)));
          }
          return new Lowest(best.argument, best.bound - rounding);
        };
    if (first == last) {
      double slope = sign * curve.slope(first);
      return new Line(slope, lowest.apply(slope).bound);
    }
    return bridge(g, lowest, x, x.clamp(point));
  }

  private @Nullable Line on(Interval x, double point) {
    if (x.width() == 0) {
      return new Line(0, function.range(x).times(sign).lower());
    }
    double[] ends = pieces(x);
    if (ends.length == 0 || (x.lower() < 0 && x.upper() > 0 && !function.isSmoothOn(x))) {
      return null;
    }
    if (ends.length == 2 && isConvex(x.lower(), x.upper())) {
      double slope = slope(point);
      return new Line(slope, at(this::value, slope, point).bound);
    }
    if (!x.isBounded() || !Double.isFinite(value(x.lower()) + value(x.upper()))) {
      return null;
    }
    if (sign * function.curvature(point) > 0) {
      Line tangent = new Line(slope(point), lowest(ends, slope(point)).bound);
      if (tangent.value(point) >= value(point) - 1e-12 * (1 + Math.abs(value(point)))) {
        return tangent;
      }
    }
    return bridge(this::value, slope -> lowest(ends, slope), x, point);
  }

  /** Lowers a chord across the point, end by end, until nothing of g lies below it. */
  private static Line bridge(
      DoubleUnaryOperator g, DoubleFunction<Lowest> lowest, Interval x, double point) {
    double left = x.lower();
    double right = x.upper();
    for (int step = 1; ; step++) {
      double atLeft = g.applyAsDouble(left);
      double slope = (g.applyAsDouble(right) - atLeft) / (right - left);
      Lowest found = lowest.apply(slope);
      double dip = atLeft - slope * left - found.bound;
      boolean inside = found.argument > left && found.argument < right;
      if (!inside || step == MOST_STEPS || dip <= 1e-13 * (Math.abs(atLeft) + Math.abs(slope))) {
        return new Line(slope, found.bound);
      }
      if (found.argument < point || (found.argument == point && point < right)) {
        left = found.argument;
      } else {
        right = found.argument;
      }
    }
  }

  /** The ends of the stretches on which the curvature keeps its sign; none if there are many. */
  private double[] pieces(Interval x) {
    double[] ends = new double[MOST_PIECES + 1];
    ends[0] = x.lower();
    for (int count = 1; count <= MOST_PIECES; count++) {
      double next = function.nextInflection(ends[count - 1]);
      if (Double.isNaN(next) || next <= ends[count - 1]) {
        break;
      }
      ends[count] = Math.min(next, x.upper());
      if (next >= x.upper()) {
        return Arrays.copyOf(ends, count + 1);
      }
    }
    return new double[0];
  }

  private boolean isConvex(double from, double to) {
    Interval piece = new Interval(from, to);
    double step = Math.min(1, piece.width() / 2);
    double curvature = sign * function.curvature(Math.max(from + step, Math.min(to - step, 0)));
    // An even power is flat at zero, and a saturated function everywhere.
    return (curvature != 0 ? curvature : sign * function.curvature(piece.clamp(step / 2))) > 0;
  }

  private Lowest lowest(double[] ends, double slope) {
    Lowest best = at(this::value, slope, ends[0]);
    for (int piece = 1; piece < ends.length; piece++) {
      double from = ends[piece - 1];
      double to = ends[piece];
      best = best.or(at(this::value, slope, to));
      // Only a convex stretch has a slope that rises through the given one.
      if (slope(from) < slope && slope(to) > slope) {
        best = best.or(inValley(from, to, slope));
      }
    }
    return best;
  }

  /** Safeguarded Newton steps; the tangent there bounds what they leave. */
  private Lowest inValley(double from, double to, double slope) {
    double left = from;
    double right = to;
    double x = 0.5 * left + 0.5 * right;
    for (int step = 0; step < 2 * MOST_STEPS; step++) {
      double excess = slope(x) - slope;
      if (Math.abs(excess) <= 4 * Rounding.EPSILON * Math.abs(slope)) {
        break;
      }
      left = excess < 0 ? x : left;
      right = excess < 0 ? right : x;
      double next = x - excess / (sign * function.curvature(x));
      if (next == x) {
        break;
      }
      x = next > left && next < right ? next : 0.5 * left + 0.5 * right;
    }
    double residual = Math.abs(slope(x) - slope) * (right - left);
    return new Lowest(x, at(this::value, slope, x).bound - residual);
  }

  private static Lowest at(DoubleUnaryOperator g, double slope, double x) {
    double value = g.applyAsDouble(x);
    double rounding = 16 * Rounding.EPSILON * (Math.abs(value) + Math.abs(slope * x));
    return new Lowest(x, value - slope * x - rounding);
  }

  private double value(double x) {
    return sign * function.value(x);
  }

  private double slope(double x) {
    return sign * function.slope(x);
  }
}
