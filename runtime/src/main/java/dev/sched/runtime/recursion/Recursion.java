package dev.sched.runtime.recursion;

import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Dynamic programming for a plant with modes and one store. Going back in time, each state of the
 * {@link Automaton} gets its least cost to go, as a piecewise-linear function of the level. No
 * level is put on a grid, so the first function gives a bound, and following the functions a
 * schedule. The time grows in proportion to the horizon, however weak the LP relaxation is.
 */
public final class Recursion {
  /** A function of no more pieces is kept exact. */
  private static final int FEW_PIECES = 48;

  private static final int SIMPLIFIED_EVERY = 6;

  /** The best schedule meets only a small part of the errors, so the first pass allows more. */
  private static final double BOLD = 4;

  private static final double SAFE = 0.9;

  /** The pieces that a pass may handle in all, and more for each period, before it gives up. */
  private static final long WORK = 2_000_000;

  private static final long WORK_PER_PERIOD = 100_000;

  /** Past this many pieces in store, most periods are forgotten and later worked out again. */
  private static final long MOST_KEPT = 2_000_000;

  private static final int KEPT_EVERY = 64;

  /** The distinct costs to go before a period, and the number of each state's. */
  private record Costs(List<Polyline> functions, int[] ofState) {}

  private final Periods periods;
  private final Automaton automaton;
  private final Control control;
  private final int[][] continuous;
  private final int[][] mixed;
  private final @Nullable Costs[] costs;

  /** By how much each period may lower its functions to simplify them. */
  private final double[] errors;

  private long work;

  private Recursion(Periods periods, Automaton automaton, Control control) {
    this.periods = periods;
    this.automaton = automaton;
    this.control = control;
    continuous = periods.columns(false);
    mixed = periods.mixedRows();
    costs = new Costs[periods.count() + 1];
    errors = new double[periods.count()];
  }

  /**
   * A bound, and a point if one is found. Nothing is proven if the program has another shape, is
   * too large, or seems to have no point.
   *
   * @param stages each column's time step, which is negative for a column that has none
   * @param whole the columns that are integer, or may be taken to be
   */
  public static MilpSolution solve(
      LinearProgram program,
      int[] stages,
      IntPredicate whole,
      MilpRequest request,
      Control control) {
    Periods periods = Periods.of(program, stages, whole);
    // Half of the time is left for other methods.
    Control half = control.part(control.secondsLeft() / 2);
    Automaton automaton = periods == null ? null : Automaton.of(periods, half);
    if (periods == null || automaton == null) {
      return MilpSolution.unknown(Double.NEGATIVE_INFINITY, 0);
    }
    Recursion recursion = new Recursion(periods, automaton, half);
    MilpSolution first = recursion.pass(BOLD * request.gap(), Double.POSITIVE_INFINITY);

    if (first.status() != Status.FEASIBLE) {
      return first;
    }
    // Costs and earnings may cancel, so that the gap allows less than the periods made it seem.
    double allowed = Math.max(request.absoluteGap(), request.gap() * Math.abs(first.objective()));
    MilpSolution second =
        request.closes(first.objective(), first.bound())
            ? first
            : recursion.pass(1, SAFE * allowed);
    MilpSolution best = second.point() == null ? first : second;
    return request.closes(best.objective(), best.bound())
        ? new MilpSolution(Status.OPTIMAL, best.point(), best.objective(), best.bound(), 1)
        : best;
  }

  /** Goes back and forth once, with errors that add up to the lesser of two gaps. */
  private MilpSolution pass(double gap, double absoluteGap) {
    int count = periods.count();
    Arrays.fill(costs, null);
    Costs later =
        new Costs(
            List.of(Polyline.line(0, 0, 0)), new int[automaton.layer(count - 1).next().size()]);
    costs[count] = later;
    work = 0;
    long kept = 0;
    for (int period = count - 1; period >= 0; period--) {
      double typical = Math.abs(least(later)) / (count - period);
      boolean due = period % SIMPLIFIED_EVERY == SIMPLIFIED_EVERY - 1;
      errors[period] = due ? SIMPLIFIED_EVERY * Math.min(gap * typical, absoluteGap / count) : 0;

      later = before(period, later);
      if (later == null
          || later.functions().isEmpty()
          || work > WORK + WORK_PER_PERIOD * (count - period)
          || control.shouldStop()) {
        return MilpSolution.unknown(Double.NEGATIVE_INFINITY, 0);
      }
      for (Polyline function : later.functions()) {
        kept += function.pieces();
      }

      costs[period] = kept < MOST_KEPT || period % KEPT_EVERY == 0 ? later : null;
    }
    double bound = periods.program.offset() + least(later);
    double[] point = follow();
    if (point == null || !BranchAndBound.isSolution(periods.program, point)) {
      return MilpSolution.unknown(bound - Polyline.reach(bound), 1);
    }
    double objective = periods.program.objective(point);
    if (bound > objective + 1e3 * Polyline.reach(objective)) {
      return MilpSolution.unknown(Double.NEGATIVE_INFINITY, 1);
    }
    boolean exact = objective - bound <= 1e-2 * Polyline.reach(objective);
    return new MilpSolution(Status.FEASIBLE, point, objective, exact ? objective : bound, 1);
  }

  private static double least(Costs costs) {
    double least = Double.POSITIVE_INFINITY;
    for (Polyline function : costs.functions()) {
      least = Math.min(least, function.least());
    }
    return least;
  }

  /**
   * The costs to go before a period, or null if its flows form a cycle. States that differ only in
   * a past that no longer matters have the same options, and share one function. A dead end has -1.
   */
  private @Nullable Costs before(int period, Costs later) {
    Automaton.Layer layer = automaton.layer(period);
    Step step = new Step(period, later);
    List<Polyline> functions = new ArrayList<>();
    int[] ofState = new int[layer.states()];
    Map<Tuple, Integer> byOptions = new HashMap<>();
    for (int state = 0; state < ofState.length; state++) {
      Tuple options = step.options(state);
      Integer number = byOptions.get(options);
      if (number == null) {
        Polyline best = Polyline.NOWHERE;
        for (int move = layer.starts()[state]; move < layer.starts()[state + 1]; move++) {
          Polyline cost = step.costToGo(move);
          if (cost == null) {
            return null;
          }
          work += cost.pieces();
          best = Envelopes.lower(best, cost);
        }
        number = best.isNowhere() ? -1 : functions.size();
        byOptions.put(options, number);
        if (number >= 0) {
          functions.add(
              best.pieces() > FEW_PIECES && errors[period] > 0
                  ? Envelopes.simplified(best, errors[period])
                  : best);
        }
      }
      ofState[state] = number;
    }
    return new Costs(functions, ofState);
  }

  /** The point that always takes the move of least cost to go; null if rounding loses the way. */
  private double @Nullable [] follow() {
    double[] point = new double[periods.program.columns()];
    int state = 0;
    for (int period = 0; period < periods.count(); period++) {
      Automaton.Layer layer = automaton.layer(period);
      Costs later = recalled(period + 1);
      if (later == null || control.cancelled()) {
        return null;
      }
      costs[period] = null;
      Step step = new Step(period, later);
      int level = periods.levelBefore(period);
      int best = -1;
      double least = Double.POSITIVE_INFINITY;
      for (int move = layer.starts()[state]; move < layer.starts()[state + 1]; move++) {
        Polyline cost = step.costToGo(move);
        double value = cost == null ? least : cost.value(level < 0 ? 0 : point[level]);
        if (value < least) {
          least = value;
          best = move;
        }
      }
      if (best < 0) {
        return null;
      }
      step.take(best, point);
      state = layer.targets()[best];
    }
    return point;
  }

  private @Nullable Costs recalled(int period) {
    if (costs[period] == null) {
      Costs later = recalled(period + 1);
      costs[period] = later == null ? null : before(period, later);
    }
    return costs[period];
  }

  /** The moves of one period, each with its cost to go. */
  private final class Step {
    private final int period;
    private final Automaton.Layer layer;
    private final Costs later;
    private final @Nullable Forest[] forests;
    private final Map<Integer, Polyline> known = new HashMap<>();

    Step(int period, Costs later) {
      this.period = period;
      this.later = later;
      layer = automaton.layer(period);
      forests = new Forest[layer.rules().effects.size()];
    }

    /** Names the state's actions, and the functions that they lead to. */
    Tuple options(int state) {
      int first = layer.starts()[state];
      double[] options = new double[2 * (layer.starts()[state + 1] - first)];
      int size = 0;
      for (int move = first; move < layer.starts()[state + 1]; move++) {
        if (future(move) >= 0) {
          options[size++] = layer.actions()[move];
          options[size++] = future(move);
        }
      }
      return new Tuple(Arrays.copyOf(options, size));
    }

    /** Null if the move's flows form a cycle. */
    @Nullable Polyline costToGo(int move) {
      if (future(move) < 0) {
        return Polyline.NOWHERE;
      }
      Rules.Action action = action(move);
      int key = future(move) * forests.length + action.effect();
      Polyline flows = known.get(key);
      if (flows == null) {
        Forest forest = forest(action.effect());
        if (forest == null) {
          return null;
        }
        flows = forest.costToGo(later.functions().get(future(move)));
        known.put(key, flows);
      }
      int[] columns = automaton.columns(period);
      double cost = 0;
      for (int rank = 0; rank < columns.length; rank++) {
        cost += periods.program.cost(columns[rank]) * action.values()[rank];
      }
      return flows.moved(0, cost);
    }

    /** Writes the period's columns into the point. */
    void take(int move, double[] point) {
      Rules.Action action = action(move);
      int[] columns = automaton.columns(period);
      for (int rank = 0; rank < columns.length; rank++) {
        point[columns[rank]] = action.values()[rank];
      }
      Objects.requireNonNull(forest(action.effect()))
          .decide(later.functions().get(future(move)), point);
    }

    private int future(int move) {
      return later.ofState()[layer.targets()[move]];
    }

    private Rules.Action action(int move) {
      return layer.rules().actions.get(layer.actions()[move]);
    }

    private @Nullable Forest forest(int effect) {
      if (forests[effect] == null) {
        double[] sums = layer.rules().effects.get(effect);
        forests[effect] =
            Forest.of(new Flows(periods, period, continuous[period], mixed[period], sums));
      }
      return forests[effect];
    }
  }
}
