package dev.sched.runtime.backend.highs;

import static dev.sched.runtime.backend.highs.HighsInstance.check;

import dev.sched.runtime.lp.Basis;
import dev.sched.runtime.lp.DualBound;
import dev.sched.runtime.lp.Elastic;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.LpSolution.State;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.lp.SparseMatrix;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An LP held in HiGHS. */
final class HighsSession extends LpSession {
  /** From this many rows on, a solve is long enough to be worth a callback per iteration. */
  private static final int WATCHED_ROWS = 3000;

  private final HighsInstance highs;
  private HighsApi.@Nullable Listener watcher;
  private Control running = Control.within(0);
  private int iterationLimit = Integer.MAX_VALUE;

  HighsSession(LinearProgram program) {
    super(program);
    highs = new HighsInstance(program, false);
  }

  @Override
  public void setBounds(int column, double lower, double upper) {
    super.setBounds(column, lower, upper);
    check(
        HighsApi.Highs_changeColBounds(
            highs.handle(), column, HighsInstance.lower(lower), HighsInstance.upper(upper)));
  }

  @Override
  public void setBounds(double[] lowers, double[] uppers) {
    super.setBounds(lowers, uppers);
    check(
        HighsApi.Highs_changeColsBoundsByRange(
            highs.handle(),
            0,
            lowers.length - 1,
            HighsInstance.lowers(lowers),
            HighsInstance.uppers(uppers)));
  }

  @Override
  public void setCost(int column, double cost) {
    super.setCost(column, cost);
    check(HighsApi.Highs_changeColCost(highs.handle(), column, HighsInstance.cost(cost)));
  }

  @Override
  public void setCosts(double[] costs) {
    super.setCosts(costs);
    check(
        HighsApi.Highs_changeColsCostByRange(
            highs.handle(), 0, costs.length - 1, HighsInstance.costs(costs)));
  }

  @Override
  public void setRowBounds(int row, double lower, double upper) {
    super.setRowBounds(row, lower, upper);
    check(
        HighsApi.Highs_changeRowBounds(
            highs.handle(), row, HighsInstance.lower(lower), HighsInstance.upper(upper)));
  }

  @Override
  public void setCoefficient(int row, int column, double value) {
    super.setCoefficient(row, column, value);
    check(HighsApi.Highs_changeCoeff(highs.handle(), row, column, value));
  }

  @Override
  public void addRows(List<Row> rows) {
    if (rows.isEmpty()) {
      return;
    }
    super.addRows(rows);
    SparseMatrix matrix = SparseMatrix.of(rows.size(), rows::get);
    check(
        HighsApi.Highs_addRows(
            highs.handle(),
            rows.size(),
            HighsInstance.rowLowers(rows.size(), rows::get),
            HighsInstance.rowUppers(rows.size(), rows::get),
            matrix.values().length,
            matrix.starts(),
            matrix.indices(),
            matrix.values()));
  }

  @Override
  public int addColumn(double cost, double lower, double upper, int[] rows, double[] values) {
    int column = super.addColumn(cost, lower, upper, rows, values);
    check(
        HighsApi.Highs_addCol(
            highs.handle(),
            HighsInstance.cost(cost),
            HighsInstance.lower(lower),
            HighsInstance.upper(upper),
            rows.length,
            rows,
            values));
    return column;
  }

  @Override
  public void deleteRows(int[] rows) {
    super.deleteRows(rows);
    int[] set = Arrays.stream(rows).sorted().distinct().toArray();
    check(HighsApi.Highs_deleteRowsBySet(highs.handle(), set.length, set));
  }

  @Override
  public void deleteColumns(int[] columns) {
    super.deleteColumns(columns);
    int[] set = Arrays.stream(columns).sorted().distinct().toArray();
    check(HighsApi.Highs_deleteColsBySet(highs.handle(), set.length, set));
  }

  @Override
  public void preferPrimal(boolean primal) {
    highs.set("simplex_strategy", primal ? 4 : 1);
  }

  @Override
  public void preferShortSolves() {
    highs.set("simplex_dual_edge_weight_strategy", 1);
    highs.set("rebuild_refactor_solution_error_tolerance", 0.0);
  }

  @Override
  public void setTolerance(double tolerance) {
    highs.set("primal_feasibility_tolerance", tolerance);
    highs.set("dual_feasibility_tolerance", tolerance);
  }

  @Override
  public LpSolution solve(Control control, int limit) {
    if (program.columns() == 0) {
      return withoutColumns();
    }
    if (control.shouldStop()) {
      return LpSolution.without(State.LIMIT, 0);
    }
    watch(control);
    if (limit != iterationLimit) {
      iterationLimit = limit;
      highs.set("simplex_iteration_limit", limit);
    }
    State state = run(control);
    if (state == State.FAILED) {
      state = runAfresh(control);
    }
    int iterations = Math.max(0, highs.info("simplex_iteration_count"));
    if (state != State.OPTIMAL
        && (state != State.LIMIT || highs.info("dual_solution_status") == 0)) {
      return LpSolution.without(state, iterations);
    }
    double[] values = new double[program.columns()];
    double[] reducedCosts = new double[program.columns()];
    double[] duals = new double[program.rows()];
    HighsApi.Highs_getSolution(highs.handle(), values, reducedCosts, null, duals);
    return state == State.OPTIMAL
        ? new LpSolution(state, program.objective(values), values, duals, reducedCosts, iterations)
        : new LpSolution(state, Double.NaN, new double[0], duals, reducedCosts, iterations);
  }

  @Override
  public @Nullable Basis basis() {
    if (highs.info("basis_validity") != 1) {
      return null;
    }
    int[] columns = new int[program.columns()];
    int[] rows = new int[program.rows()];
    HighsApi.Highs_getBasis(highs.handle(), columns, rows);
    return new Basis(narrowed(columns), narrowed(rows));
  }

  @Override
  public void setBasis(Basis basis) {
    HighsApi.Highs_setBasis(
        highs.handle(),
        widened(basis.columns(), program.columns(), Basis.AT_LOWER),
        widened(basis.rows(), program.rows(), Basis.BASIC));
  }

  @Override
  public double @Nullable [] farkasRay(Control control) {
    int[] found = {0};
    HighsApi.Highs_getDualRay(highs.handle(), found, null);
    if (found[0] != 0) {
      double[] ray = new double[program.rows()];
      HighsApi.Highs_getDualRay(highs.handle(), found, ray);
      if (found[0] != 0 && DualBound.provesInfeasible(program, ray)) {
        return ray;
      }
    }
    // Presolve, and an LP without coefficients, leave no ray.
    try (LpSession elastic = new HighsSession(Elastic.of(program))) {
      LpSolution least = elastic.solve(control);
      return least.isOptimal() && least.objective() > 0 ? least.duals() : null;
    }
  }

  @Override
  public void close() {
    highs.close();
  }

  private State run(Control control) {
    return switch (highs.run(control.secondsLeft())) {
      case HighsApi.OPTIMAL -> State.OPTIMAL;
      case HighsApi.INFEASIBLE -> State.INFEASIBLE;
      case HighsApi.UNBOUNDED -> State.UNBOUNDED;
      case HighsApi.TIME_LIMIT, HighsApi.ITERATION_LIMIT, HighsApi.INTERRUPTED -> State.LIMIT;
      default -> State.FAILED;
    };
  }

  /** Drops a basis that has gone bad, and then presolve too. */
  private State runAfresh(Control control) {
    HighsApi.Highs_clearSolver(highs.handle());
    State state = run(control);
    if (state == State.FAILED) {
      HighsApi.Highs_clearSolver(highs.handle());
      highs.set("presolve", "off");
      state = run(control);
      highs.set("presolve", "choose");
    }
    return state;
  }

  private void watch(Control control) {
    running = control;
    if (watcher == null && program.rows() >= WATCHED_ROWS) {
      watcher = (event, message, out, in, data) -> in.setInt(0, running.cancelled() ? 1 : 0);
      HighsApi.Highs_setCallback(highs.handle(), watcher, 0);
      HighsApi.Highs_startCallback(highs.handle(), HighsApi.ON_SIMPLEX_ITERATION);
    }
  }

  /** HiGHS calls a program without columns empty, whatever its rows ask. */
  private LpSolution withoutColumns() {
    double[] none = {};
    return program.violation(none) > 0
        ? LpSolution.without(State.INFEASIBLE, 0)
        : new LpSolution(
            State.OPTIMAL, program.offset(), none, new double[program.rows()], none, 0);
  }

  private static byte[] narrowed(int[] codes) {
    byte[] result = new byte[codes.length];
    for (int at = 0; at < codes.length; at++) {
      result[at] = (byte) codes[at];
    }
    return result;
  }

  private static int[] widened(byte[] codes, int count, byte missing) {
    int[] result = new int[count];
    for (int at = 0; at < count; at++) {
      result[at] = at < codes.length ? codes[at] : missing;
    }
    return result;
  }
}
