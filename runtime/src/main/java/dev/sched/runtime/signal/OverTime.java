package dev.sched.runtime.signal;

import dev.sched.runtime.graph.Affine;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Operations that look along a signal. Aggregates give one value for each of their windows. */
public final class OverTime {
  private final Signals signals;

  public OverTime(Signals signals) {
    this.signals = signals;
  }

  /** The integral over hours. */
  public Signal integral(Signal x, Grid windows) {
    if (x.grid() == windows && windows.isEven() && !windows.timeless()) {
      return signals.map(x, entry -> entry.times(windows.hours(0)));
    }
    return signals.gather(x, windows, (fine, from, to) -> weighted(fine, from, to, 1));
  }

  public Signal mean(Signal x, Grid windows) {
    if (x.isConstant() || (x.grid() == windows && windows.isEven())) {
      return x.on(windows);
    }
    return signals.gather(
        x,
        windows,
        (fine, from, to) -> {
          Affine first = fine.at(from);
          int alike = from + 1;
          while (alike < to && fine.at(alike).equals(first)) {
            alike++;
          }
          if (alike == to) {
            return first;
          }
          double seconds = (double) fine.grid().end(to - 1) - fine.grid().start(from);
          return weighted(fine, from, to, seconds / Grid.HOUR);
        });
  }

  /** The sum over the signal's own entries, each in the window where it starts. */
  public Signal sum(Signal x, Grid windows) {
    if (x.grid().timeless()) {
      return x.on(windows);
    }
    int[] own = x.grid().entriesAlong(x.grid().join(windows));
    return signals.gather(
        x,
        windows,
        (fine, from, to) -> {
          Affine.Sum sum = new Affine.Sum();
          for (int entry = from; entry < to; entry++) {
            if (entry == 0 || own[entry] != own[entry - 1]) {
              sum.add(fine.at(entry));
            }
          }
          return sum.build();
        });
  }

  public Signal max(Signal x, Grid windows) {
    return signals.gather(x, windows, (fine, a, b) -> signals.builder().max(known(fine, a, b)));
  }

  public Signal min(Signal x, Grid windows) {
    return signals.gather(x, windows, (fine, a, b) -> signals.builder().min(known(fine, a, b)));
  }

  public Signal first(Signal x, Grid windows) {
    return signals.gather(x, windows, (fine, from, to) -> known(fine, from, to).get(0));
  }

  public Signal last(Signal x, Grid windows) {
    return signals.gather(x, windows, (fine, from, to) -> fine.at(to - 1));
  }

  /** The signal one entry earlier. Where nothing gives that value, it counts as unchanged. */
  public Signal previous(Signal x, @Nullable Signal before) {
    Affine[] entries = new Affine[Math.min(x.size(), x.regularFrom() + 2)];
    entries[0] = before == null ? x.at(0) : before.at(0);
    for (int entry = 1; entry < entries.length; entry++) {
      entries[entry] = x.at(entry - 1);
    }
    boolean known = x.grid().timeless() || (before != null && x.unknownPast() == 0);
    return new Signal(x.grid(), entries, known ? 0 : Math.min(x.size(), x.unknownPast() + 1));
  }

  /** The change per hour over the signal's own entries. */
  public Signal rate(Signal x, @Nullable Signal before) {
    Signal earlier = previous(x, before);
    Affine[] entries =
        new Affine[x.grid().isEven() ? Math.min(x.size(), earlier.regularFrom() + 1) : x.size()];
    for (int entry = 0; entry < entries.length; entry++) {
      entries[entry] = x.at(entry).minus(earlier.at(entry)).over(x.grid().stride(entry));
    }
    return new Signal(x.grid(), entries, earlier.unknownPast());
  }

  private static Affine weighted(Signal fine, int from, int to, double divisor) {
    Affine.Sum sum = new Affine.Sum();
    for (int entry = from; entry < to; entry++) {
      sum.add(fine.grid().hours(entry) / divisor, fine.at(entry));
    }
    return sum.build();
  }

  /** The entries of a window whose past is known, or its last one if there are none. */
  private static List<Affine> known(Signal fine, int from, int to) {
    int first = Math.min(to - 1, Math.max(from, fine.unknownPast()));
    return IntStream.range(first, to).mapToObj(fine::at).toList();
  }
}
