package dev.sched.runtime.wavelet;

import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;

/**
 * Schedules with ever fewer coefficients, from the full grid's down. Each coefficient is charged a
 * rising fee, through the reweighted square fee * c^2 / max(c0, floor)^2, where c0 is its last
 * size.
 */
final class SparsePath {
  private static final double FLOOR = 2e-3;
  private static final double RISE = 1.25;
  private static final int STEPS = 48;

  private record Stage(double[] point, long support) {}

  private final List<Stage> stages = new ArrayList<>();

  /** The saving is what the full grid gains over the fewest coefficients. */
  SparsePath(Coefficients coefficients, double[] fullGrid, double saving, Control control) {
    Sensitivity sensitivity = new Sensitivity(coefficients);
    BitSet means = coefficients.means();
    double[] point = fullGrid;
    double fee = saving / Math.pow(RISE, STEPS);
    for (int step = 0; step < STEPS && !control.shouldStop(); step++) {
      double[] sizes = coefficients.sizes(point);
      long support = Arrays.stream(sizes).filter(size -> size > FLOOR).count();
      stages.add(new Stage(point, support));
      if (support <= means.cardinality() + 1) {
        break;
      }
      fee *= RISE;
      double[] weights = new double[sizes.length];
      for (int index : coefficients.others(means).stream().toArray()) {
        double squares =
            Arrays.stream(coefficients.mates(index)).mapToDouble(at -> sizes[at] * sizes[at]).sum();
        weights[index] =
            fee / Math.max(squares, FLOOR * FLOOR) / Math.pow(coefficients.span(index), 2);
      }
      point = sensitivity.settle(weights, point, control).orElse(point);
    }
  }

  /** The schedules just above and just within a count of coefficients. */
  List<double[]> around(int count) {
    List<double[]> points = new ArrayList<>();
    Comparator<Stage> bySupport = Comparator.comparingLong(Stage::support);
    stages.stream()
        .filter(x -> x.support() > count)
        .min(bySupport)
        .ifPresent(x -> points.add(x.point()));
    stages.stream()
        .filter(x -> x.support() <= count)
        .max(bySupport)
        .ifPresent(x -> points.add(x.point()));
    return points;
  }
}
