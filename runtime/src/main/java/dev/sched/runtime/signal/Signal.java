package dev.sched.runtime.signal;

import dev.sched.runtime.graph.Affine;
import java.util.function.IntFunction;

/** One expression of the graph for each entry of a grid. */
public final class Signal {
  private final Grid grid;
  private final Affine[] entries;
  private final int unknownPast;

  Signal(Grid grid, Affine[] entries, int unknownPast) {
    this.grid = grid;
    this.entries = entries;
    this.unknownPast = unknownPast;
  }

  public static Signal of(Grid grid, IntFunction<Affine> entry) {
    Affine[] entries = new Affine[grid.size()];
    for (int at = 0; at < entries.length; at++) {
      entries[at] = entry.apply(at);
    }
    return new Signal(grid, entries, 0);
  }

  public Grid grid() {
    return grid;
  }

  public int size() {
    return entries.length;
  }

  public Affine at(int entry) {
    return entries[entry];
  }

  public Affine last() {
    return entries[entries.length - 1];
  }

  /** How many leading entries look back at a value that nothing gives; requirements skip them. */
  int unknownPast() {
    return unknownPast;
  }

  /** The same signal, held over the entries of a grid that refines its own. */
  public Signal on(Grid finer) {
    if (finer == grid) {
      return this;
    }
    int[] holders = grid.entriesAlong(finer);
    Affine[] held = new Affine[holders.length];
    int unknown = 0;
    for (int entry = 0; entry < held.length; entry++) {
      held[entry] = entries[holders[entry]];
      unknown += holders[entry] < unknownPast ? 1 : 0;
    }
    return new Signal(finer, held, unknown);
  }

  /** The entries' values, given the value of every node. */
  public double[] values(double[] nodeValues) {
    double[] values = new double[entries.length];
    for (int entry = 0; entry < values.length; entry++) {
      values[entry] = entries[entry].value(nodeValues);
    }
    return values;
  }
}
