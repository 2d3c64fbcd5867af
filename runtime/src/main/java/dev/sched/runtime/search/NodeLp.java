package dev.sched.runtime.search;

import dev.sched.runtime.backend.Backends;
import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.lp.Basis;
import dev.sched.runtime.lp.DualBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.relax.Cut;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The linear program of one box after another: the rows that always hold, then the cuts. */
final class NodeLp implements AutoCloseable {
  private static final double TOLERANCE = 1e-9;

  /** Beyond this, a bound does the simplex method more harm than good. */
  private static final double LARGEST_BOUND = 1e13;

  /** A reduced cost below this share of its terms is a rounding error. */
  private static final double ROUNDING = 1e-11;

  private final LpSession session;
  private final Control control;
  private final int fixedRows;
  private final List<Cut> cuts = new ArrayList<>();

  /** The costs are the objective's times this power of two. */
  private double scale = 1;

  private long work;

  /**
   * The end of a solve.
   *
   * @param bound safe from round-off
   * @param values empty unless the program was solved
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Solved(double bound, double[] values, double[] duals, boolean unbounded) {
    boolean hasPoint() {
      return values.length > 0;
    }
  }

  /** The cuts that were binding on a box, with the basis and the point there. */
  @SuppressWarnings("ArrayRecordComponent")
  record Start(List<Cut> cuts, @Nullable Basis basis, double[] point) implements Bounder.Legacy {
    @Override
    public long bytes() {
      return 120L * cuts.size() + 10L * point.length;
    }
  }

  NodeLp(Context context) {
    LinearProgram program = new LinearProgram();
    for (int node = 0; node < context.root().size(); node++) {
      program.addColumn(0, 0, 0);
    }
    context.relaxation().rows().forEach(program::addRow);
    fixedRows = program.rows();
    control = context.control();
    session = Backends.of(context.settings().backend()).open(program);
    session.setTolerance(TOLERANCE);
    session.preferShortSolves();
    minimize(context.problem().objective());
  }

  void minimize(Affine objective) {
    double largest = 0;
    for (int term = 0; term < objective.size(); term++) {
      largest = Math.max(largest, Math.abs(objective.coefficient(term)));
    }
    scale = largest == 0 ? 1 : Math.scalb(1.0, 3 - Math.getExponent(largest));
    double[] costs = new double[session.program().columns()];
    for (int term = 0; term < objective.size(); term++) {
      costs[objective.node(term)] = scale * objective.coefficient(term);
    }
    session.setCosts(costs);
    session.setOffset(scale * objective.constant());
  }

  /** The simplex iterations so far, each weighted by the rows that it had. */
  long work() {
    return work;
  }

  LpSession session() {
    return session;
  }

  List<Cut> cuts() {
    return cuts;
  }

  void confine(Box box) {
    double[] lowers = new double[box.size()];
    double[] uppers = new double[box.size()];
    for (int node = 0; node < lowers.length; node++) {
      lowers[node] = usable(box.lower(node));
      uppers[node] = 0.0 - usable(-box.upper(node));
    }
    session.setBounds(lowers, uppers);
  }

  private static double usable(double lower) {
    return lower < -LARGEST_BOUND ? Double.NEGATIVE_INFINITY : Math.min(lower, LARGEST_BOUND);
  }

  void add(List<Cut> more) {
    cuts.addAll(more);
    session.addRows(more.stream().map(Cut::row).toList());
  }

  /** Deletes every row after this many cuts. */
  void truncate(int count) {
    if (session.program().rows() > fixedRows + count) {
      session.deleteRows(IntStream.range(fixedRows + count, session.program().rows()).toArray());
      cuts.subList(count, cuts.size()).clear();
    }
  }

  /** Returns to the cuts and the basis of a start. */
  void load(Start start) {
    int shared = 0;
    while (shared < Math.min(cuts.size(), start.cuts.size())
        && cuts.get(shared).equals(start.cuts.get(shared))) {
      shared++;
    }
    truncate(shared);
    add(start.cuts.subList(shared, start.cuts.size()));
    if (start.basis != null) {
      session.setBasis(start.basis);
    }
  }

  /** The program just solved, without the cuts that are slack by more than the margin. */
  Start binding(Solved solved, double margin) {
    Basis basis = session.basis();
    List<Cut> kept = new ArrayList<>();
    byte[] states = basis == null ? new byte[session.program().rows()] : basis.rows();
    for (int i = 0; i < cuts.size(); i++) {
      Row row = cuts.get(i).row();
      byte state = states[fixedRows + i];
      boolean bearing = basis == null ? solved.duals[fixedRows + i] != 0 : state != Basis.BASIC;
      if (bearing || row.activity(solved.values) - row.lower() < margin) {
        states[fixedRows + kept.size()] = state;
        kept.add(cuts.get(i));
      }
    }
    byte[] rows = Arrays.copyOf(states, fixedRows + kept.size());
    return new Start(kept, basis == null ? null : new Basis(basis.columns(), rows), solved.values);
  }

  Solved solve() {
    LinearProgram program = session.program();
    LpSolution solution = session.solve(control, 10_000 + 50 * program.rows());
    work += (long) solution.iterations() * program.rows();
    double bound = session.safeBound(solution, control);
    double[] duals = solution.duals();
    for (int row = 0; row < duals.length; row++) {
      double side = duals[row] > 0 ? program.row(row).lower() : program.row(row).upper();
      duals[row] = Double.isFinite(side) ? duals[row] : 0;
    }
    if (bound == Double.NEGATIVE_INFINITY && solution.isOptimal()) {
      bound = DualBound.of(withStandInBounds(program, solution), duals);
    }
    boolean unbounded = solution.state() == LpSolution.State.UNBOUNDED;
    return new Solved(bound / scale, solution.values(), duals, unbounded);
  }

  /**
   * A basic column's reduced cost is zero but for rounding, and no proof survives that if the
   * column has no bounds. Such a column, and no other, is given wide ones.
   */
  private static LinearProgram withStandInBounds(LinearProgram program, LpSolution solution) {
    double[] reduced = program.reducedCosts(solution.duals());
    double[] terms = new double[reduced.length];
    double largestDual = 0;
    for (double dual : solution.duals()) {
      largestDual = Math.max(largestDual, Math.abs(dual));
    }
    for (int number = 0; number < program.rows(); number++) {
      Row row = program.row(number);
      double dual = Math.abs(solution.duals()[number]) + 1e-4 * largestDual;
      for (int term = 0; term < row.size(); term++) {
        terms[row.columns()[term]] += dual * Math.abs(row.values()[term]);
      }
    }
    LinearProgram bounded = program.copy();
    for (int column = 0; column < reduced.length; column++) {
      if (Math.abs(reduced[column]) <= ROUNDING * terms[column]) {
        double reach = 100 * (1 + Math.abs(solution.values()[column]));
        double lower = program.lower(column);
        double upper = program.upper(column);
        bounded.setBounds(
            column,
            Double.isFinite(lower) ? lower : -reach,
            Double.isFinite(upper) ? upper : reach);
      }
    }
    return bounded;
  }

  /** For each node, by how much the objective rises as it leaves its bound. */
  double[] reducedCosts(Solved solved) {
    double[] reduced = session.program().reducedCosts(solved.duals);
    for (int node = 0; node < reduced.length; node++) {
      reduced[node] /= scale;
    }
    return reduced;
  }

  /** For each node, the force with which its own cuts and bounds hold it. */
  double[] prices(Solved solved, double[] reducedCosts) {
    double[] prices = reducedCosts.clone();
    for (int i = 0; i < cuts.size(); i++) {
      double dual = solved.duals[fixedRows + i] / scale;
      Row row = cuts.get(i).row();
      for (int term = 0; dual != 0 && term < row.size(); term++) {
        if (cuts.get(i).source().defines(row.columns()[term])) {
          prices[row.columns()[term]] += dual * row.values()[term];
        }
      }
    }
    return prices;
  }

  @Override
  public void close() {
    session.close();
  }
}
