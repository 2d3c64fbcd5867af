package dev.sched.runtime.signal;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Basán's state-transition network: a binary per mode and interval, a flow per arrow and interval,
 * and stay limits as sums over recent entries.
 */
public final class StateNetwork {
  /** The longest stay of a mode that has no such limit. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  /** A window of more intervals than this is summed by a recursion, so that rows stay short. */
  private static final int LONG_WINDOW = 100;

  /** The limits of a visit to one mode, in seconds. */
  public record Stay(long least, long longest) {}

  /** A change that may be made, between modes by index. */
  public record Arrow(int from, int to) {}

  /** What precedes the first interval. */
  public sealed interface Start {}

  /** A visit to any mode begins at the start. */
  public record Fresh() implements Start {}

  /** The horizon's end precedes its start. */
  public record Cyclic() implements Start {}

  /** A visit that has lasted the given seconds goes on. */
  public record Carried(int mode, long seconds) implements Start {}

  private final Signals signals;
  private final ProblemBuilder builder;
  private final Grid grid;
  private final List<Stay> stays;
  private final List<Arrow> arrows;
  private final Start start;
  private final int origin;
  private final List<Signal> active = new ArrayList<>();
  private @Nullable List<Signal> entries;

  public StateNetwork(
      Signals signals, Grid grid, List<Stay> stays, List<Arrow> arrows, Start start) {
    this.signals = signals;
    this.builder = signals.builder();
    this.grid = grid;
    this.stays = stays;
    this.arrows = arrows;
    this.start = start;
    this.origin = builder.origin();
    signals.reserve(3L * stays.size() * grid.size());
    stays.forEach(stay -> active.add(signals.binary(grid)));
    Signal one = signals.constant(1);
    signals.require(null, one, new Arithmetic(signals).add(active.toArray(Signal[]::new)), one);
    boolean restricted =
        arrows.size() < stays.size() * (stays.size() - 1)
            || stays.stream().anyMatch(stay -> stay.least() > 0 || stay.longest() != UNLIMITED);
    if (restricted) {
      entries();
    }
  }

  /** For each mode, the signal that is 1 while it is active. */
  public List<Signal> active() {
    return List.copyOf(active);
  }

  /** The signal that is 1 in the first interval of each visit to the mode. */
  public Signal enters(int mode) {
    return entries().get(mode);
  }

  /** The index of the active mode. */
  public Signal index() {
    return signals.combine(
        active,
        row -> {
          Affine.Sum sum = new Affine.Sum();
          for (int mode = 1; mode < row.size(); mode++) {
            sum.add(mode, row.get(mode));
          }
          return sum.build();
        });
  }

  /** Built on first use: modes that may change freely need no flows. */
  private List<Signal> entries() {
    if (entries == null) {
      int outer = builder.origin(origin);
      List<Signal> built = conserveFlow();
      for (int mode = 0; mode < stays.size(); mode++) {
        limitStays(mode, built.get(mode));
      }
      builder.origin(outer);
      entries = built;
    }
    return entries;
  }

  /** Adds the flows along the arrows, and returns what enters each mode. */
  private List<Signal> conserveFlow() {
    double[] noFlowYet = new double[start instanceof Fresh ? 1 : 0];
    Signal zero = signals.constant(0);
    Signal one = signals.constant(1);
    List<Signal> flows = new ArrayList<>();
    for (int arrow = 0; arrow < arrows.size(); arrow++) {
      flows.add(signals.variable(grid, zero, one, Variable.Kind.IMPLIED_INTEGER, noFlowYet));
    }
    // From the second interval on, each is like the one before.
    Affine[][] entering = new Affine[stays.size()][Math.min(2, grid.size())];
    signals.steps(grid, 1, interval -> conserveFlow(interval, flows, entering));
    List<Signal> built = new ArrayList<>();
    for (Affine[] leading : entering) {
      built.add(new Signal(grid, leading, 0));
    }
    return built;
  }

  private void conserveFlow(int interval, List<Signal> flows, Affine[][] entering) {
    int modes = stays.size();
    if (interval == 0 && start instanceof Fresh) {
      for (int mode = 0; mode < modes; mode++) {
        entering[mode][0] = active.get(mode).at(0);
      }
      return;
    }
    Affine.Sum[] in = new Affine.Sum[modes];
    Affine.Sum[] out = new Affine.Sum[modes];
    for (int mode = 0; mode < modes; mode++) {
      in[mode] = new Affine.Sum();
      out[mode] = new Affine.Sum();
    }
    for (int arrow = 0; arrow < arrows.size(); arrow++) {
      Affine flow = flows.get(arrow).at(interval);
      in[arrows.get(arrow).to()].add(flow);
      out[arrows.get(arrow).from()].add(flow);
    }
    for (int mode = 0; mode < modes; mode++) {
      entering[mode][interval] = in[mode].build();
      Affine.Sum balance = out[mode].add(-1, entering[mode][interval]);
      balance.add(active.get(mode).at(interval)).add(-1, activeBefore(mode, interval));
      builder.require(balance.build(), 0, 0);
    }
  }

  private Affine activeBefore(int mode, int interval) {
    if (interval > 0) {
      return active.get(mode).at(interval - 1);
    }
    if (start instanceof Carried carried) {
      return carried.mode() == mode ? Affine.ONE : Affine.ZERO;
    }
    return active.get(mode).last();
  }

  /** Entries within the least stay <= active <= entries within the longest stay. */
  private void limitStays(int mode, Signal entering) {
    Stay stay = stays.get(mode);
    long carried = start instanceof Carried visit && visit.mode() == mode ? visit.seconds() : -1;
    Window least = new Window(entering);
    Window longest = new Window(entering);
    signals.steps(
        grid,
        outOfReach(stay),
        interval -> {
          Affine here = active.get(mode).at(interval);
          long from = grid.start(interval);
          long to = grid.end(interval);
          Affine owed = least.sum(interval, from - Math.max(1, stay.least()) + 1);
          Affine room =
              here.minus(owed).plus(carried >= 0 && from + carried < stay.least() ? -1 : 0);
          boolean mayLast = carried >= 0 && to + carried <= stay.longest();
          boolean outlastsHorizon =
              stay.longest() == UNLIMITED
                  || (!(start instanceof Cyclic) && carried < 0 && stay.longest() >= to);
          Affine slack =
              outlastsHorizon || mayLast
                  ? Affine.ZERO
                  : longest.sum(interval, to - stay.longest()).minus(here);
          if (room.size() == slack.size() && room.equals(slack.times(-1))) {
            builder.require(room, 0, 0);
          } else {
            builder.require(room, 0, Double.POSITIVE_INFINITY);
            builder.require(slack, 0, Double.POSITIVE_INFINITY);
          }
        });
  }

  /** An interval from which on the limits of a stay are alike, since none sees the start. */
  private int outOfReach(Stay stay) {
    long reach = Math.max(stay.least(), stay.longest() == UNLIMITED ? 0 : stay.longest());
    return grid.isEven() ? (int) Math.min(grid.size(), reach / grid.end(0) + 2) : grid.size();
  }

  /** A sliding sum of entries. On a cyclic horizon, negative indices are the previous round's. */
  private final class Window {
    private final Signal entering;
    private int first;
    private int next;
    private Affine total = Affine.ZERO;

    Window(Signal entering) {
      this.entering = entering;
      first = start instanceof Cyclic ? -grid.size() : 0;
      next = first;
    }

    /** The entries up to the interval that start at or after the time; neither may fall. */
    Affine sum(int interval, long earliest) {
      int before = first;
      while (first <= interval && (startOf(first) < earliest || first <= interval - grid.size())) {
        first++;
      }
      Affine.Sum sum = new Affine.Sum();
      boolean recursive = interval - first >= LONG_WINDOW && next > first;
      if (recursive) {
        sum.add(total);
        for (int index = before; index < first; index++) {
          sum.add(-1, entry(index));
        }
      }
      for (int index = recursive ? next : first; index <= interval; index++) {
        sum.add(entry(index));
      }
      next = interval + 1;
      total = recursive ? builder.state(sum.build()) : sum.build();
      return total;
    }

    private Affine entry(int index) {
      return entering.at(Math.floorMod(index, grid.size()));
    }

    private long startOf(int index) {
      return index >= 0
          ? grid.start(index)
          : grid.start(index + grid.size()) - signals.timeline().seconds();
    }
  }
}
