package dev.sched.runtime.identify;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * Minimises a Hammerstein-Wiener model's simulation error over all its parameters at once. They are
 * the denominator's angles, each input's numerator and map, and the Wiener map. Numerators count in
 * units of A(1), so that moving a pole leaves the gain alone.
 */
final class HwRefinement {
  private static final double NUDGE = 1e-6;

  /** A model and its sum of squared errors. */
  record Fit(HwModel model, double squares) {}

  private final HwModel form;
  private final Samples samples;
  private final Saturation limits;

  HwRefinement(HwModel form, Samples samples, Saturation limits) {
    this.limits = limits;
    this.form = form;
    this.samples = samples;
  }

  Fit run(int evaluations) {
    var solution = LeastSquares.nonlinear(this::linearise, parameters(), evaluations);
    return new Fit(model(solution.parameters()), solution.squares());
  }

  double[] parameters() {
    DoubleStream.Builder all = DoubleStream.builder();
    Arrays.stream(Filters.angles(form.denominator())).forEach(all);
    double unit = Filters.sum(form.denominator());
    for (int i = 0; i < form.numerators().length; i++) {
      Arrays.stream(form.numerators()[i]).map(b -> b / unit).forEach(all);
      Arrays.stream(MapParameters.of(form.hammersteins().get(i))).forEach(all);
    }
    Arrays.stream(MapParameters.of(form.wiener())).forEach(all);
    return all.build().toArray();
  }

  private HwModel model(double[] parameters) {
    int at = form.denominator().length - 1;
    double[] denominator = Filters.stable(Arrays.copyOf(parameters, at));
    double unit = Filters.sum(denominator);
    double[][] numerators = new double[form.numerators().length][];
    List<StaticMap> maps = new ArrayList<>();
    for (int i = 0; i < numerators.length; i++) {
      int length = form.numerators()[i].length;
      numerators[i] = Arrays.stream(parameters, at, at + length).map(b -> b * unit).toArray();
      maps.add(MapParameters.read(form.hammersteins().get(i), parameters, at + length));
      at += length + MapParameters.of(maps.get(i)).length;
    }
    return new HwModel(
        maps,
        numerators,
        denominator,
        form.delay(),
        MapParameters.read(form.wiener(), parameters, at),
        limits);
  }

  LeastSquares.Linearised linearise(double[] parameters) {
    HwModel model = model(parameters);
    double[] a = model.denominator();
    double unit = Filters.sum(a);
    double[] z = model.linear(samples.inputs());
    List<double[]> columns = byAngles(Arrays.copyOf(parameters, a.length - 1), z);
    for (int i = 0; i < model.numerators().length; i++) {
      StaticMap map = model.hammersteins().get(i);
      double[] filtered =
          Filters.apply(map.values(samples.inputs()[i]), new double[] {unit}, a, model.delay());
      for (int lag = 0; lag < model.numerators()[i].length; lag++) {
        columns.add(Filters.delayed(filtered, lag));
      }
      for (double[] derivative : MapParameters.derivatives(map, samples.inputs()[i])) {
        columns.add(Filters.apply(derivative, model.numerators()[i], a, model.delay()));
      }
    }
    double[] slopes = new double[z.length];
    Arrays.setAll(slopes, k -> model.wiener().slope(z[k]));
    for (double[] column : columns) {
      for (int k = 0; k < column.length; k++) {
        column[k] *= slopes[k];
      }
    }
    columns.addAll(List.of(MapParameters.derivatives(model.wiener(), z)));
    double[] predicted = model.wiener().values(z);
    double[] errors = LeastSquares.errors(samples.output(), predicted);
    for (int k = 0; k < errors.length; k++) {
      errors[k] = limits.hides(samples.output()[k], predicted[k]) ? Double.NaN : errors[k];
    }
    return new LeastSquares.Linearised(columns.toArray(double[][]::new), errors);
  }

  /** With z = A(1) B / A w, a change dA gives dz = (dA(1) / A(1) - dA / A) z. */
  private static List<double[]> byAngles(double[] angles, double[] z) {
    double[] a = Filters.stable(angles);
    double[] filtered = Filters.divide(z, a);
    List<double[]> columns = new ArrayList<>();
    for (int j = 0; j < angles.length; j++) {
      double[] moved = angles.clone();
      moved[j] += NUDGE;
      double[] above = Filters.stable(moved);
      moved[j] -= 2 * NUDGE;
      double[] below = Filters.stable(moved);
      double[] fall = new double[a.length];
      Arrays.setAll(fall, i -> (below[i] - above[i]) / (2 * NUDGE));
      double[] column = Filters.addProduct(new double[z.length], filtered, fall, 0);
      columns.add(
          Filters.addProduct(column, z, new double[] {-Filters.sum(fall) / Filters.sum(a)}, 0));
    }
    return columns;
  }
}
