package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Incidence;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.solve.Settings;
import org.jspecify.annotations.Nullable;

/** The best point so far, and how good another must be to be worth seeking. Safe across threads. */
final class Incumbent {
  /** Of the gap allowed, the rest is left for the rounding of whoever recomputes the objective. */
  private static final double GAP_USED = 0.98;

  private static final double WIDEST_GAP = 0.5;
  private static final int MOST_DECIMALS = 4;

  private final double gap;
  private final double offset;

  /** The objective is its offset plus a whole multiple of this; 0 if nothing is known. */
  private final double grain;

  private volatile double objective = Double.POSITIVE_INFINITY;
  private volatile double @Nullable [] point;

  Incumbent(Settings settings, Affine objective, Incidence incidence) {
    gap = Math.min(WIDEST_GAP, settings.gap());
    offset = objective.constant();
    grain = grain(objective, incidence);
  }

  /** Takes a feasible point if it is the best, and says whether it was. */
  synchronized boolean offer(double[] candidate, double value) {
    if (!(value < objective)) {
      return false;
    }
    point = candidate.clone();
    objective = value;
    return true;
  }

  double objective() {
    return objective;
  }

  double @Nullable [] point() {
    return point;
  }

  boolean exists() {
    return objective < Double.POSITIVE_INFINITY;
  }

  /** By how much a bound may fall short of this objective. */
  double tolerance(double value) {
    return GAP_USED * Math.max(Settings.ABSOLUTE_GAP, gap * Math.abs(value));
  }

  /** A point above this need not be found. */
  double cutoff() {
    double best = objective;
    return best < Double.POSITIVE_INFINITY ? best - Math.max(tolerance(best), 0.99 * grain) : best;
  }

  /** What a bound still lacks of the cutoff; without a point, a guess at it. */
  double shortfall(double bound) {
    double size = Double.isFinite(bound) ? Math.abs(bound) : 1;
    return exists() && Double.isFinite(bound) ? cutoff() - bound : 0.1 * size + 1e-3;
  }

  /** The least value that the objective can take at or above the bound. */
  double roundedUp(double bound) {
    if (grain == 0 || !(Math.abs(bound - offset) < 1e9 * grain)) {
      return bound;
    }
    return Math.max(bound, offset + grain * Math.ceil((bound - offset) / grain - 1e-3));
  }

  private static double grain(Affine objective, Incidence incidence) {
    double scale = Math.pow(10, MOST_DECIMALS);
    long divisor = 0;
    for (int term = 0; term < objective.size(); term++) {
      double scaled = Math.abs(objective.coefficient(term)) * scale;
      long other = Math.round(scaled);
      if (!incidence.isWhole(objective.node(term))
          || Math.abs(scaled - (double) other) > 1e-15 * scaled
          || scaled > 1e13) {
        return 0;
      }
      while (other != 0) {
        long rest = divisor % other;
        divisor = other;
        other = rest;
      }
    }
    return (double) divisor / scale;
  }
}
