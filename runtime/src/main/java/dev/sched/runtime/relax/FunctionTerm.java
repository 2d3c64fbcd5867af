package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Univariate;
import dev.sched.runtime.relax.Envelope.Line;
import dev.sched.runtime.structure.Pressure;
import org.jspecify.annotations.Nullable;

/** result = function(argument), between its exact envelopes. */
record FunctionTerm(int result, Univariate function, int argument, boolean whole) implements Term {
  private static final double STEEP = 1e5;

  @Override
  public void outline(Box box, Cuts cuts) {
    Interval x = box.get(argument);
    double reach = 1 + Math.abs(x.middle());
    double from = Double.isFinite(x.lower()) ? x.lower() : x.middle() - reach;
    double to = Double.isFinite(x.upper()) ? x.upper() : x.middle() + reach;
    for (int sign = -1; sign <= 1 && x.width() > 0; sign += 2) {
      Line before = null;
      for (int sample = 0; sample < 3; sample++) {
        Line line = line(sign, x, from + (0.1 + 0.4 * sample) * (to - from));
        if (line != null && (before == null || line.slope() != before.slope())) {
          offer(line, sign, cuts);
          before = line;
        }
      }
    }
  }

  @Override
  public void separate(Box box, double[] point, Cuts cuts) {
    Interval x = box.get(argument);
    double at = x.clamp(point[argument]);
    double truth = function.value(at);
    for (int sign = -1; sign <= 1; sign += 2) {
      if (Double.isFinite(truth) && sign * (truth - point[result]) <= 0 && !whole) {
        continue;
      }
      Line line = line(sign, x, at);
      if (line == null || Math.abs(line.slope()) > STEEP) {
        // The tangent where the function reaches the point's height is flatter, and cuts as well.
        Interval beneath = new Interval(Double.NEGATIVE_INFINITY, sign * point[result]);
        Interval level = function.preimage(beneath.times(sign), x);
        if (!level.isEmpty() && offer(line(sign, x, level.clamp(at)), sign, cuts)) {
          continue;
        }
      }
      offer(line, sign, cuts);
    }
  }

  /** Between whole arguments, a convex function lies above the chord of two neighbours. */
  private @Nullable Line line(int sign, Interval x, double at) {
    if (whole && x.width() >= 1 && Math.abs(at) < 1e6 && function.isSmoothOn(x)) {
      double left = Math.min(Math.floor(at), x.upper() - 1);
      if (function.curvatureRange(x).times(sign).lower() >= 0) {
        return chord(sign, left);
      }
    }
    return Envelope.below(function, sign, x, at);
  }

  private Line chord(int sign, double left) {
    double first = sign * function.value(left);
    double second = sign * function.value(left + 1);
    double rounding = 1e-14 * (Math.abs(first) + Math.abs(second)) * (1 + Math.abs(left));
    return new Line(second - first, first - (second - first) * left - rounding);
  }

  private boolean offer(@Nullable Line line, int sign, Cuts cuts) {
    return line != null
        && cuts.plus(sign, result).plus(-line.slope(), argument).atLeast(line.intercept(), this);
  }

  @Override
  public void blame(Box box, double[] point, Blame blame) {
    double truth = function.value(point[argument]);
    double cost = blame.cost(result, point[result], truth);
    int sign = truth > point[result] ? 1 : -1;
    Line line = cost > 0 ? line(sign, box.get(argument), point[argument]) : null;
    if (line != null && Double.isFinite(truth)) {
      // What a further cut would mend hardly calls for a branch.
      double lasting =
          (sign * truth - line.value(point[argument])) / Math.abs(truth - point[result]);
      cost *= Math.max(1e-3, Math.min(1, lasting));
    }
    blame.charge(argument, cost, function.isSmoothOn(box.get(argument)) ? Double.NaN : 0);
  }

  @Override
  public boolean isConvex(Box box, Pressure pressure) {
    Interval x = box.get(argument);
    if (!x.isBounded() || !function.isSmoothOn(x)) {
      return false;
    }
    Interval curvature = function.curvatureRange(x);
    return (curvature.lower() >= 0 || !pressure.needsBound(result, 1))
        && (curvature.upper() <= 0 || !pressure.needsBound(result, -1));
  }

  @Override
  public boolean defines(int node) {
    return node == result;
  }

  @Override
  public int[] arguments() {
    return new int[] {argument};
  }
}
