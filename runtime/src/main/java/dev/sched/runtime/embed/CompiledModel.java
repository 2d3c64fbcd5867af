package dev.sched.runtime.embed;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.milp.Linearity;
import dev.sched.runtime.route.Solvers;
import dev.sched.runtime.signal.Signal;
import dev.sched.runtime.signal.Signals;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Solver;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a generated class solves: its problem, and the signals that it reports. */
public final class CompiledModel {
  private static final double TOLERANCE = 1e-6;

  private final Signals signals;
  private final Map<String, Signal> reported = new LinkedHashMap<>();

  public CompiledModel(Signals signals) {
    this.signals = signals;
  }

  /**
   * The answer of a generated class.
   *
   * @param status {@code optimal}, {@code feasible}, {@code infeasible}, {@code unbounded} or
   *     {@code unknown}
   * @param objective NaN without a schedule
   */
  public record Result(
      String status, double objective, double bound, Map<String, double[]> signals) {
    public Set<String> names() {
      return signals.keySet();
    }

    /** A signal's values on its own grid; a modes block gives the index of its mode. */
    public double[] values(String name) {
      double[] values = signals.get(name);
      if (values == null) {
        throw new IllegalArgumentException("no values for " + name + "; there are " + names());
      }
      return values.clone();
    }
  }

  public Signal report(String name, Signal signal) {
    reported.put(name, signal);
    return signal;
  }

  /** Solves on all cores. A point that misses a constraint of the graph is withheld. */
  public Result solve(Signal objective, boolean maximize, double gap, double seconds) {
    int sign = maximize ? -1 : 1;
    Problem problem = signals.minimize(signals.map(objective, value -> value.times(sign)));
    Solver solver = Linearity.firstNonlinearNode(problem) < 0 ? Solvers.milp() : Solvers.global();
    int threads = Runtime.getRuntime().availableProcessors();
    Settings settings = new Settings(gap, threads, Settings.Backend.HIGHS, Settings.Method.AUTO);
    Outcome outcome = solver.solve(problem, null, settings, Control.within(seconds));
    String status = outcome.status().name().toLowerCase(Locale.ROOT);
    if (outcome.point() == null) {
      return new Result(status, Double.NaN, sign * outcome.bound(), Map.of());
    }
    Feasibility feasibility = new Feasibility(problem);
    double value = feasibility.objective(outcome.point(), TOLERANCE);
    if (!Double.isFinite(value)) {
      return new Result("unknown", Double.NaN, sign * outcome.bound(), Map.of());
    }
    Map<String, double[]> values = new LinkedHashMap<>();
    reported.forEach((name, signal) -> values.put(name, signal.values(feasibility.values())));
    return new Result(status, sign * value, sign * outcome.bound(), values);
  }

  /** Reads a long list, which as an array literal would pass the JVM's limit on a method. */
  public static double[] numbers(String... parts) {
    return Arrays.stream(String.join(" ", parts).split(" ", -1))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /** A copy of a series' new values, which must be finite and of the right number. */
  public static double[] series(String name, int size, double @Nullable [] values) {
    if (values == null
        || values.length != size
        || !Arrays.stream(values).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException(name + " needs " + size + " finite values");
    }
    return values.clone();
  }

  public static double param(String name, double value) {
    if (Double.isNaN(value)) {
      throw new IllegalArgumentException(name + " needs a number");
    }
    return value;
  }
}
