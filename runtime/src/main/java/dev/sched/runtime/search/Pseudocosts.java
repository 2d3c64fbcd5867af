package dev.sched.runtime.search;

import java.util.HashMap;
import java.util.Map;

/** By how much splitting each node has raised the bound, per unit. Safe across threads. */
final class Pseudocosts {
  private final Map<Integer, Mean> means = new HashMap<>();
  private final Mean ofFractional = new Mean();
  private final Mean ofSpatial = new Mean();

  /** A mean that forgets, because boxes shrink as a search goes on. */
  private static final class Mean {
    private static final int MEMORY = 20;

    double value = 1;
    int count;

    void add(double sample) {
      count++;
      value += (sample - value) / Math.min(MEMORY, count);
    }
  }

  synchronized void observe(Split split, boolean up, double gain) {
    double perUnit = Math.max(0, gain) / split.units(up);
    if (Double.isFinite(perUnit)) {
      // A split cannot mend much more than the error that it was charged with.
      double sample = split.fractional() ? perUnit : Math.min(perUnit, 5);
      means.computeIfAbsent(key(split, up), key -> new Mean()).add(sample);
      (split.fractional() ? ofFractional : ofSpatial).add(sample);
    }
  }

  synchronized double gain(Split split, boolean up) {
    Mean overall = split.fractional() ? ofFractional : ofSpatial;
    Mean own = means.getOrDefault(key(split, up), overall);
    return split.units(up) * (0.95 * own.value + 0.05 * overall.value);
  }

  synchronized int observations(Split split) {
    Mean down = means.get(key(split, false));
    Mean up = means.get(key(split, true));
    return down == null || up == null ? 0 : Math.min(down.count, up.count);
  }

  private static int key(Split split, boolean up) {
    return 4 * split.node() + (split.fractional() ? 2 : 0) + (up ? 1 : 0);
  }
}
