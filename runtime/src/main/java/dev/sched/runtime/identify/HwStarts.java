package dev.sched.runtime.identify;

import dev.sched.runtime.identify.StaticMap.Piecewise;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/** Starting points for the refinement of a Hammerstein-Wiener model, on scaled samples. */
final class HwStarts {
  private static final double[] POLES = {0.2, 0.6, 0.8, 0.9, 0.96, 0.99};

  private HwStarts() {}

  /**
   * A start from the samples alone. For a given denominator, the products of numerator and
   * Hammerstein coefficients enter linearly; their nearest matrix of rank one separates the two.
   */
  static HwRefinement.Fit cold(Samples samples, HwOrders orders) {
    HwRefinement.Fit best = withDenominator(samples, orders, equationError(samples, orders));
    for (double pole : POLES) {
      double[] denominator = new double[orders.poles() + 1];
      denominator[0] = 1;
      for (int i = 0; i < orders.poles(); i++) {
        double[] factor = {1, -(i < 2 ? pole : pole / 2)};
        denominator = Filters.addProduct(new double[denominator.length], denominator, factor, 0);
      }
      HwRefinement.Fit other = withDenominator(samples, orders, denominator);
      best = other.squares() < best.squares() ? other : best;
    }
    return best;
  }

  /** A model of other orders that behaves much like a fitted one. */
  static HwModel warm(HwModel from, Samples samples, HwOrders orders) {
    double[] denominator =
        Filters.stable(Arrays.copyOf(Filters.angles(from.denominator()), orders.poles()));
    double[] z = from.linear(samples.inputs());
    List<StaticMap> maps = new ArrayList<>();
    for (int i = 0; i < samples.inputs().length; i++) {
      StaticMap map = from.hammersteins().get(i);
      double[] u = samples.inputs()[i];
      maps.add(resized(map, u, map.values(u), orders.hammerstein(), orders.piecewise()));
    }
    int length = orders.zeros() + 1;
    double[][] columns = new double[maps.size() * length][];
    for (int j = 0; j < columns.length; j++) {
      double[] w = maps.get(j / length).values(samples.inputs()[j / length]);
      columns[j] = Filters.apply(w, new double[] {1}, denominator, orders.delay() + j % length);
    }
    double[] b = LeastSquares.linear(columns, z).parameters();
    double[][] numerators = new double[maps.size()][];
    Arrays.setAll(numerators, i -> Arrays.copyOfRange(b, i * length, (i + 1) * length));
    StaticMap wiener =
        resized(from.wiener(), z, samples.output(), orders.wiener(), orders.piecewise());
    return new HwModel(maps, numerators, denominator, orders.delay(), wiener, Saturation.NONE);
  }

  private static StaticMap resized(
      StaticMap map, double[] x, double[] y, int order, boolean piecewise) {
    if (!piecewise || !(map instanceof Piecewise given)) {
      return MapParameters.through(x, y, order, piecewise);
    }
    Piecewise curve = given;
    for (int segments = curve.knots().length - 1;
        segments != order;
        segments += segments < order ? 1 : -1) {
      curve = segments < order ? MapParameters.split(curve, x, y) : MapParameters.merge(curve);
    }
    return curve;
  }

  private static HwRefinement.Fit withDenominator(Samples samples, HwOrders orders, double[] a) {
    int inputs = samples.inputs().length;
    int length = orders.zeros() + 1;
    int terms = orders.hammerstein() + 1;
    double[] unit = {Filters.sum(a)};
    List<StaticMap> maps = new ArrayList<>();
    List<double[]> columns = new ArrayList<>();
    for (double[] u : samples.inputs()) {
      StaticMap map = MapParameters.through(u, u, orders.hammerstein(), orders.piecewise());
      maps.add(map);
      for (double[] term : map.basis(u)) {
        double[] filtered = Filters.apply(term, unit, a, orders.delay());
        for (int lag = 0; lag < length; lag++) {
          columns.add(Filters.delayed(filtered, lag));
        }
      }
    }
    double[] ones = new double[samples.size()];
    Arrays.fill(ones, 1);
    columns.add(ones);
    double[] products =
        LeastSquares.linear(columns.toArray(double[][]::new), samples.output()).parameters();
    double[][] numerators = new double[inputs][];
    for (int i = 0; i < inputs; i++) {
      int base = i * terms * length;
      double[][] block = new double[terms][];
      Arrays.setAll(
          block, j -> Arrays.copyOfRange(products, base + j * length, base + (j + 1) * length));
      var parts = new SingularValueDecomposition(new Array2DRowRealMatrix(block, false));
      maps.set(i, maps.get(i).with(parts.getU().getColumn(0)));
      numerators[i] =
          parts.getV().getColumnVector(0).mapMultiply(parts.getNorm() * unit[0]).toArray();
    }
    double[] z =
        new HwModel(maps, numerators, a, orders.delay(), maps.get(0), Saturation.NONE)
            .linear(samples.inputs());
    StaticMap wiener =
        MapParameters.through(z, samples.output(), orders.wiener(), orders.piecewise());
    double squares =
        Arrays.stream(LeastSquares.errors(samples.output(), wiener.values(z)))
            .filter(error -> !Double.isNaN(error))
            .map(error -> error * error)
            .sum();
    return new HwRefinement.Fit(
        new HwModel(maps, numerators, a, orders.delay(), wiener, Saturation.NONE), squares);
  }

  /** The denominator of the linear model that best predicts one step ahead. */
  private static double[] equationError(Samples samples, HwOrders orders) {
    double[] y = samples.output().clone();
    Arrays.setAll(y, k -> !Double.isNaN(y[k]) ? y[k] : k == 0 ? 0 : y[k - 1]);
    List<double[]> columns = new ArrayList<>();
    for (int lag = 1; lag <= orders.poles(); lag++) {
      columns.add(Filters.delayed(y, lag));
    }
    for (double[] u : samples.inputs()) {
      for (int lag = 0; lag <= orders.zeros(); lag++) {
        columns.add(Filters.delayed(u, orders.delay() + lag));
      }
    }
    double[] ones = new double[y.length];
    Arrays.fill(ones, 1);
    columns.add(ones);
    double[] target = y.clone();
    Arrays.fill(
        target,
        0,
        Math.min(y.length / 2, orders.poles() + orders.zeros() + orders.delay()),
        Double.NaN);
    double[] found = LeastSquares.linear(columns.toArray(double[][]::new), target).parameters();
    double[] a = new double[orders.poles() + 1];
    Arrays.setAll(a, i -> i == 0 ? 1 : -found[i - 1]);
    return Filters.stable(Filters.angles(a));
  }
}
