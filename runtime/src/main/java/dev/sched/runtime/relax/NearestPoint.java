package dev.sched.runtime.relax;

import java.util.ArrayList;
import java.util.List;

/** The point nearest the origin in the convex hull of a growing set, after Wolfe (1976). */
final class NearestPoint {
  private final List<double[]> corners = new ArrayList<>();
  private final double[] shares;
  private final int dimensions;

  NearestPoint(int dimensions) {
    this.dimensions = dimensions;
    shares = new double[dimensions + 2];
  }

  /** Adds a point, and returns the nearest one. Points that no longer bear on it are dropped. */
  double[] add(double[] point) {
    if (corners.size() <= dimensions) {
      shares[corners.size()] = corners.isEmpty() ? 1 : 0;
      corners.add(point);
    }
    while (corners.size() > 1) {
      double[] target = affineShares();
      double step = 1;
      int leaving = -1;
      for (int i = 0; i < corners.size(); i++) {
        double reach = shares[i] == 0 ? 0 : shares[i] / (shares[i] - target[i]);
        if (target[i] <= 0 && reach <= step) {
          step = reach;
          leaving = i;
        }
      }
      for (int i = 0; i < corners.size(); i++) {
        shares[i] += step * (target[i] - shares[i]);
      }
      if (leaving < 0) {
        break;
      }
      System.arraycopy(shares, leaving + 1, shares, leaving, corners.size() - leaving - 1);
      corners.remove(leaving);
    }
    double[] nearest = new double[dimensions];
    for (int i = 0; i < corners.size(); i++) {
      addTo(nearest, shares[i], corners.get(i));
    }
    return nearest;
  }

  /** The weights of the nearest point of the corners' affine hull, by modified Gram-Schmidt. */
  private double[] affineShares() {
    int edges = corners.size() - 1;
    double[][] basis = new double[edges][];
    double[][] overlaps = new double[edges][edges];
    double[] rest = corners.get(0).clone();
    double[] target = new double[edges + 1];
    for (int i = 0; i < edges; i++) {
      basis[i] = corners.get(i + 1).clone();
      addTo(basis[i], -1, corners.get(0));
      for (int j = 0; j < i; j++) {
        overlaps[j][i] = projection(basis[i], basis[j]);
        addTo(basis[i], -overlaps[j][i], basis[j]);
      }
      target[i + 1] = -projection(rest, basis[i]);
      addTo(rest, target[i + 1], basis[i]);
    }
    target[0] = 1;
    for (int i = edges - 1; i >= 0; i--) {
      for (int j = i + 1; j < edges; j++) {
        target[i + 1] -= overlaps[i][j] * target[j + 1];
      }
      target[0] -= target[i + 1];
    }
    return target;
  }

  private static double projection(double[] vector, double[] onto) {
    double length = dot(onto, onto);
    return length > 1e-28 ? dot(vector, onto) / length : 0;
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static void addTo(double[] sum, double factor, double[] vector) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * vector[i];
    }
  }
}
