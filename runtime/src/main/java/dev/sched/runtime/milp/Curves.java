package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Curve;
import java.util.ArrayList;
import java.util.List;

/** Images and preimages of ranges under piecewise-linear curves. */
final class Curves {
  private Curves() {}

  static Range domain(Curve curve) {
    return new Range(curve.lower(), curve.upper());
  }

  static Range image(Curve curve, Range range) {
    Range x = domain(curve).meet(range);
    if (x.isEmpty()) {
      return Range.EMPTY;
    }
    Range image = Range.at(value(curve, x.lower())).hull(Range.at(value(curve, x.upper())));
    for (int point = curve.segment(x.lower()) + 1; curve.x(point) < x.upper(); point++) {
      image = image.hull(Range.at(curve.y(point)));
    }
    return image;
  }

  /** The curve's value, exact at its last point too. */
  static double value(Curve curve, double x) {
    return x == curve.upper() ? curve.y(curve.points() - 1) : curve.value(x);
  }

  /** The separate ranges of x on which the curve lies in the range, from left to right. */
  static List<Range> preimage(Curve curve, Range range) {
    List<Range> parts = new ArrayList<>();
    for (int segment = 0; segment + 1 < curve.points(); segment++) {
      Range y = Range.at(curve.y(segment)).hull(Range.at(curve.y(segment + 1))).meet(range);
      if (y.isEmpty()) {
        continue;
      }
      Range x = new Range(curve.x(segment), curve.x(segment + 1));
      if (curve.slope(segment) != 0) {
        x =
            Range.at(inverse(curve, segment, y.lower()))
                .hull(Range.at(inverse(curve, segment, y.upper())));
      }
      if (!parts.isEmpty() && parts.get(parts.size() - 1).upper() >= x.lower()) {
        x = x.hull(parts.remove(parts.size() - 1));
      }
      parts.add(x);
    }
    return parts;
  }

  /** The least and the largest slope over the range. */
  static Range slopes(Curve curve, Range range) {
    Range slopes = Range.EMPTY;
    for (int segment = 0; segment + 1 < curve.points(); segment++) {
      if (curve.x(segment) <= range.upper() && curve.x(segment + 1) >= range.lower()) {
        slopes = slopes.hull(Range.at(curve.slope(segment)));
      }
    }
    return slopes;
  }

  private static double inverse(Curve curve, int segment, double y) {
    return y == curve.y(segment + 1)
        ? curve.x(segment + 1)
        : curve.x(segment) + (y - curve.y(segment)) / curve.slope(segment);
  }
}
