package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.InteriorPoint;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import org.jspecify.annotations.Nullable;

/**
 * Solves a scheduling MILP by parts in time. Its gap is a sum of many local gaps, which branching
 * on the whole would multiply and slots only add. Where the parts do not close the gap, the back
 * end finishes on the whole program, from their point and bound.
 */
public final class TimeDecomposition {
  private static final int LEAST_PERIODS = 12;
  private static final int FIRST_NODES = 60;

  // Past these sizes, the interior-point method is quicker than the back end's simplex.
  private static final int HIGHS_SIMPLEX_ROWS = 12_000;
  private static final int DENSE_SIMPLEX_ROWS = 1000;

  private final LpBackend backend;
  private final int[] stages;
  private final Settings settings;

  /** Takes each column's time step, which is negative for a column that has none. */
  public TimeDecomposition(LpBackend backend, int[] stages, Settings settings) {
    this.backend = backend;
    this.stages = stages;
    this.settings = settings;
  }

  public MilpSolution solve(LinearProgram program, MilpRequest request, Control control) {
    boolean lagrangian = settings.method() == Settings.Method.LAGRANGIAN;
    Staged staged = new Staged(program, stages);
    if (staged.periods() < (lagrangian ? 2 : LEAST_PERIODS)
        || program.integerColumns().length == 0
        || !request.tuning().isEmpty()) {
      return backend.solve(program, request, control);
    }
    Standing standing = new Standing(program, request, control);
    Relaxation relaxation = relax(staged, request, standing, control);
    if (relaxation == null) {
      return backend.solve(program, request, control);
    }
    double allowed = Math.max(request.absoluteGap(), request.gap() * Math.abs(relaxation.bound()));
    Subproblems subproblems = new Subproblems(backend, allowed / staged.periods());
    Ladder ladder =
        new Ladder(staged, relaxation, subproblems, new Workers(settings.threads()), standing);
    if (lagrangian) {
      ladder.climbByMultipliers();
    } else {
      ladder.climb();
    }
    if (!standing.isOver()) {
      double bound = standing.bound();
      double target =
          bound
              + Math.max(
                  request.absoluteGap(), request.gap() * Math.abs(bound) / (1 + request.gap()));
      MilpRequest rest =
          request
              .withTarget(target)
              .withStart(standing.best() == null ? request.start() : standing.best());
      standing.merge(
          backend.solve(
              relaxation.narrowed(program, standing.objective()), rest, standing.whole()));
    }
    return standing.solution(subproblems.nodes());
  }

  /** Solves the relaxation, and branches a little where the horizon is too short to cut. */
  private @Nullable Relaxation relax(
      Staged staged, MilpRequest request, Standing standing, Control control) {
    LinearProgram program = staged.program;
    int simplexRows = backend.name().equals("highs") ? HIGHS_SIMPLEX_ROWS : DENSE_SIMPLEX_ROWS;
    if (program.rows() > simplexRows) {
      double gap = Math.max(1e-7, Math.min(1e-4, request.gap() / 50));
      InteriorPoint.Estimate estimate = InteriorPoint.solve(program, gap, control).orElse(null);
      if (estimate != null) {
        standing.raise(estimate.bound());
        return new Relaxation(estimate.values(), estimate.duals(), estimate.bound());
      }
    }
    try (LpSession session = backend.open(program)) {
      LpSolution root = session.solve(control);
      if (!root.isOptimal()) {
        return null;
      }
      Relaxation relaxation = new Relaxation(root.values(), root.duals(), root.objective());
      standing.raise(relaxation.bound());
      if (settings.method() == Settings.Method.AUTO
          && Ladder.firstLength(staged, relaxation) > staged.periods() / 5) {
        MilpRequest brief = request.withNodeLimit(FIRST_NODES);
        standing.merge(
            new BranchAndBound(backend, program, brief, standing.whole()).solve(session));
      }
      return relaxation;
    }
  }
}
