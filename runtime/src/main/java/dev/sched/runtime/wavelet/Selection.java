package dev.sched.runtime.wavelet;

import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The published rules for the first set, for deletion and for insertion. */
final class Selection {
  /** The weight of a score that only breaks ties. */
  private static final double TIE = 1e-5;

  private static final int HELPINGS = 4;
  private static final double[] REACHES = {1e-3, 1e-2};

  private final Coefficients coefficients;
  private final Rules rules;
  private final Sensitivity sensitivity;
  private final double[] prices;

  /** What ranks coefficients where nothing else does: the full grid's schedule, or the prices. */
  private final double[] guide;

  Selection(Coefficients coefficients, Rules rules, double @Nullable [] fullGrid) {
    this.coefficients = coefficients;
    this.rules = rules;
    sensitivity = new Sensitivity(coefficients);
    prices = priceCoefficients();
    guide = fullGrid == null ? prices : blend(coefficients.sizes(fullGrid), prices);
  }

  /** The means, and the price's own largest coefficients. */
  BitSet first() {
    return grow(coefficients.means(), new BitSet(), prices, Math.min(rules.start(), rules.limit()));
  }

  /** A larger set, for one within which no schedule was found. */
  BitSet widen(BitSet active, int count) {
    return grow(active, new BitSet(), guide, count);
  }

  /** The active coefficients that stay above the threshold of deletion, and the means. */
  BitSet survivors(Trial trial) {
    double[] values = coefficients.of(trial.point());
    double[] norms = new double[coefficients.series().size()];
    for (int index : trial.active().stream().toArray()) {
      if (rules.space() == Truncation.Space.CONTROLS || coefficients.wavelet(index).isMean()) {
        int signal = coefficients.signal(index);
        norms[signal] = Math.hypot(norms[signal], values[index]);
      }
    }
    BitSet kept = coefficients.means();
    trial.active().stream()
        .filter(
            index -> Math.abs(values[index]) >= rules.drop() * norms[coefficients.signal(index)])
        .flatMap(index -> Arrays.stream(coefficients.mates(index)))
        .forEach(kept::set);
    return kept;
  }

  /**
   * The sets that the largest multipliers call for. Where many rows bind, there is more than one
   * reading: with rows that nearly bind left free or not, and with all insertions at once or in
   * helpings, since a coefficient that a ramp blocks shows its partners only once it is free.
   */
  List<BitSet> byMultipliers(Trial last, int count, Control control) {
    List<BitSet> readings = new ArrayList<>();
    for (double reach : REACHES) {
      BitSet chosen = survivors(last);
      BitSet free = (BitSet) (rules.reactivate() ? chosen : last.active()).clone();
      for (int left = HELPINGS;
          left > 0 && chosen.cardinality() + coefficients.group() <= count;
          left--) {
        double[] scores =
            sensitivity
                .multipliers(free, last.point(), reach, control)
                .orElse(new double[guide.length]);
        Arrays.setAll(scores, index -> Math.abs(scores[index]) * coefficients.span(index));
        readings.add(grow(chosen, free, blend(scores, guide), count));
        int helping = Math.max(coefficients.group(), (count - chosen.cardinality()) / left);
        chosen = grow(chosen, free, blend(scores, guide), chosen.cardinality() + helping);
        free.or(chosen);
      }
    }
    return readings;
  }

  BitSet byBoundary(Trial last, int count) {
    BitSet kept = survivors(last);
    double[] scores = coefficients.sizes(last.point());
    double[] inherited = new double[scores.length];
    for (int index = 0; index < scores.length; index++) {
      int parent = coefficients.wavelet(index).parent();
      if (parent >= 0) {
        int above = coefficients.offset(coefficients.signal(index)) + parent;
        // Below an inactive parent a coefficient ranks last, the coarser ones first.
        inherited[index] = kept.get(above) ? scores[above] : 1e-3 * inherited[above];
      }
    }
    return grow(kept, rules.reactivate() ? kept : last.active(), inherited, count);
  }

  /** Adds the best-scored coefficients; those that are barred come only if no others are left. */
  private BitSet grow(BitSet active, BitSet barred, double[] scores, int count) {
    int[] ranked =
        IntStream.concat(
                Arrays.stream(coefficients.ranked(coefficients.others(barred), scores)),
                Arrays.stream(coefficients.ranked(barred, scores)))
            .toArray();
    return coefficients.grown(active, ranked, count);
  }

  private double[] priceCoefficients() {
    double[] middle =
        coefficients.problem().variables().stream().mapToDouble(Selection::middle).toArray();
    double[] slopes = sensitivity.gradient(middle);
    for (Coefficients.Series series : coefficients.series()) {
      for (int entry = 0; entry < series.prices().length; entry++) {
        slopes[series.variables()[entry]] = series.prices()[entry];
      }
    }
    double[] scores = Arrays.stream(coefficients.of(slopes)).map(Math::abs).toArray();
    double[] coarseness = new double[scores.length];
    Arrays.setAll(coarseness, index -> 1.0 / (2 + coefficients.wavelet(index).level()));
    return blend(scores, coarseness);
  }

  private static double middle(Variable variable) {
    double middle = (variable.lower() + variable.upper()) / 2;
    return Double.isFinite(middle)
        ? middle
        : Math.max(variable.lower(), Math.min(variable.upper(), 0));
  }

  private static double[] blend(double[] main, double[] minor) {
    double scale = Arrays.stream(main).max().orElse(0) / Arrays.stream(minor).max().orElse(1);
    double weight = scale > 0 && Double.isFinite(scale) ? TIE * scale : 1;
    double[] blended = new double[main.length];
    Arrays.setAll(blended, index -> main[index] + weight * minor[index]);
    return blended;
  }
}
