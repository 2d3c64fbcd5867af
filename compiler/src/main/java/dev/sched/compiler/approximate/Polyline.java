package dev.sched.compiler.approximate;

import dev.sched.compiler.model.Term;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.interval.Interval;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Chords of a smooth curve, each as long as the tolerance allows.
 *
 * @param error proven to hold the curve less the chords, everywhere in their range
 */
public record Polyline(Curve curve, Interval error) {
  /** Beyond this many chords, the exact curve is the smaller problem. */
  public static final int MOST_SEGMENTS = 256;

  private static final int SAMPLES = 24;
  private static final int BISECTIONS = 60;
  private static final int MOST_BOXES = 400_000;

  /** The shares of the tolerance that sampling may use, and that the proof may add to it. */
  private static final double AIM = 0.98;

  private static final double SLACK = 0.01;

  /** Nothing if the curve is undefined or unbounded in its range, or needs too many chords. */
  public static Optional<Polyline> of(Term.Approximation term, Evaluation params) {
    Search search = new Search(new SmoothCurve(term.body(), params), term.tolerance());
    List<Double> points = new ArrayList<>(List.of(term.lower()));
    Interval error = Interval.ZERO;
    for (double left = term.lower(); left < term.upper(); left = points.get(points.size() - 1)) {
      double right = search.reach(left, term.upper());
      Interval proven = search.prove(left, right);
      // Sampling can miss a narrow bump that the proof finds.
      while (proven.isBounded() && proven.magnitude() > term.tolerance()) {
        right = search.reach(left, (left + right) / 2);
        proven = search.prove(left, right);
      }
      if (!proven.isBounded() || points.size() > MOST_SEGMENTS) {
        return Optional.empty();
      }
      points.add(right);
      error = error.hull(proven);
    }
    double[] xs = points.stream().mapToDouble(Double::doubleValue).toArray();
    double[] ys = points.stream().mapToDouble(search.smooth::at).toArray();
    return Optional.of(new Polyline(new Curve(xs, ys), error));
  }

  private static final class Search {
    private final SmoothCurve smooth;
    private final double tolerance;
    private int boxes;

    Search(SmoothCurve smooth, double tolerance) {
      this.smooth = smooth;
      this.tolerance = tolerance;
    }

    /** About the farthest end of a chord whose samples are within the tolerance. */
    double reach(double left, double limit) {
      double good = left;
      double bad = limit;
      if (fits(left, limit)) {
        return limit;
      }
      for (int round = 0; round < BISECTIONS && bad - good > 2e-3 * (good - left); round++) {
        double middle = (good + bad) / 2;
        if (fits(left, middle)) {
          good = middle;
        } else {
          bad = middle;
        }
      }
      return good;
    }

    private boolean fits(double left, double right) {
      double first = smooth.at(left);
      double rise = smooth.at(right) - first;
      for (int sample = 1; sample < SAMPLES; sample++) {
        double share = (double) sample / SAMPLES;
        double miss = smooth.at(left + share * (right - left)) - (first + share * rise);
        if (!(Math.abs(miss) <= AIM * tolerance)) {
          return false;
        }
      }
      return true;
    }

    /**
     * Encloses the curve less its chord, by splitting until the mean-value form is close to the
     * errors seen. It stops at one beyond the tolerance, and is unbounded where it cannot tell.
     */
    Interval prove(double left, double right) {
      double first = smooth.at(left);
      double last = smooth.at(right);
      if (!(right > left) || Double.isNaN(first + last)) {
        return Interval.ENTIRE;
      }
      Interval slope = Interval.of(last).plus(-first).over(Interval.of(right).plus(-left));
      Interval seen = Interval.ZERO;
      Interval proven = Interval.ZERO;
      Deque<Interval> open = new ArrayDeque<>(List.of(new Interval(left, right)));
      while (!open.isEmpty() && seen.magnitude() <= tolerance) {
        Interval box = open.poll();
        Interval middle = Interval.of(box.middle());
        Interval there =
            smooth.over(middle).value().minus(middle.plus(-left).times(slope).plus(first));
        if (++boxes > MOST_BOXES || !there.isBounded()) {
          return Interval.ENTIRE;
        }
        seen = seen.hull(there);
        Enclosure whole = smooth.over(box);
        Interval error = whole.value().minus(box.plus(-left).times(slope).plus(first));
        if (whole.slope().isBounded()) {
          error = error.intersect(there.plus(whole.slope().minus(slope).times(box.minus(middle))));
        }
        if (error.lower() >= seen.lower() - SLACK * tolerance
            && error.upper() <= seen.upper() + SLACK * tolerance) {
          proven = proven.hull(error);
        } else {
          open.add(new Interval(box.lower(), box.middle()));
          open.add(new Interval(box.middle(), box.upper()));
        }
      }
      return proven.hull(seen);
    }
  }
}
