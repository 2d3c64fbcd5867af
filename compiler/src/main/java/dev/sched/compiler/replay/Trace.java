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
    double[][] columns = new double[operands.size()][];
    for (int operand = 0; operand < columns.length; operand++) {
      Trace trace = operands.get(operand);
      columns[operand] = trace.values.length == 1 ? trace.values : trace.along(clock);
    }
    double[] row = new double[columns.length];
    double[] values = new double[clock.size()];
    for (int entry = 0; entry < values.length; entry++) {
      for (int operand = 0; operand < row.length; operand++) {
        double[] column = columns[operand];
        row[operand] = column[column.length == 1 ? 0 : entry];
      }
      values[entry] = operation.applyAsDouble(row);
    }
    return new Trace(clock, values, knownFrom);
  }

  public double at(double seconds) {
    return values[clock.entryAt(seconds)];
  }

  /** The values in the entries of a clock that refines this trace's own; not to be changed. */
  public double[] along(Clock finer) {
    if (values.length == finer.size()) {
      return values;
    }
    int[] holders = clock.entriesAlong(finer);
    double[] held = new double[holders.length];
    for (int entry = 0; entry < held.length; entry++) {
      held[entry] = values[holders[entry]];
    }
    return held;
  }

  public boolean isKnown(int entry) {
    return knownFrom == 0 || clock.start(entry) >= knownFrom;
  }

  /** The integral over each entry of another clock, per hour. */
  public Trace integrals(Clock windows) {
    Clock fine = clock.join(windows);
    double[] totals = new double[windows.size()];
    double[] held = along(fine);
    int[] holders = windows.entriesAlong(fine);
    for (int entry = 0; entry < held.length; entry++) {
      totals[holders[entry]] += fine.hours(entry) * held[entry];
    }
    return new Trace(windows, totals, 0);
  }

  /** The time-weighted mean over each entry of another clock. */
  public Trace means(Clock windows) {
    if (clock.join(windows).size() == windows.size()) {
      return new Trace(windows, along(windows).clone(), 0);
    }
    double[] totals = integrals(windows).values;
    return of(windows, window -> totals[window] / windows.hours(window));
  }
}
