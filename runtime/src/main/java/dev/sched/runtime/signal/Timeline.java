package dev.sched.runtime.signal;

import dev.sched.runtime.collocation.Radau;
import org.jspecify.annotations.Nullable;

/** The horizon in seconds from its start, and the grids on it. */
public final class Timeline {
  private final long seconds;
  private final long stepSeconds;
  private final Grid once;
  private final Grid steps;
  private final @Nullable Radau scheme;
  private final Grid points;

  /** A horizon of whole steps, with the given number of Radau points in each, or 0. */
  public Timeline(long seconds, long stepSeconds, int collocation) {
    this.seconds = seconds;
    this.stepSeconds = stepSeconds;
    long[] boundaries = boundaries(seconds, stepSeconds);
    once = new Grid(new long[] {0, seconds}, null, true);
    steps = new Grid(boundaries, null, false);
    scheme = collocation == 0 ? null : new Radau(collocation);
    points = scheme == null ? steps : new Grid(boundaries, scheme, false);
  }

  /** The timeline of a static problem, whose signals are all single numbers. */
  public static Timeline none() {
    return new Timeline(1, 1, 0);
  }

  public long seconds() {
    return seconds;
  }

  public Grid once() {
    return once;
  }

  public Grid steps() {
    return steps;
  }

  public Grid points() {
    return points;
  }

  /** Intervals of one length; the horizon's end may cut the last one short. */
  public Grid every(long length) {
    return length == stepSeconds ? steps : grid(boundaries(seconds, length));
  }

  /** Intervals between rising boundaries, from 0 to the horizon's length. */
  public Grid grid(long... boundaries) {
    return new Grid(boundaries.clone(), null, false);
  }

  /** The step in which an entry starts. */
  public int stage(Grid grid, int entry) {
    return stages(grid)[entry];
  }

  int[] stages(Grid grid) {
    return grid.stages(stepSeconds);
  }

  Radau scheme() {
    if (scheme == null) {
      throw new SignalException("a differential state needs collocation points");
    }
    return scheme;
  }

  private static long[] boundaries(long seconds, long length) {
    long[] boundaries = new long[Math.toIntExact((seconds + length - 1) / length + 1)];
    for (int index = 0; index < boundaries.length; index++) {
      boundaries[index] = Math.min(seconds, index * length);
    }
    return boundaries;
  }
}
