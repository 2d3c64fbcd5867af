package dev.sched.runtime.identify;

import dev.sched.runtime.identify.StaticMap.Piecewise;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A static map as a search sees it: its coefficients, and then its inner knots. */
final class MapParameters {
  /** The least share of the range between two knots, which keeps slopes finite. */
  private static final double LEAST_GAP = 0.02;

  private static final int KNOT_TRIALS = 16;

  private MapParameters() {}

  static double[] of(StaticMap map) {
    double[] values = map.coefficients();
    if (!(map instanceof Piecewise curve)) {
      return values;
    }
    double[] all = Arrays.copyOf(values, 2 * values.length - 2);
    System.arraycopy(curve.knots(), 1, all, values.length, values.length - 2);
    return all;
  }

  /** A map of the same form with the parameters that start at an index. */
  static StaticMap read(StaticMap form, double[] parameters, int from) {
    int count = form.coefficients().length;
    double[] values = Arrays.copyOfRange(parameters, from, from + count);
    if (!(form instanceof Piecewise curve)) {
      return form.with(values);
    }
    double[] knots = curve.knots().clone();
    double gap = (knots[count - 1] - knots[0]) * Math.min(LEAST_GAP, 0.5 / count);
    for (int j = 1; j < count - 1; j++) {
      double latest = knots[count - 1] - (count - 1 - j) * gap;
      knots[j] = Math.max(knots[j - 1] + gap, Math.min(latest, parameters[from + count + j - 1]));
    }
    return new Piecewise(knots, values);
  }

  /** The map's derivative by each parameter, at these points. */
  static double[][] derivatives(StaticMap map, double[] x) {
    double[][] basis = map.basis(x);
    if (!(map instanceof Piecewise)) {
      return basis;
    }
    double[][] all = Arrays.copyOf(basis, 2 * basis.length - 2);
    for (int j = 1; j < basis.length - 1; j++) {
      double[] byKnot = new double[x.length];
      for (int k = 0; k < x.length; k++) {
        byKnot[k] = basis[j][k] == 0 ? 0 : -basis[j][k] * map.slope(x[k]);
      }
      all[basis.length + j - 1] = byKnot;
    }
    return all;
  }

  /** The least-squares map of an order through points, over their range. */
  static StaticMap through(double[] x, double[] y, int order, boolean piecewise) {
    Scale range = Scale.of(x);
    if (!piecewise) {
      return fitted(new StaticMap.Polynomial(range, new double[order + 1]), x, y);
    }
    double[] knots =
        IntStream.rangeClosed(0, order).mapToDouble(j -> range.out(2.0 * j / order - 1)).toArray();
    return fitted(new Piecewise(knots, knots), x, y);
  }

  /** The curve with one more knot, where that lowers the error at these points most. */
  static Piecewise split(Piecewise curve, double[] x, double[] y) {
    double[] knots = curve.knots();
    Piecewise best = curve;
    double least = Double.POSITIVE_INFINITY;
    int trials = Math.max(2, KNOT_TRIALS / (knots.length - 1));
    for (int j = 1; j < knots.length; j++) {
      for (int trial = 1; trial < trials; trial++) {
        double[] more = Arrays.copyOf(knots, knots.length + 1);
        more[knots.length] = knots[j - 1] + (knots[j] - knots[j - 1]) * trial / trials;
        Arrays.sort(more);
        Piecewise finer = new Piecewise(more, curve.values(more));
        // Fitting the change keeps a knot without points nearby where it was.
        var change = LeastSquares.linear(finer.basis(x), LeastSquares.errors(y, finer.values(x)));
        if (change.squares() < least) {
          least = change.squares();
          double[] values = finer.coefficients().clone();
          Arrays.setAll(values, i -> values[i] + change.parameters()[i]);
          best = finer.with(values);
        }
      }
    }
    return best;
  }

  /** The curve without the knot whose loss changes it least. */
  static Piecewise merge(Piecewise curve) {
    double[] knots = curve.knots();
    Piecewise best = curve;
    double least = Double.POSITIVE_INFINITY;
    for (int j = 1; j < knots.length - 1; j++) {
      int dropped = j;
      double[] fewer =
          IntStream.range(0, knots.length)
              .filter(i -> i != dropped)
              .mapToDouble(i -> knots[i])
              .toArray();
      Piecewise coarser = new Piecewise(fewer, curve.values(fewer));
      double area =
          Math.abs(coarser.value(knots[j]) - curve.coefficients()[j])
              * (knots[j + 1] - knots[j - 1]);
      if (area < least) {
        least = area;
        best = coarser;
      }
    }
    return best;
  }

  private static StaticMap fitted(StaticMap form, double[] x, double[] y) {
    return form.with(LeastSquares.linear(form.basis(x), y).parameters());
  }
}
