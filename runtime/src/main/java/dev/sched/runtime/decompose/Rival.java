package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The back end's solve of the whole program. It comes after the parts, or runs beside them on a
 * spare thread once they have not closed the gap quickly. It leads where the parts need its cuts.
 */
final class Rival {
  /** A larger program's first LP would take long, cannot be interrupted, and needs much memory. */
  private static final int MOST_ROWS_BESIDE = 50_000;

  private static final int MOST_ROWS_BRIEFLY = 1500;
  private static final int BRIEF_NODES = 100;

  /** The parts keep half of a limited time, since they are the surer way to a schedule. */
  private static final double LEAD_SHARE = 0.5;

  private final LpBackend backend;
  private final int rows;
  private final Supplier<LinearProgram> program;
  private final MilpRequest request;
  private final Standing standing;
  private @Nullable FutureTask<MilpSolution> running;
  private boolean rootTried;

  /** Takes the program when it is needed; it may leave out what cannot beat the best point then. */
  Rival(
      LpBackend backend,
      int rows,
      Supplier<LinearProgram> program,
      MilpRequest request,
      Standing standing) {
    this.backend = backend;
    this.rows = rows;
    this.program = program;
    this.request = request;
    this.standing = standing;
  }

  /** Gives a small program a few nodes: the back end's cuts may close what slots cannot. */
  void tryBriefly() {
    if (rows <= MOST_ROWS_BRIEFLY) {
      solveRoot(1);
    }
  }

  /** Goes ahead of the parts, or starts beside them, and returns the workers that are left. */
  Workers lead(Workers workers) {
    Workers left = start(workers);
    if (rows <= MOST_ROWS_BESIDE) {
      solveRoot(LEAD_SHARE);
    }
    return left;
  }

  private void solveRoot(double ofTimeLeft) {
    if (running == null && !rootTried) {
      rootTried = true;
      FutureTask<MilpSolution> brief = task(request.withNodeLimit(BRIEF_NODES), ofTimeLeft);
      brief.run();
      Workers.await(brief);
    }
  }

  /** Starts beside the caller if a thread can be spared, and returns the workers that are left. */
  Workers start(Workers workers) {
    if (running != null || workers.threads() < 2 || rows > MOST_ROWS_BESIDE) {
      return workers;
    }
    running = task(request, 1);
    Thread thread = new Thread(running, "sched-whole");
    thread.setDaemon(true);
    thread.start();
    return new Workers(workers.threads() - 1);
  }

  /** Waits for the solve, or makes it now if the gap is still open. */
  void finish() {
    if (running == null && !standing.isOver()) {
      running = task(request, 1);
      running.run();
    }
    if (running != null) {
      Workers.await(running);
    }
  }

  /** The solve may stop at a point that our own bound proves good enough. */
  private FutureTask<MilpSolution> task(MilpRequest asked, double ofTimeLeft) {
    LinearProgram whole = program.get();
    double bound = standing.bound();
    double target =
        bound
            + Math.max(
                request.absoluteGap(), request.gap() * Math.abs(bound) / (1 + request.gap()));
    MilpRequest rest =
        asked
            .withTarget(target)
            .withStart(standing.best() == null ? request.start() : standing.best());
    return new FutureTask<>(
        () -> {
          MilpSolution solution = backend.solve(whole, rest, standing.whole(ofTimeLeft));
          standing.merge(solution);
          return solution;
        });
  }
}
