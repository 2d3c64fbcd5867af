package dev.sched.runtime.wavelet;

import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the next set by trying several. A multiplier sees one coefficient and an endless small
 * step, while under ramp limits a gain needs several coefficients to move far, together. So this
 * opens a pool of candidates, solves locally, and prunes the pool back to the count, old members
 * included.
 */
final class Lookahead {
  private static final double[] REACHES = {0.03, 1};
  private static final double PATH_SHARE = 0.3;
  private static final int SINGLES = 4;

  private final Coefficients coefficients;
  private final Sensitivity sensitivity;
  private final @Nullable Trial fullGrid;
  private @Nullable SparsePath path;

  Lookahead(Coefficients coefficients, @Nullable Trial fullGrid) {
    this.coefficients = coefficients;
    this.sensitivity = new Sensitivity(coefficients);
    this.fullGrid = fullGrid;
  }

  /** Adds its candidates of at most this count to the trials. */
  void propose(Trial last, int count, Trials trials, Control control) {
    List<double[]> hints = new ArrayList<>();
    for (double reach : REACHES) {
      double[] weights = sensitivity.weights(last.active(), last.point(), reach);
      sensitivity.settle(weights, last.point(), control).ifPresent(hints::add);
    }
    if (fullGrid != null) {
      hints.add(fullGrid.point());
    }
    for (double[] sparse : sparsePoints(last, count, control)) {
      int[] ranked = coefficients.ranked(coefficients.all(), coefficients.sizes(sparse));
      trials.attempt(coefficients.grown(coefficients.means(), ranked, count), sparse);
      BitSet pool = coefficients.grown(coefficients.means(), ranked, count + 2 + count / 8);
      trials.attempt(pool, sparse).ifPresent(wide -> prune(wide, count, trials));
    }
    int growth = count - last.active().cardinality();
    for (double[] hint : hints) {
      int[] ranked =
          coefficients.ranked(coefficients.others(last.active()), coefficients.sizes(hint));
      for (int skip = 0; skip < Math.min(ranked.length, Math.max(1, SINGLES / growth)); skip++) {
        int[] rest = Arrays.copyOfRange(ranked, skip, ranked.length);
        trials.attempt(coefficients.grown(last.active(), rest, count), hint);
      }
      BitSet pool = coefficients.grown(last.active(), ranked, count + 2 * growth + count / 2);
      trials.attempt(pool, hint).ifPresent(wide -> prune(wide, count, trials));
    }
  }

  private List<double[]> sparsePoints(Trial last, int count, Control control) {
    if (path == null && fullGrid != null && last.objective() > fullGrid.objective()) {
      double saving = last.objective() - fullGrid.objective();
      path =
          new SparsePath(
              coefficients,
              fullGrid.point(),
              saving,
              control.part(PATH_SHARE * control.secondsLeft()));
    }
    return path == null ? List.of() : path.around(count);
  }

  /** Takes out the smallest coefficients, a third of the excess at a time, solving in between. */
  private void prune(Trial wide, int count, Trials trials) {
    Optional<Trial> trial = Optional.of(wide);
    while (trial.isPresent() && trial.get().active().cardinality() > count) {
      int excess = trial.get().active().cardinality() - count;
      int[] ranked =
          coefficients.ranked(trial.get().active(), coefficients.sizes(trial.get().point()));
      BitSet kept = coefficients.grown(coefficients.means(), ranked, count + 2 * excess / 3);
      trial = trials.attempt(kept, trial.get().point());
    }
  }
}
