package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Solves a scheduling MILP by parts in time. Its gap is a sum of many local gaps, which branching
 * on the whole would multiply and slots only add. Where the parts do not close the gap, the back
 * end finishes on the whole program, from their point and bound.
 */
public final class TimeDecomposition {
  private static final int LEAST_PERIODS = 12;
  private static final int FIRST_NODES = 60;

  /** Past this size, the interior-point method is quicker than the simplex. */
  private static final int SIMPLEX_ROWS = 12_000;

  /** Up to this size, the back end branches on modes faster than our own search. */
  private static final int SMALL_ROWS = 3000;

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
        || program.integerColumns().length == 0) {
      return backend.solve(program, request, control);
    }
    Standing standing = new Standing(program, request, control);
    Relaxation relaxation = relax(staged, request, standing, control);
    if (relaxation == null) {
      return backend.solve(program, request, control);
    }
    if (relaxation.bound() == Double.POSITIVE_INFINITY) {
      return standing.best() == null
          ? MilpSolution.infeasible(0)
          : backend.solve(program, request, control);
    }
    standing.raise(relaxation.bound());
    double allowed = Math.max(request.absoluteGap(), request.gap() * Math.abs(relaxation.bound()));
    Subproblems subproblems = new Subproblems(backend, allowed / staged.periods());
    Optional<Transitions> transitions =
        lagrangian || standing.isOver()
            ? Optional.empty()
            : Transitions.of(staged, backend, standing.share(0.2));
    if (transitions.isPresent()) {
      return solve(transitions.get(), standing, request, subproblems, control);
    }
    Ladder ladder =
        new Ladder(staged, relaxation, subproblems, new Workers(settings.threads()), standing);
    Rival rival =
        new Rival(
            backend,
            program.rows(),
            () -> relaxation.narrowed(program, standing.objective()),
            request,
            standing);
    if (lagrangian) {
      ladder.climbByMultipliers();
    } else {
      ladder.climb(rival);
    }
    rival.finish();
    return standing.solution(subproblems.nodes());
  }

  /** Carries on with the strengthened program, whose first columns are the original ones. */
  private MilpSolution solve(
      Transitions transitions,
      Standing before,
      MilpRequest request,
      Subproblems subproblems,
      Control control) {
    LinearProgram program = transitions.program;
    double[] best = before.best();
    MilpRequest extended =
        request.withStart(
            best == null
                ? null
                : subproblems.polish(program, Arrays.copyOf(best, program.columns()), control));
    Standing standing = new Standing(program, extended, control);
    standing.raise(before.bound());
    if (program.rows() > SMALL_ROWS) {
      new ModeSearch(
              transitions,
              backend,
              extended,
              subproblems,
              new Workers(settings.threads()),
              standing)
          .run();
    }
    new Rival(backend, program.rows(), () -> program, extended, standing).finish();
    MilpSolution found = standing.solution(0);
    double[] point = found.point();
    before.merge(
        found.withPoint(
            point == null ? null : Arrays.copyOf(point, transitions.originalColumns())));
    return before.solution(subproblems.nodes());
  }

  /** Solves the relaxation, and branches a little where the horizon is too short to cut. */
  private @Nullable Relaxation relax(
      Staged staged, MilpRequest request, Standing standing, Control control) {
    LinearProgram program = staged.program;
    if (program.rows() > SIMPLEX_ROWS) {
      return Relaxation.of(program, backend, request.gap(), Double.POSITIVE_INFINITY, control);
    }
    try (LpSession session = backend.open(program)) {
      LpSolution root = session.solve(control);
      Relaxation relaxation = Relaxation.of(root);
      if (relaxation != null
          && root.isOptimal()
          && settings.method() == Settings.Method.AUTO
          && Ladder.firstLength(staged, relaxation) > staged.periods() / 5) {
        MilpRequest brief = request.withNodeLimit(FIRST_NODES);
        standing.merge(
            new BranchAndBound(backend, program, brief, standing.whole(1)).solve(session));
      }
      return relaxation;
    }
  }
}
