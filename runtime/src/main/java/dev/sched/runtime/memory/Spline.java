package dev.sched.runtime.memory;

import dev.sched.runtime.bounds.Jet;
import dev.sched.runtime.interval.Interval;

/**
 * A Wiener function on a range, as the quadratic B-spline of its values, which is smooth and takes
 * a few multiplications whatever the formula.
 *
 * <p>The spline at x is a mean of three values, whose places have the mean x and the variance
 * spacing^2 / 4. So it errs by at most curvature * spacing^2 / 8.
 */
final class Spline {
  private static final int PIECES_OF_ENCLOSURE = 24;

  /** These hold for the function itself, on the whole range. */
  final Interval slope;

  final Interval curvature;
  final double magnitude;

  /** The spline lies within this of the function; not finite where that has a kink or a pole. */
  final double error;

  private final double origin;
  private final double density;
  private final double[] values;

  Spline(Wiener function, Interval range, int pieces) {
    double spacing = Math.max(range.width(), 1e-9 * (1 + range.magnitude())) / pieces;
    origin = range.lower() - spacing;
    density = 1 / spacing;
    values = new double[pieces + 3];
    for (int at = 0; at < values.length; at++) {
      values[at] = function.value(origin + at * spacing);
    }
    double width = (pieces + 2) * spacing;
    Interval slopes = Interval.EMPTY;
    Interval curvatures = Interval.EMPTY;
    for (int piece = 0; piece < PIECES_OF_ENCLOSURE; piece++) {
      Jet jet =
          function.enclose(
              new Interval(
                  origin + width * piece / PIECES_OF_ENCLOSURE,
                  origin + width * (piece + 1) / PIECES_OF_ENCLOSURE));
      slopes = slopes.hull(jet.slope());
      curvatures = curvatures.hull(jet.curvature());
    }
    slope = slopes;
    curvature = curvatures;
    double largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Math.abs(value));
    }
    magnitude = largest;
    error =
        curvature.magnitude() * spacing * spacing / 8
            + function.roundOff(new Interval(origin, origin + width))
            + 1e-14 * (magnitude + slope.magnitude() * range.magnitude());
  }

  double value(double x) {
    double place = (x - origin) * density;
    int at = nearest(place);
    double past = place - at;
    double rise = values[at + 1] - values[at];
    double fall = values[at] - values[at - 1];
    return values[at] + 0.5 * (past * (rise + fall) + (past * past + 0.25) * (rise - fall));
  }

  double slope(double x) {
    double place = (x - origin) * density;
    int at = nearest(place);
    double rise = values[at + 1] - values[at];
    double fall = values[at] - values[at - 1];
    return density * (0.5 * (rise + fall) + (place - at) * (rise - fall));
  }

  private int nearest(double place) {
    return Math.max(1, Math.min(values.length - 2, (int) (place + 0.5)));
  }
}
