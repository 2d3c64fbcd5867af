package dev.sched.runtime.signal;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Builds a problem from signals: decisions, data, entry-wise operations and requirements. */
public final class Signals {
  /** The most nodes, constraints and signal entries, together, that a problem may have. */
  public static final long SIZE_LIMIT = 100_000_000;

  private static final long BYTES_PER_ITEM = 120;
  private static final double WHOLE_TOLERANCE = 1e-9;

  private final ProblemBuilder builder = new ProblemBuilder();
  private final Timeline timeline;
  private long entries;

  public Signals(Timeline timeline) {
    this.timeline = timeline;
  }

  public ProblemBuilder builder() {
    return builder;
  }

  public Timeline timeline() {
    return timeline;
  }

  public Signal constant(double value) {
    return single(Affine.constant(value));
  }

  public Signal single(Affine value) {
    return new Signal(timeline.once(), new Affine[] {value}, 0);
  }

  public Signal data(Grid grid, double... values) {
    if (values.length != grid.size()) {
      throw new SignalException("expected " + grid.size() + " values, not " + values.length);
    }
    reserve(values.length);
    return Signal.of(grid, entry -> Affine.constant(values[entry]));
  }

  /**
   * A decision in each entry of the grid, within the tightest of the data bounds over that entry.
   */
  public Signal variable(Grid grid, Signal lower, Signal upper, Variable.Kind kind) {
    return variable(grid, lower, upper, kind, new double[0]);
  }

  /** A decision whose leading entries are fixed to the given values, where those are not NaN. */
  public Signal variable(
      Grid grid, Signal lower, Signal upper, Variable.Kind kind, double[] fixed) {
    reserve(2L * grid.size());
    Signal floor = tightest(lower, grid, builder::max);
    Signal ceiling = tightest(upper, grid, builder::min);
    int regular = floor.isConstant() && ceiling.isConstant() ? fixed.length : grid.size();
    int[] stages = timeline.stages(grid);
    Affine[] decisions = new Affine[grid.size()];
    for (int entry = 0; entry < decisions.length; entry++) {
      builder.stage(stages[entry]);
      double from = floor.at(entry).constant();
      double to = ceiling.at(entry).constant();
      if (kind != Variable.Kind.CONTINUOUS) {
        from = Math.ceil(from - WHOLE_TOLERANCE);
        to = Math.floor(to + WHOLE_TOLERANCE);
      }
      if (entry < fixed.length && !Double.isNaN(fixed[entry])) {
        decisions[entry] = Affine.constant(fixed[entry]);
        builder.require(decisions[entry], from, to);
      } else if (!(from <= to)) {
        decisions[entry] = withCrossedBounds(from, to, kind);
      } else if (entry < regular) {
        decisions[entry] = builder.variable(from, to, kind);
      } else {
        decisions[entry] = builder.variables(from, to, kind, stages, entry);
        stage(grid, grid.size() - 1);
        return new Signal(grid, Arrays.copyOf(decisions, entry + 1), 0);
      }
    }
    return new Signal(grid, decisions, 0);
  }

  /** Crossed bounds become a constraint, so that solvers only ever see proper boxes. */
  private Affine withCrossedBounds(double lower, double upper, Variable.Kind kind) {
    double finite = Double.isFinite(lower) ? lower : 0;
    Affine pinned = builder.variable(finite, finite, kind);
    double limit = Double.isFinite(lower - upper) ? upper : finite - 1;
    builder.require(pinned, Double.NEGATIVE_INFINITY, limit);
    return pinned;
  }

  public Signal binary(Grid grid) {
    return variable(grid, constant(0), constant(1), Variable.Kind.INTEGER);
  }

  public Signal map(Signal x, UnaryOperator<Affine> operation) {
    return combine(List.of(x), row -> operation.apply(row.get(0)));
  }

  public Signal zip(Signal a, Signal b, BinaryOperator<Affine> operation) {
    return combine(List.of(a, b), row -> operation.apply(row.get(0), row.get(1)));
  }

  /**
   * Applies an operation in each entry of the operands' joint grid. It must depend on its row
   * alone, since one entry of regular signals stands for the later ones.
   */
  public Signal combine(List<Signal> operands, Function<List<Affine>, Affine> operation) {
    return combineEntries(operands, (row, skipped) -> operation.apply(row));
  }

  /** Requires lower <= value <= upper where the guard is 1; a null guard always is. */
  public void require(
      @Nullable Signal guard, @Nullable Signal lower, Signal value, @Nullable Signal upper) {
    List<Signal> operands =
        List.of(
            guard == null ? constant(1) : guard,
            lower == null ? constant(Double.NEGATIVE_INFINITY) : lower,
            value,
            upper == null ? constant(Double.POSITIVE_INFINITY) : upper);
    combineEntries(
        operands,
        (row, skipped) -> {
          if (!skipped) {
            requireEntry(row.get(0), row.get(1), row.get(2), row.get(3));
          }
          return Affine.ZERO;
        });
  }

  public Problem minimize(Signal objective) {
    return builder.minimize(objective.at(0));
  }

  /** An operation on one entry of each operand; skipped entries look back at an unknown past. */
  interface EntryOperation {
    Affine apply(List<Affine> row, boolean skipped);
  }

  Signal combineEntries(List<Signal> operands, EntryOperation operation) {
    Grid grid = timeline.once();
    for (Signal operand : operands) {
      grid = grid.join(operand.grid());
    }
    reserve(grid.size());
    Signal[] aligned = new Signal[operands.size()];
    int unknownPast = 0;
    int regular = 0;
    for (int index = 0; index < aligned.length; index++) {
      aligned[index] = operands.get(index).on(grid);
      unknownPast = Math.max(unknownPast, aligned[index].unknownPast());
      regular = Math.max(regular, aligned[index].regularFrom());
    }
    int skipped = unknownPast;
    List<Affine> result = new ArrayList<>();
    Affine[] row = new Affine[aligned.length];
    List<Affine> view = Arrays.asList(row);
    steps(
        grid,
        regular,
        entry -> {
          for (int operand = 0; operand < row.length; operand++) {
            row[operand] = aligned[operand].at(entry);
          }
          result.add(operation.apply(view, entry < skipped));
        });
    return new Signal(grid, result.toArray(new Affine[0]), skipped);
  }

  /** Builds a step for each entry of a grid, as {@link ProblemBuilder#steps} does. */
  void steps(Grid grid, int regular, IntConsumer step) {
    builder.steps(timeline.stages(grid), regular, step);
  }

  /** Combines the entries of a signal that fall into each entry of a grid. */
  Signal gather(Signal x, Grid windows, Gathering gathering) {
    Signal fine = x.on(x.grid().join(windows));
    int[] holders = windows.entriesAlong(fine.grid());
    Affine[] result = new Affine[windows.size()];
    int unknown = 0;
    int from = 0;
    for (int window = 0; window < result.length; window++) {
      int to = from;
      while (to < holders.length && holders[to] == window) {
        to++;
      }
      stage(windows, window);
      result[window] = gathering.apply(fine, from, to);
      unknown += to <= fine.unknownPast() && !windows.timeless() ? 1 : 0;
      from = to;
    }
    return new Signal(windows, result, unknown);
  }

  /** Combines the entries of a signal from one index up to, but without, another. */
  interface Gathering {
    Affine apply(Signal signal, int from, int to);
  }

  void stage(Grid grid, int entry) {
    builder.stage(timeline.stage(grid, entry));
  }

  /** Refuses a problem that would pass the size limit or fill the heap, before it is built. */
  void reserve(long items) {
    entries += items;
    long built = (long) builder.graph().size() + builder.constraintCount() + items;
    if (built + entries > SIZE_LIMIT) {
      throw new SignalException(
          String.format(
              Locale.ROOT, "the model passes the limit of %,d graph entries", SIZE_LIMIT));
    }
    long heap = Runtime.getRuntime().maxMemory();
    if ((built + entries / 4) * BYTES_PER_ITEM > heap) {
      throw new SignalException("the model is too large for a heap of " + (heap >> 20) + " MB");
    }
  }

  private Signal tightest(Signal bound, Grid grid, Function<List<Affine>, Affine> extreme) {
    if (bound.grid().timeless() || bound.grid() == grid) {
      return bound.on(grid);
    }
    return gather(
        bound,
        grid,
        (fine, from, to) -> {
          List<Affine> values = new ArrayList<>();
          for (int entry = from; entry < to; entry++) {
            values.add(fine.at(entry));
          }
          return extreme.apply(values);
        });
  }

  private void requireEntry(Affine guard, Affine lower, Affine value, Affine upper) {
    if (lower.isConstant() && upper.isConstant() && lower.constant() <= upper.constant()) {
      requireWithin(guard, value, lower.constant(), upper.constant());
    } else if (lower.equals(upper)) {
      builder.requireWhen(guard, value.minus(lower), 0, 0);
    } else {
      requireOrdered(guard, lower, value);
      requireOrdered(guard, value, upper);
    }
  }

  private void requireOrdered(Affine guard, Affine small, Affine large) {
    if (small.isConstant()) {
      requireWithin(guard, large, small.constant(), Double.POSITIVE_INFINITY);
    } else if (large.isConstant()) {
      requireWithin(guard, small, Double.NEGATIVE_INFINITY, large.constant());
    } else {
      builder.requireWhen(guard, large.minus(small), 0, Double.POSITIVE_INFINITY);
    }
  }

  private void requireWithin(Affine guard, Affine value, double lower, double upper) {
    double constant = value.constant();
    if (Double.isInfinite(constant)) {
      builder.requireWhen(guard, Affine.ZERO, lower <= constant && constant <= upper ? 0 : 1, 1);
    } else if (lower == Double.POSITIVE_INFINITY || upper == Double.NEGATIVE_INFINITY) {
      builder.requireWhen(guard, Affine.ZERO, 1, 1);
    } else {
      builder.requireWhen(guard, value, lower, upper);
    }
  }
}
