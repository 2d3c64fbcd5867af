package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The least time from one mode to another, found by probing: two modes are too close if the LP of
 * the periods between them is proven infeasible. Periods that look alike are probed once.
 */
final class Delays {
  private static final int LONGEST = 48;

  private final Staged staged;
  private final Modes modes;
  private final LpBackend backend;
  private final Control control;
  private final int[] looks;
  private final Map<List<Integer>, BitSet> conflicts = new HashMap<>();

  Delays(Staged staged, Modes modes, LpBackend backend, Control control) {
    this.staged = staged;
    this.modes = modes;
    this.backend = backend;
    this.control = control;
    Map<List<Double>, Integer> known = new HashMap<>();
    looks =
        IntStream.range(0, staged.periods())
            .map(period -> known.computeIfAbsent(look(period), key -> known.size()))
            .toArray();
  }

  /**
   * For each pair, for how many periods after being in the first mode the second is out of reach.
   */
  int[][] after(int period) {
    int options = modes.options();
    int[][] delays = new int[options][options];
    BitSet open = new BitSet();
    IntStream.range(0, options * options)
        .filter(pair -> pair / options != pair % options)
        .forEach(open::set);
    List<Integer> key = new ArrayList<>(List.of(looks[period]));
    for (int lag = 1; lag <= LONGEST && period + lag < staged.periods() && !open.isEmpty(); lag++) {
      key.add(looks[period + lag]);
      int last = period + lag;
      open.and(conflicts.computeIfAbsent(List.copyOf(key), fresh -> probe(period, last, open)));
      open.stream().forEach(pair -> delays[pair / options][pair % options]++);
    }
    return delays;
  }

  /** For each mode, for how many periods it is out of reach at the start. */
  int[] atStart() {
    int[] delays = new int[modes.options()];
    for (int period = 0; period < Math.min(LONGEST, staged.periods()); period++) {
      int last = period;
      BitSet open = new BitSet();
      IntStream.range(0, delays.length)
          .filter(option -> delays[option] == last)
          .forEach(option -> open.set(option * (delays.length + 1)));
      if (!open.isEmpty()) {
        impossible(0, last, open, pair -> new int[] {modes.columns()[last][pair % delays.length]})
            .stream()
            .forEach(pair -> delays[pair % delays.length]++);
      }
    }
    return delays;
  }

  private BitSet probe(int first, int last, BitSet pairs) {
    int options = modes.options();
    return impossible(
        first,
        last,
        pairs,
        pair ->
            new int[] {
              modes.columns()[first][pair / options], modes.columns()[last][pair % options]
            });
  }

  /** The cases whose columns cannot all be 1, by the rows of the periods from first to last. */
  private BitSet impossible(int first, int last, BitSet cases, IntFunction<int[]> columnsOf) {
    BitSet impossible = new BitSet();
    Piece piece = Piece.around(staged.program, staged.rows(first, last + 1), new int[0]);
    try (LpSession session = backend.open(piece.program())) {
      for (int each : cases.stream().toArray()) {
        double[] lowers = piece.program().lowers();
        Arrays.stream(columnsOf.apply(each))
            .forEach(column -> lowers[Arrays.binarySearch(piece.columns(), column)] = 1);
        session.setBounds(lowers, piece.program().uppers());
        impossible.set(
            each, session.safeBound(session.solve(control), control) == Double.POSITIVE_INFINITY);
      }
    }
    return impossible;
  }

  /** A period's rows and the bounds in them, with each column named by its lag and its rank. */
  private List<Double> look(int period) {
    LinearProgram program = staged.program;
    List<Double> look = new ArrayList<>();
    Arrays.stream(modes.columns()[period])
        .forEach(column -> look.add((double) staged.rank(column)));
    for (int number : staged.rows(period, period + 1)) {
      Row row = program.row(number);
      Collections.addAll(look, (double) row.size(), row.lower(), row.upper());
      for (int term = 0; term < row.size(); term++) {
        int column = row.columns()[term];
        double lag =
            staged.columnPeriod(column) == Staged.TIMELESS
                ? -1
                : period - staged.columnPeriod(column);
        Collections.addAll(
            look,
            lag,
            (double) staged.rank(column),
            row.values()[term],
            program.lower(column),
            program.upper(column));
      }
    }
    return look;
  }
}
