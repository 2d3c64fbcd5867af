package dev.sched.runtime.wavelet;

import dev.sched.runtime.local.LocalSolver;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
  private final Map<BitSet, Optional<Trial>> tried = new LinkedHashMap<>();
  private @Nullable SparsePath path;

  Lookahead(Coefficients coefficients, @Nullable Trial fullGrid) {
    this.coefficients = coefficients;
    this.sensitivity = new Sensitivity(coefficients);
    this.fullGrid = fullGrid;
  }

  /** The best set of at most this count that was tried, the published rule's choice among them. */
  Optional<Trial> choose(Trial last, BitSet published, int count, Control control) {
    tried.clear();
    List<double[]> hints = new ArrayList<>();
    for (double reach : REACHES) {
      double[] weights = sensitivity.weights(last.active(), last.point(), reach);
      sensitivity.settle(weights, last.point(), control).ifPresent(hints::add);
    }
    if (fullGrid != null) {
      hints.add(fullGrid.point());
    }
    attempt(published, last.point(), control);
    for (double[] sparse : sparsePoints(last, count, control)) {
      int[] ranked = coefficients.ranked(coefficients.all(), coefficients.sizes(sparse));
      attempt(coefficients.grown(coefficients.means(), ranked, count), sparse, control);
      BitSet pool = coefficients.grown(coefficients.means(), ranked, count + 2 + count / 8);
      attempt(pool, sparse, control).ifPresent(wide -> prune(wide, count, control));
    }
    int growth = count - last.active().cardinality();
    for (double[] hint : hints) {
      int[] ranked =
          coefficients.ranked(coefficients.others(last.active()), coefficients.sizes(hint));
      for (int skip = 0; skip < Math.min(ranked.length, Math.max(1, SINGLES / growth)); skip++) {
        int[] rest = Arrays.copyOfRange(ranked, skip, ranked.length);
        attempt(coefficients.grown(last.active(), rest, count), hint, control);
      }
      BitSet pool = coefficients.grown(last.active(), ranked, count + 2 * growth + count / 2);
      attempt(pool, hint, control).ifPresent(wide -> prune(wide, count, control));
    }
    return tried.values().stream()
        .flatMap(Optional::stream)
        .filter(trial -> trial.active().cardinality() <= count)
        .min(Comparator.comparingDouble(Trial::objective));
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
  private void prune(Trial wide, int count, Control control) {
    Optional<Trial> trial = Optional.of(wide);
    while (trial.isPresent() && trial.get().active().cardinality() > count) {
      int excess = trial.get().active().cardinality() - count;
      int[] ranked =
          coefficients.ranked(trial.get().active(), coefficients.sizes(trial.get().point()));
      BitSet kept = coefficients.grown(coefficients.means(), ranked, count + 2 * excess / 3);
      trial = attempt(kept, trial.get().point(), control);
    }
  }

  private Optional<Trial> attempt(BitSet active, double[] start, Control control) {
    if (control.shouldStop()) {
      return Optional.empty();
    }
    return tried.computeIfAbsent(
        active,
        key -> {
          Truncation truncation = new Truncation(coefficients, active, Truncation.Space.CONTROLS);
          return new LocalSolver(truncation.problem())
              .solve(truncation.restrict(start), control)
              .map(found -> new Trial(active, truncation.lift(found.point()), found.objective()));
        });
  }
}
