package dev.sched.runtime.signal;

import dev.sched.runtime.collocation.Radau;
import dev.sched.runtime.graph.Problem;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A partition of the horizon into intervals, each with one entry or one per collocation point. */
public final class Grid {
  static final double HOUR = 3600;

  private final long[] boundaries;
  private final @Nullable Radau scheme;
  private final boolean timeless;
  private final int size;
  private final boolean even;
  private int @Nullable [] stages;

  Grid(long[] boundaries, @Nullable Radau scheme, boolean timeless) {
    this.boundaries = boundaries;
    this.scheme = scheme;
    this.timeless = timeless;
    size = intervals() * points();
    int alike = 1;
    while (alike < boundaries.length && boundaries[alike] == alike * boundaries[1]) {
      alike++;
    }
    even = scheme == null && alike == boundaries.length;
  }

  public int size() {
    return size;
  }

  /** Whether this is the grid of a single number, which belongs to no step. */
  public boolean timeless() {
    return timeless;
  }

  /** The start of the interval that holds an entry, in seconds. */
  public long start(int entry) {
    return boundaries[entry / points()];
  }

  public long end(int entry) {
    return boundaries[entry / points() + 1];
  }

  /** For each entry, the step of this length in which it starts. */
  int[] stages(long stepSeconds) {
    if (stages == null) {
      int[] steps = new int[size];
      for (int entry = 0; entry < size; entry++) {
        steps[entry] = timeless ? Problem.NO_STAGE : (int) (start(entry) / stepSeconds);
      }
      stages = steps;
    }
    return stages;
  }

  /** Whether all entries are intervals of one length. */
  boolean isEven() {
    return even;
  }

  /** An entry's weight in an integral. */
  public double hours(int entry) {
    double length = (end(entry) - start(entry)) / HOUR;
    return scheme == null ? length : length * scheme.weight(entry % points());
  }

  /** The hours over which an entry's change from the one before it takes place. */
  double stride(int entry) {
    if (scheme == null) {
      return hours(entry);
    }
    int point = entry % points();
    double share = scheme.node(point) - (point == 0 ? 0 : scheme.node(point - 1));
    return share * (end(entry) - start(entry)) / HOUR;
  }

  /** The coarsest grid on which signals of both grids are constant in each entry. */
  public Grid join(Grid other) {
    if (other == this || other.timeless || scheme != null) {
      return withoutFiner(other);
    }
    if (timeless || other.scheme != null) {
      return other.withoutFiner(this);
    }
    long[] merged = merge(boundaries, other.boundaries);
    if (merged.length == boundaries.length) {
      return this;
    }
    return merged.length == other.boundaries.length ? other : new Grid(merged, null, false);
  }

  /** For each entry of a grid that refines this one, the entry here that holds it. */
  int[] entriesAlong(Grid finer) {
    int[] entries = new int[finer.size()];
    int at = 0;
    for (int entry = 0; entry < entries.length && !timeless; entry++) {
      while (scheme == null && end(at) <= finer.start(entry)) {
        at++;
      }
      entries[entry] = scheme == null ? at : entry;
    }
    return entries;
  }

  private Grid withoutFiner(Grid other) {
    if (other != this
        && !other.timeless
        && merge(boundaries, other.boundaries).length > boundaries.length) {
      throw new SignalException(
          "a signal at collocation points cannot be combined with one on a grid finer than the step");
    }
    return this;
  }

  private int intervals() {
    return boundaries.length - 1;
  }

  private int points() {
    return scheme == null ? 1 : scheme.points();
  }

  private static long[] merge(long[] a, long[] b) {
    long[] merged = new long[a.length + b.length];
    int size = 0;
    int i = 0;
    int j = 0;
    while (i < a.length && j < b.length) {
      long next = Math.min(a[i], b[j]);
      merged[size++] = next;
      i += a[i] == next ? 1 : 0;
      j += b[j] == next ? 1 : 0;
    }
    return Arrays.copyOf(merged, size);
  }
}
