package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A program with the least transition times between its modes written in as a flow. One unit
 * travels through time: from a mode it heads for the next one, is under way for the least time
 * between the two, and may then wait. Modes that can follow and precede any other are passed over.
 */
final class Transitions {
  private static final int MOST_MODES_IN_SETS = 6;

  /** A change of mode; it comes from option -1 at the start. */
  private record Arc(int column, int from, int to) {}

  final LinearProgram program;
  final Modes modes;
  private final int originalColumns;
  private final List<Arc> arcs = new ArrayList<>();
  private final List<Integer> stages = new ArrayList<>();
  private final int[] options;
  private final List<List<Integer>> arrivals = new ArrayList<>();

  private Transitions(Staged staged, Modes modes, int[] options) {
    this.program = staged.program.copy();
    this.modes = modes;
    this.originalColumns = program.columns();
    this.options = options;
    IntStream.range(0, program.columns())
        .forEach(column -> stages.add(staged.columnPeriod(column)));
    IntStream.range(0, staged.periods() * modes.options())
        .forEach(node -> arrivals.add(new ArrayList<>()));
  }

  /** The strengthened program, if the dynamics keep some of its modes apart. */
  static Optional<Transitions> of(Staged staged, LpBackend backend, Control control) {
    Modes modes = Modes.find(staged).orElse(null);
    if (modes == null) {
      return Optional.empty();
    }
    Delays delays = new Delays(staged, modes, backend, control);
    int[][] typical = delays.after(staged.periods() / 2);
    int[] options =
        IntStream.range(0, modes.options())
            .filter(
                one ->
                    IntStream.range(0, modes.options())
                        .anyMatch(other -> typical[one][other] + typical[other][one] > 0))
            .toArray();
    if (options.length == 0) {
      return Optional.empty();
    }
    Transitions transitions = new Transitions(staged, modes, options);
    transitions.depart(-1, -1, delays.atStart(), new Row(new int[0], new double[0], 0, 1));
    for (int period = 0; period < staged.periods(); period++) {
      int[][] after = delays.after(period);
      for (int option : options) {
        transitions.arrive(option, period);
      }
      for (int option : options) {
        Row active =
            new Row(
                new int[] {modes.columns()[period][option]},
                new double[] {-1},
                Double.NEGATIVE_INFINITY,
                0);
        transitions.depart(option, period, after[option], active);
      }
    }
    transitions.requireVisits(staged);
    return Optional.of(transitions);
  }

  int originalColumns() {
    return originalColumns;
  }

  /** For each change from one mode to another, its columns in the order of time. */
  List<int[]> changes() {
    Map<Integer, List<Arc>> byPair =
        arcs.stream()
            .collect(
                Collectors.groupingBy(
                    arc -> arc.from() * modes.options() + arc.to(),
                    TreeMap::new,
                    Collectors.toList()));
    return byPair.values().stream()
        .map(list -> list.stream().mapToInt(Arc::column).toArray())
        .toList();
  }

  int[] stages() {
    return stages.stream().mapToInt(Integer::intValue).toArray();
  }

  /** What leaves a mode is at most its binary; the rest visits no other mode before the end. */
  private void depart(int from, int period, int[] delays, Row supply) {
    Row row = supply;
    for (int to : options) {
      int arrival = period + 1 + delays[to];
      if (arrival < modes.columns().length) {
        int column = flow(Math.max(0, period));
        row = row.withCoefficient(column, 1);
        arrivals(to, arrival).add(column);
        if (from != to) {
          arcs.add(new Arc(column, from, to));
        }
      }
    }
    program.addRow(row);
  }

  /** What arrives at a mode is in it, or waits another period. */
  private void arrive(int option, int period) {
    Row row =
        sum(arrivals(option, period).stream().mapToInt(Integer::intValue), 0, 0)
            .withCoefficient(modes.columns()[period][option], -1);
    if (period + 1 < modes.columns().length) {
      int waiting = flow(period);
      row = row.withCoefficient(waiting, -1);
      arrivals(option, period + 1).add(waiting);
    }
    program.addRow(row);
  }

  /** Each set that holds a mode which some budget needs is entered from outside at least once. */
  private void requireVisits(Staged staged) {
    int needed = 0;
    int all = 0;
    for (int option : options) {
      all |= 1 << option;
      needed |= isNeeded(staged, option) ? 1 << option : 0;
    }
    for (int set = all; set > 0; set = (set - 1) & all) {
      int inside = set;
      if ((set & needed) != 0
          && (options.length <= MOST_MODES_IN_SETS || Integer.bitCount(set) <= 2)) {
        IntStream entering =
            arcs.stream()
                .filter(
                    arc ->
                        (inside >> arc.to() & 1) == 1
                            && (arc.from() < 0 || (inside >> arc.from() & 1) == 0))
                .mapToInt(Arc::column);
        program.addRow(sum(entering, 1, Double.POSITIVE_INFINITY));
      }
    }
  }

  /** Whether some row cannot hold without the mode. */
  private boolean isNeeded(Staged staged, int option) {
    int[] absent =
        Arrays.stream(modes.columns()).mapToInt(period -> period[option]).sorted().toArray();
    for (int number : staged.rowsOf(absent)) {
      Row row = program.row(number);
      double least = 0;
      double most = 0;
      for (int term = 0; term < row.size(); term++) {
        int column = row.columns()[term];
        if (Arrays.binarySearch(absent, column) < 0) {
          double value = row.values()[term];
          least += value * (value > 0 ? program.lower(column) : program.upper(column));
          most += value * (value > 0 ? program.upper(column) : program.lower(column));
        }
      }
      if (most < row.lower() - 1e-5 || least > row.upper() + 1e-5) {
        return true;
      }
    }
    return false;
  }

  static Row sum(IntStream columns, double lower, double upper) {
    int[] terms = columns.toArray();
    double[] ones = new double[terms.length];
    Arrays.fill(ones, 1);
    return new Row(terms, ones, lower, upper);
  }

  private List<Integer> arrivals(int option, int period) {
    return arrivals.get(period * modes.options() + option);
  }

  private int flow(int period) {
    stages.add(period);
    return program.addColumn(0, 0, 1);
  }
}
