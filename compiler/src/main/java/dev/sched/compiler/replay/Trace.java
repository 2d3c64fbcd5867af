package dev.sched.compiler.replay;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;

/**
 * The numbers of a signal under a schedule; NaN where it is undefined.
 *
 * @param knownFrom entries that start before this second look back at a past that nothing gives
 */
public record Trace(Clock clock, double[] values, double knownFrom) {
  public static Trace of(Clock clock, IntToDoubleFunction entry) {
    double[] values = new double[clock.size()];
    Arrays.setAll(values, entry);
    return new Trace(clock, values, 0);
  }

  /** Applies an operation to the operands' values in each entry of their joint clock. */
  public static Trace combine(List<Trace> operands, ToDoubleFunction<double[]> operation) {
    Clock clock = operands.get(0).clock;
    double knownFrom = 0;
    for (Trace operand : operands) {
      clock = clock.join(operand.clock);
      knownFrom = Math.max(knownFrom, operand.knownFrom);
    }
    double[] row = new double[operands.size()];
    double[] values = new double[clock.size()];
    for (int entry = 0; entry < values.length; entry++) {
      for (int operand = 0; operand < row.length; operand++) {
        row[operand] = operands.get(operand).along(clock, entry);
      }
      values[entry] = operation.applyAsDouble(row);
    }
    return new Trace(clock, values, knownFrom);
  }

  public double at(double seconds) {
    return values[clock.entryAt(seconds)];
  }

  /** The value in an entry of a clock that refines this trace's own. */
  public double along(Clock finer, int entry) {
    if (values.length == 1) {
      return values[0];
    }
    return values.length == finer.size() ? values[entry] : at(finer.start(entry));
  }

  public boolean isKnown(int entry) {
    return knownFrom == 0 || clock.start(entry) >= knownFrom;
  }

  /** The integral over each entry of another clock, per hour. */
  public Trace integrals(Clock windows) {
    Clock fine = clock.join(windows);
    double[] totals = new double[windows.size()];
    for (int entry = 0; entry < fine.size(); entry++) {
      totals[windows.entryAt(fine.start(entry))] += fine.hours(entry) * along(fine, entry);
    }
    return new Trace(windows, totals, 0);
  }

  /** The time-weighted mean over each entry of another clock. */
  public Trace means(Clock windows) {
    if (clock.join(windows).size() == windows.size()) {
      return of(windows, window -> along(windows, window));
    }
    double[] totals = integrals(windows).values;
    return of(windows, window -> totals[window] / windows.hours(window));
  }
}
