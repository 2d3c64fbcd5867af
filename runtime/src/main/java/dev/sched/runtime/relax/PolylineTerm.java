package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.relax.Envelope.Line;

/** result = curve(argument), within the convex hull of its corners. */
record PolylineTerm(int result, Curve curve, int argument) implements Term {
  @Override
  public void outline(Box box, Cuts cuts) {
    offer(box, box.get(argument).middle(), cuts);
  }

  @Override
  public void separate(Box box, double[] point, Cuts cuts) {
    offer(box, point[argument], cuts);
  }

  private void offer(Box box, double at, Cuts cuts) {
    Interval x = box.get(argument);
    for (int sign = -1; sign <= 1 && x.isBounded() && x.width() > 0; sign += 2) {
      Line line = Envelope.below(curve, sign, x, at);
      cuts.plus(sign, result).plus(-line.slope(), argument).atLeast(line.intercept(), this);
    }
  }

  @Override
  public void blame(Box box, double[] point, Blame blame) {
    double at = point[argument];
    double margin = 1e-9 * box.width(argument);
    double nearest = Double.POSITIVE_INFINITY;
    for (int corner = 1; corner < curve.points() - 1; corner++) {
      double x = curve.x(corner);
      boolean inside = x > box.lower(argument) + margin && x < box.upper(argument) - margin;
      nearest = inside && Math.abs(x - at) < Math.abs(nearest - at) ? x : nearest;
    }
    blame.charge(argument, blame.cost(result, point[result], curve.value(at)), nearest);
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
