package dev.sched.runtime.signal;

import dev.sched.runtime.graph.Affine;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * One expression of the graph for each entry of a grid. A decision's entries are consecutive nodes,
 * so most signals become regular: each entry is the one before it, shifted by one node. Only the
 * entries up to there are stored.
 */
public final class Signal {
  private final Grid grid;
  private final Affine[] entries;
  private final int unknownPast;

  /** The signal goes on regularly after the last of the entries. */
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
    return grid.size();
  }

  public Affine at(int entry) {
    int last = entries.length - 1;
    return entry <= last
        ? entries[entry]
        : entries[last].shifted(Objects.checkIndex(entry, size()) - last);
  }

  public Affine last() {
    return at(size() - 1);
  }

  /** The entry from which on the signal is regular, and its past known. */
  int regularFrom() {
    return Math.max(entries.length - 1, unknownPast);
  }

  /** Whether all entries are one number. */
  boolean isConstant() {
    return regularFrom() == 0 && entries[0].isConstant();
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
    if (isConstant()) {
      return new Signal(finer, entries, 0);
    }
    int[] holders = grid.entriesAlong(finer);
    Affine[] held = new Affine[holders.length];
    int unknown = 0;
    for (int entry = 0; entry < held.length; entry++) {
      held[entry] = at(holders[entry]);
      unknown += holders[entry] < unknownPast ? 1 : 0;
    }
    return new Signal(finer, held, unknown);
  }

  /** The entries' values, given the value of every node. */
  public double[] values(double[] nodeValues) {
    double[] values = new double[size()];
    for (int entry = 0; entry < values.length; entry++) {
      values[entry] = at(entry).value(nodeValues);
    }
    return values;
  }
}
