package dev.sched.compiler.replay;

import dev.sched.compiler.model.Term;
import java.util.function.DoubleBinaryOperator;

/** Combines a trace's entries over windows of time. */
final class Aggregates {
  private Aggregates() {}

  static Trace of(Term.Aggregate.Kind kind, Trace x, Clock windows) {
    double[] values =
        switch (kind) {
          case INTEGRAL -> x.integrals(windows).values();
          case MEAN -> x.means(windows).values();
          case SUM -> sums(x, windows);
          case MAX -> fold(x, windows, Math::max);
          case MIN -> fold(x, windows, Math::min);
          case FIRST -> fold(x, windows, (first, next) -> Double.isNaN(next) ? next : first);
          case LAST -> fold(x, windows, (last, next) -> Double.isNaN(last) ? last : next);
        };
    double knownFrom = windows.single() ? 0 : windows.start(windows.entryAt(x.knownFrom()));
    boolean neverKnown = !windows.single() && x.knownFrom() >= windows.end(windows.size() - 1);
    return new Trace(windows, values, neverKnown ? x.knownFrom() : knownFrom);
  }

  /** Each entry divided by the hours since the entry before it. */
  static Trace perHour(Trace change) {
    Clock clock = change.clock();
    Trace rate =
        Trace.of(
            clock,
            entry -> change.values()[entry] * 3600 / (clock.end(entry) - clock.start(entry)));
    return new Trace(clock, rate.values(), change.knownFrom());
  }

  private static double[] sums(Trace x, Clock windows) {
    if (x.clock().single()) {
      return x.means(windows).values();
    }
    double[] sums = new double[windows.size()];
    int[] holders = windows.entriesAlong(x.clock());
    for (int entry = 0; entry < holders.length; entry++) {
      sums[holders[entry]] += x.values()[entry];
    }
    return sums;
  }

  /** Folds each window's entries whose past is known; without any, its last entry stands. */
  private static double[] fold(Trace x, Clock windows, DoubleBinaryOperator step) {
    Clock fine = x.clock().join(windows);
    double[] results = new double[windows.size()];
    boolean[] begun = new boolean[results.length];
    int[] holders = windows.entriesAlong(fine);
    double[] values = x.along(fine);
    for (int entry = 0; entry < values.length; entry++) {
      int window = holders[entry];
      double value = values[entry];
      results[window] = begun[window] ? step.applyAsDouble(results[window], value) : value;
      begun[window] = fine.start(entry) >= x.knownFrom();
    }
    return results;
  }
}
