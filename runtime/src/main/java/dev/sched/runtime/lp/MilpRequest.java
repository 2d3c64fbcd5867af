package dev.sched.runtime.lp;

import dev.sched.runtime.solve.Settings;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is asked of one MILP solve.
 *
 * @param start a hint with one value per column: it may be infeasible, and NaN where unknown
 * @param target the solve may stop at any point this good
 * @param tuning HiGHS options by name; they change the way, not the answer
 */
public record MilpRequest(
    double gap,
    double absoluteGap,
    double @Nullable [] start,
    int nodeLimit,
    double target,
    Map<String, String> tuning) {
  public static MilpRequest ofGap(double gap) {
    return new MilpRequest(
        gap, Settings.ABSOLUTE_GAP, null, Integer.MAX_VALUE, Double.NEGATIVE_INFINITY, Map.of());
  }

  public MilpRequest withGap(double value) {
    return new MilpRequest(value, absoluteGap, start, nodeLimit, target, tuning);
  }

  public MilpRequest withAbsoluteGap(double value) {
    return new MilpRequest(gap, value, start, nodeLimit, target, tuning);
  }

  public MilpRequest withStart(double @Nullable [] point) {
    return new MilpRequest(gap, absoluteGap, point, nodeLimit, target, tuning);
  }

  public MilpRequest withNodeLimit(int nodes) {
    return new MilpRequest(gap, absoluteGap, start, nodes, target, tuning);
  }

  public MilpRequest withTarget(double objective) {
    return new MilpRequest(gap, absoluteGap, start, nodeLimit, objective, tuning);
  }

  public MilpRequest withTuning(String option, String value) {
    Map<String, String> options = new HashMap<>(tuning);
    options.put(option, value);
    return new MilpRequest(gap, absoluteGap, start, nodeLimit, target, Map.copyOf(options));
  }

  public boolean closes(double objective, double bound) {
    return Double.isFinite(objective)
        && objective - bound <= Math.max(absoluteGap, gap * Math.abs(objective));
  }
}
