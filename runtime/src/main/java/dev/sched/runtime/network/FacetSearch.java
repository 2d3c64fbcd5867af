package dev.sched.runtime.network;

import dev.sched.runtime.graph.Mapping;
import dev.sched.runtime.relax.Plane;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Finds the facet of the convex envelope of sign * output at a point. A simplex of points on the
 * graph holds the point; the cell tree finds what lies farthest below the simplex's plane, which
 * then enters it. Each plane is lowered by that proven distance, so every round gives a valid one.
 */
final class FacetSearch {
  private static final int ROUNDS = 30;
  private static final double INWARD = 1e-6;

  private final CellTree tree;
  private final Mapping.Kernel kernel;
  private final int output;
  private final int sign;
  private final double[] lower;
  private final double[] upper;
  private final double[] point;

  /** The sides of some width, those along which the point is farthest first. */
  private final int[] sides;

  private final double[][] vertices;
  private final double[] heights;

  /** Each vertex's weight as a function of the place in the box: a factor per side, a constant. */
  private final double[][] weights;

  FacetSearch(
      CellTree tree,
      Network network,
      int output,
      int sign,
      double[] lower,
      double[] upper,
      double[] point) {
    this.tree = tree;
    this.kernel = network.kernel();
    this.output = output;
    this.sign = sign;
    this.lower = lower;
    this.upper = upper;
    this.point = point;
    sides =
        IntStream.range(0, network.inputs())
            .filter(input -> upper[input] - lower[input] > 1e-9 * (1 + Math.abs(lower[input])))
            .boxed()
            .sorted(Comparator.comparingDouble(input -> -place(point, input)))
            .mapToInt(Integer::intValue)
            .toArray();
    vertices = new double[sides.length + 1][];
    heights = new double[sides.length + 1];
    weights = new double[sides.length + 1][sides.length + 1];
  }

  Plane run(double tolerance) {
    double[] tangent = new double[point.length];
    double height = sign * kernel.gradient(output, point, tangent);
    for (int input = 0; input < tangent.length; input++) {
      tangent[input] *= sign;
    }
    startAtCorners();
    Plane best = new Plane(tangent, Double.NEGATIVE_INFINITY);
    for (int round = 0; round < ROUNDS; round++) {
      double[] slopes = round == 0 ? tangent : simplexSlopes();
      double reach =
          round == 0 ? height : heights[0] + dot(slopes, point) - dot(slopes, vertices[0]);
      double level = reach - dot(slopes, point);
      CellTree.Minimum lowest = tree.minimum(sign, slopes, lower, upper, tolerance / 2, level);
      Plane plane = new Plane(slopes, lowest.bound());
      best = plane.value(point) > best.value(point) ? plane : best;
      if (Math.min(height, reach) - best.value(point) <= tolerance) {
        break;
      }
      if (!enter(lowest.point()) && round > 0) {
        break;
      }
    }
    return best;
  }

  /** How far, along each input, the points that support the facet lie from the point. */
  double[] spread() {
    double[] spread = new double[point.length];
    for (int vertex = 0; vertex < vertices.length; vertex++) {
      for (int side : sides) {
        spread[side] +=
            Math.max(0, weight(vertex, point, 0)) * Math.abs(vertices[vertex][side] - point[side]);
      }
    }
    return spread;
  }

  private void startAtCorners() {
    double[] corner = point.clone();
    for (int side : sides) {
      corner[side] = lower[side];
    }
    for (int vertex = 0; vertex < vertices.length; vertex++) {
      if (vertex > 0) {
        corner[sides[vertex - 1]] = upper[sides[vertex - 1]];
      }
      vertices[vertex] = corner.clone();
      heights[vertex] = sign * kernel.value(output, corner);
      weights[vertex][vertex == 0 ? sides.length : vertex - 1] = 1;
      if (vertex < sides.length) {
        weights[vertex][vertex] = -1;
      }
    }
  }

  private double[] simplexSlopes() {
    double[] slopes = new double[point.length];
    for (int at = 0; at < sides.length; at++) {
      for (int vertex = 1; vertex < vertices.length; vertex++) {
        slopes[sides[at]] += (heights[vertex] - heights[0]) * weights[vertex][at];
      }
      slopes[sides[at]] /= upper[sides[at]] - lower[sides[at]];
    }
    return slopes;
  }

  /** One pivot; false if the newcomer does not lie below the simplex. */
  private boolean enter(double[] newcomer) {
    double height = sign * kernel.value(output, newcomer);
    double[] shares = new double[vertices.length];
    double gain = -height;
    int leaving = -1;
    double ratio = Double.POSITIVE_INFINITY;
    for (int vertex = 0; vertex < vertices.length; vertex++) {
      shares[vertex] = weight(vertex, newcomer, 0);
      gain += shares[vertex] * heights[vertex];
      // A point on the box's edge would leave the slope across that edge undetermined.
      double held = weight(vertex, point, INWARD);
      if (shares[vertex] > 1e-9 && held / shares[vertex] < ratio) {
        ratio = held / shares[vertex];
        leaving = vertex;
      }
    }
    if (leaving < 0 || !(gain > 1e-14 * Math.abs(height))) {
      return false;
    }
    for (int term = 0; term <= sides.length; term++) {
      weights[leaving][term] /= shares[leaving];
      for (int vertex = 0; vertex < vertices.length; vertex++) {
        weights[vertex][term] -= vertex == leaving ? 0 : shares[vertex] * weights[leaving][term];
      }
    }
    vertices[leaving] = newcomer;
    heights[leaving] = height;
    return true;
  }

  private double weight(int vertex, double[] x, double inward) {
    double weight = weights[vertex][sides.length];
    for (int at = 0; at < sides.length; at++) {
      double inside = (sides.length - at) / (sides.length + 1.0);
      weight += weights[vertex][at] * ((1 - inward) * place(x, sides[at]) + inward * inside);
    }
    return weight;
  }

  private double place(double[] x, int side) {
    return (x[side] - lower[side]) / (upper[side] - lower[side]);
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int at = 0; at < a.length; at++) {
      sum += a[at] * b[at];
    }
    return sum;
  }
}
