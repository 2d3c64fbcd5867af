package dev.sched.runtime.backend.ojalgo;

import dev.sched.runtime.lp.DualBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.LpSolution.State;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;
import org.ojalgo.optimisation.linear.LinearSolver;

/** ojAlgo's simplex methods, without its presolve, in the order in which they are tried. */
enum OjAlgoSimplex {
  DUAL_TABLEAU,
  DUAL_REVISED,
  PRIMAL_TABLEAU;

  private static final long LARGEST_TABLEAU = 20_000_000;
  private static final ScheduledThreadPoolExecutor WATCH = watch();

  static {
    System.setProperty("shut.up.ojAlgo", "true");
  }

  /** OPTIMAL if the answer checks out, LIMIT if stopped, and FAILED whatever else ojAlgo says. */
  LpSolution solve(LinearProgram program, Control control, int iterationLimit) {
    if (control.shouldStop()) {
      return LpSolution.without(State.LIMIT, 0);
    }
    double[] values = program.lowers();
    double[] duals = new double[program.rows()];
    int[] numbers = new int[program.columns()];
    List<Integer> rows = new ArrayList<>();
    LinearProgram core = core(program, values, numbers, rows);
    long cells = (long) core.rows() * (core.rows() + core.columns());
    if (core.rows() > 0 && (this == DUAL_REVISED || cells <= LARGEST_TABLEAU)) {
      double[] coreDuals = new double[core.rows()];
      double[] point = run(core, coreDuals, control, iterationLimit);
      for (int column = 0; column < numbers.length; column++) {
        values[column] = numbers[column] < 0 ? values[column] : point[numbers[column]];
      }
      for (int row = 0; row < coreDuals.length; row++) {
        duals[rows.get(row)] = coreDuals[row];
      }
    }
    double objective = program.objective(values);
    double size = 1e-3;
    for (int column = 0; column < values.length; column++) {
      size += Math.abs(program.cost(column) * values[column]);
    }
    if (program.violation(values) <= 1e-7
        && objective - DualBound.tolerant(program, duals)
            <= 1e-8 * size + 4 * Math.ulp(objective) * values.length) {
      return new LpSolution(
          State.OPTIMAL, objective, values, duals, program.reducedCosts(duals), 0);
    }
    boolean limited = control.shouldStop() || iterationLimit < core.rows();
    return LpSolution.without(limited ? State.LIMIT : State.FAILED, 0);
  }

  /** The program without fixed or unused columns and idle rows, which ojAlgo stumbles over. */
  private static LinearProgram core(
      LinearProgram program, double[] values, int[] numbers, List<Integer> rows) {
    boolean[] used = new boolean[program.columns()];
    for (int number = 0; number < program.rows(); number++) {
      Row row = program.row(number);
      for (int column : row.columns()) {
        used[column] |= Double.isFinite(row.lower()) || Double.isFinite(row.upper());
      }
    }
    LinearProgram core = new LinearProgram();
    for (int column = 0; column < numbers.length; column++) {
      double cost = program.cost(column);
      double lower = program.lower(column);
      double upper = program.upper(column);
      boolean kept = used[column] && lower < upper;
      numbers[column] = kept ? core.addColumn(cost, lower, upper) : -1;
      double best = cost == 0 ? Math.max(lower, Math.min(upper, 0)) : cost > 0 ? lower : upper;
      values[column] = kept ? 0 : best;
    }
    for (int number = 0; number < program.rows(); number++) {
      Row row = program.row(number);
      double fixed = row.activity(values);
      Row rest = row.renumbered(numbers);
      if (rest.size() > 0 && (Double.isFinite(row.lower()) || Double.isFinite(row.upper()))) {
        core.addRow(rest.withBounds(row.lower() - fixed, row.upper() - fixed));
        rows.add(number);
      }
    }
    return core;
  }

  private double[] run(LinearProgram core, double[] duals, Control control, int iterationLimit) {
    double[] point = new double[core.columns()];
    double scale = Arrays.stream(core.costs()).map(Math::abs).filter(c -> c > 0).max().orElse(1);
    ExpressionsBasedModel model = model(core, scale);
    // The cap ends cycling, so that the next method gets its turn.
    model.options.iterations_abort =
        Math.min(iterationLimit, 1000 + 30 * (core.rows() + core.columns()));
    model.options.time_abort = (long) Math.ceil(1000 * control.secondsLeft());
    model.options.sparse = this == DUAL_REVISED;
    if (this == PRIMAL_TABLEAU) {
      model.options.linear().primal();
    }
    Runnable abortIfCancelled =
        () -> {
          if (control.shouldStop()) {
            model.options.time_abort = 0;
          }
        };
    Future<?> watching =
        WATCH.scheduleWithFixedDelay(abortIfCancelled, 50, 50, TimeUnit.MILLISECONDS);
    try {
      Optimisation.Result raw = LinearSolver.INTEGRATION.build(model).solve();
      Optimisation.Result result = LinearSolver.INTEGRATION.toModelState(raw, model);
      Arrays.setAll(point, result::doubleValue);
      for (var multiplier : raw.getMatchedMultipliers()) {
        if (multiplier.getKey().getKey() instanceof Expression row) {
          boolean lower = multiplier.getKey().getValue() == Optimisation.ConstraintType.LOWER;
          duals[Integer.parseInt(row.getName())] +=
              (lower ? scale : -scale) * multiplier.doubleValue();
        }
      }
    } catch (RuntimeException numericalTrouble) {
      Arrays.fill(point, Double.NaN);
    } finally {
      watching.cancel(false);
    }
    return point;
  }

  private ExpressionsBasedModel model(LinearProgram core, double costScale) {
    double reach = this == DUAL_REVISED ? Double.POSITIVE_INFINITY : DualBound.HUGE;
    ExpressionsBasedModel model = new ExpressionsBasedModel();
    for (int column = 0; column < core.columns(); column++) {
      Variable variable = model.addVariable().weight(core.cost(column) / costScale);
      // ojAlgo shifts a column by its bound, so a huge one would wipe out the digits that count.
      if (core.lower(column) > -reach) {
        variable.lower(core.lower(column));
      }
      if (core.upper(column) < reach) {
        variable.upper(core.upper(column));
      }
    }
    for (int number = 0; number < core.rows(); number++) {
      Row row = core.row(number);
      Expression expression = model.addExpression(Integer.toString(number));
      for (int term = 0; term < row.size(); term++) {
        expression.set(row.columns()[term], row.values()[term]);
      }
      if (Double.isFinite(row.lower())) {
        expression.lower(row.lower());
      }
      if (Double.isFinite(row.upper())) {
        expression.upper(row.upper());
      }
    }
    return model;
  }

  private static ScheduledThreadPoolExecutor watch() {
    ScheduledThreadPoolExecutor watch =
        new ScheduledThreadPoolExecutor(
            1,
            task -> {
              Thread thread = new Thread(task, "ojalgo-watch");
              thread.setDaemon(true);
              return thread;
            });
    watch.setRemoveOnCancelPolicy(true);
    return watch;
  }
}
