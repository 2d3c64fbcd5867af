package dev.sched.runtime.wavelet;

import dev.sched.runtime.local.LocalSolver;
import dev.sched.runtime.solve.Control;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The candidate sets for one round, each tried once by a local solve. */
final class Trials {
  private final Coefficients coefficients;
  private final Control control;
  private final Map<BitSet, Optional<Trial>> tried = new LinkedHashMap<>();

  Trials(Coefficients coefficients, Control control) {
    this.coefficients = coefficients;
    this.control = control;
  }

  Optional<Trial> attempt(BitSet active, double[] start) {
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

  /** The best trial of at most this many coefficients. */
  Optional<Trial> best(int count) {
    return tried.values().stream()
        .flatMap(Optional::stream)
        .filter(trial -> trial.active().cardinality() <= count)
        .min(Comparator.comparingDouble(Trial::objective));
  }
}
