package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Arc;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.relax.Switches.Setting;
import java.util.Arrays;
import java.util.List;

/**
 * The convex hull of a curve: a base, the nodes that it alone decides, and the binaries that
 * confine it. With binaries this is the hull of a union of arcs, so its cuts include the
 * perspective cuts.
 *
 * <p>A cut's direction comes from the point of the hull nearest to the one to be cut off. Its side
 * is then proven on the whole curve, so that a poor direction can make it weak but never wrong.
 */
final class HullTerm implements Term {
  private static final int MOST_STEPS = 30;

  /** The search for a direction ends when its cut has this share of the greatest depth. */
  private static final double DEEP_ENOUGH = 0.98;

  private final Arc arc;
  private final int curves;
  private final boolean whole;
  private final Switches switches;

  /** The base, the other outputs of the arc, then the binaries. */
  private final int[] nodes;

  /** The least weighted sum over the hull is at least the bound, and is taken near the point. */
  private record Support(double bound, double[] point) {}

  HullTerm(Arc arc, int[] outputs, boolean whole, Switches switches) {
    this.arc = arc;
    this.curves = outputs.length;
    this.whole = whole;
    this.switches = switches;
    nodes = Arrays.copyOf(outputs, curves + switches.size());
    for (int i = 0; i < switches.size(); i++) {
      nodes[curves + i] = switches.node(i);
    }
  }

  /** For each output, the lowest and the highest line with the slope of its chord. */
  @Override
  public void outline(Box box, Cuts cuts) {
    Interval x = box.get(nodes[0]);
    double[] from = arc.tape().values(x.lower());
    double[] to = arc.tape().values(x.upper());
    for (int output = 1; output < curves; output++) {
      double slope = (to[output] - from[output]) / x.width();
      for (int sign = -1; sign <= 1 && Double.isFinite(slope); sign += 2) {
        double[] weights = new double[curves];
        weights[0] = -sign * slope;
        weights[output] = sign;
        double side = arc.minimum(weights, x, whole, 1e-4 * box.width(nodes[output])).bound();
        cuts.plus(weights[0], nodes[0]).plus(sign, nodes[output]).atLeast(side, this);
      }
    }
  }

  @Override
  public void separate(Box box, double[] point, Cuts cuts) {
    List<Setting> settings = switches.on(box);
    if (settings.isEmpty() || box.width(nodes[0]) == 0) {
      return;
    }
    double[] scales = new double[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      double width = box.width(nodes[i]);
      scales[i] = width > 1e-12 * box.get(nodes[i]).magnitude() ? 1 / width : 0;
    }
    NearestPoint hull = new NearestPoint(nodes.length);
    double[] corner = nearbyCorner(settings, point);
    double[] best = {};
    double side = 0;
    double depth = cuts.negligible();
    for (int step = 0; step < MOST_STEPS && isDefined(corner); step++) {
      double[] weights = hull.add(offset(corner, point, scales));
      double distance = Math.sqrt(NearestPoint.dot(weights, weights));
      if (DEEP_ENOUGH * distance <= depth || !Double.isFinite(distance)) {
        break;
      }
      double here = 0;
      for (int i = 0; i < nodes.length; i++) {
        weights[i] *= Math.abs(weights[i]) < 1e-9 * distance ? 0 : scales[i] / distance;
        here += weights[i] * point[nodes[i]];
      }
      Support support = support(weights, settings, Math.min(1e-5, 0.005 * distance));
      if (support.bound - here > depth) {
        best = weights;
        side = support.bound;
        depth = support.bound - here;
      }
      corner = support.point;
    }
    for (int i = 0; i < best.length; i++) {
      cuts.plus(best[i], nodes[i]);
    }
    cuts.atLeast(side, this);
  }

  private double[] nearbyCorner(List<Setting> settings, double[] point) {
    Setting nearest = settings.get(0);
    for (Setting setting : settings) {
      boolean same = true;
      for (int i = 0; i < switches.size(); i++) {
        same &= setting.value(i) == Math.round(point[nodes[curves + i]]);
      }
      nearest = same ? setting : nearest;
    }
    return corner(nearest, point[nodes[0]]);
  }

  private double[] corner(Setting setting, double argument) {
    double x = setting.range().clamp(whole ? Math.rint(argument) : argument);
    double[] corner = Arrays.copyOf(arc.tape().values(x), nodes.length);
    if (!isDefined(corner)) {
      double inside = x + 1e-9 * (setting.range().middle() - x);
      corner = Arrays.copyOf(arc.tape().values(inside), nodes.length);
    }
    for (int i = 0; i < switches.size(); i++) {
      corner[curves + i] = setting.value(i);
    }
    return corner;
  }

  private Support support(double[] weights, List<Setting> settings, double tolerance) {
    double[] alongArc = Arrays.copyOf(weights, curves);
    double bound = Double.POSITIVE_INFINITY;
    Setting lowest = settings.get(0);
    double argument = lowest.range().middle();
    for (Setting setting : settings) {
      Arc.Minimum minimum = arc.minimum(alongArc, setting.range(), whole, tolerance);
      Interval value = new Interval(Math.min(minimum.bound(), Double.MAX_VALUE), Double.MAX_VALUE);
      for (int i = 0; i < switches.size(); i++) {
        value = value.plus(weights[curves + i] * setting.value(i));
      }
      if (value.lower() < bound) {
        bound = value.lower();
        lowest = setting;
        argument = minimum.argument();
      }
    }
    return new Support(bound, corner(lowest, argument));
  }

  private double[] offset(double[] corner, double[] point, double[] scales) {
    double[] offset = new double[nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      offset[i] = scales[i] == 0 ? 0 : (corner[i] - point[nodes[i]]) * scales[i];
    }
    return offset;
  }

  private static boolean isDefined(double[] corner) {
    return Double.isFinite(NearestPoint.dot(corner, corner));
  }

  @Override
  public void blame(Box box, double[] point, Blame blame) {
    double[] truth = arc.tape().values(point[nodes[0]]);
    for (int output = 1; output < curves; output++) {
      blame.charge(nodes[0], blame.cost(nodes[output], point[nodes[output]], truth[output]));
    }
  }

  @Override
  public boolean defines(int node) {
    for (int output = 1; output < curves; output++) {
      if (nodes[output] == node) {
        return true;
      }
    }
    return false;
  }

  @Override
  public int[] arguments() {
    return new int[] {nodes[0]};
  }

  @Override
  public boolean isCheap() {
    return false;
  }
}
