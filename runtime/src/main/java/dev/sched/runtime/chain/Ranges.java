package dev.sched.runtime.chain;

/** Bounds on the sites' variables, by item. */
@SuppressWarnings("ArrayRecordComponent")
record Ranges(double[] lower, double[] upper) {
  static Ranges of(Decomposition parts) {
    return new Ranges(
        parts.items.stream().mapToDouble(item -> item.lower).toArray(),
        parts.items.stream().mapToDouble(item -> item.upper).toArray());
  }

  /** Keeps what lies below or above a value, unless that is nothing; returns whether it did. */
  boolean cut(int item, double at, boolean below) {
    if (below ? at < lower[item] : at > upper[item]) {
      return false;
    }
    upper[item] = below ? Math.min(at, upper[item]) : upper[item];
    lower[item] = below ? lower[item] : Math.max(at, lower[item]);
    return true;
  }

  Ranges copy() {
    return new Ranges(lower.clone(), upper.clone());
  }
}
