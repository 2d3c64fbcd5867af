package dev.sched.compiler.replay;

import dev.sched.runtime.collocation.Radau;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * When a replayed signal takes its values.
 *
 * @param boundaries of its intervals, in seconds from the horizon's start
 * @param scheme the points within each interval, if it has a value at each of them
 * @param single whether it is one number that belongs to no step
 */
public record Clock(long[] boundaries, @Nullable Radau scheme, boolean single) {
  public int size() {
    return (boundaries.length - 1) * points();
  }

  /** The values per interval. */
  public int points() {
    return scheme == null ? 1 : scheme.points();
  }

  /** Where an entry's stretch of time begins. That of a point runs from the point before it. */
  public double start(int entry) {
    if (scheme == null) {
      return boundaries[entry];
    }
    int point = entry % points();
    return at(entry, point == 0 ? 0 : scheme.node(point - 1));
  }

  public double end(int entry) {
    return at(entry, scheme == null ? 1 : scheme.node(entry % points()));
  }

  /** An entry's weight in an integral. */
  public double hours(int entry) {
    double share = scheme == null ? 1 : scheme.weight(entry % points());
    return share * (at(entry, 1) - at(entry, 0)) / 3600;
  }

  /** The entry whose stretch of time holds a moment. */
  public int entryAt(double seconds) {
    int found = Arrays.binarySearch(boundaries, (long) Math.floor(seconds));
    int interval = Math.max(0, Math.min(boundaries.length - 2, found >= 0 ? found : -found - 2));
    int entry = interval * points();
    while (entry + 1 < (interval + 1) * points() && start(entry + 1) <= seconds) {
      entry++;
    }
    return entry;
  }

  /** For each entry of another clock, the entry here in which it starts. */
  public int[] entriesAlong(Clock other) {
    int[] entries = new int[other.size()];
    int last = size() - 1;
    int at = 0;
    for (int entry = 0; entry < entries.length && last > 0; entry++) {
      double start = other.start(entry);
      while (at < last && start(at + 1) <= start) {
        at++;
      }
      entries[entry] = at;
    }
    return entries;
  }

  /** The clock that ticks whenever either does. */
  public Clock join(Clock other) {
    if (other.single || scheme != null) {
      return this;
    }
    if (single || other.scheme != null) {
      return other;
    }
    if (boundaries.length >= other.boundaries.length && holdsAll(other.boundaries)) {
      return this;
    }
    if (other.holdsAll(boundaries)) {
      return other;
    }
    LongStream both = LongStream.concat(Arrays.stream(boundaries), Arrays.stream(other.boundaries));
    return new Clock(both.sorted().distinct().toArray(), null, false);
  }

  private boolean holdsAll(long[] moments) {
    if (Arrays.equals(moments, boundaries)) {
      return true;
    }
    int at = 0;
    for (long boundary : boundaries) {
      at += at < moments.length && moments[at] == boundary ? 1 : 0;
    }
    return at == moments.length;
  }

  private double at(int entry, double share) {
    int interval = entry / points();
    return boundaries[interval] + share * (boundaries[interval + 1] - boundaries[interval]);
  }
}
