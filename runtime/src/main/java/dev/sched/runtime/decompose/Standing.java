package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Status;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The best point and bound of a solve so far. Thread-safe. */
final class Standing {
  private final LinearProgram program;
  private final MilpRequest request;
  private final Control control;
  private double @Nullable [] best;
  private double objective = Double.POSITIVE_INFINITY;
  private double bound = Double.NEGATIVE_INFINITY;
  private long nodes;

  Standing(LinearProgram program, MilpRequest request, Control control) {
    this.program = program;
    this.request = request;
    this.control = control;
    offer(request.start());
  }

  /** Keeps the point if it is feasible and better. */
  synchronized void offer(double @Nullable [] point) {
    if (point != null
        && program.objective(point) < objective
        && BranchAndBound.isSolution(program, point)) {
      best = point;
      objective = program.objective(point);
      report();
    }
  }

  synchronized void raise(double proven) {
    if (proven > bound) {
      bound = proven;
      report();
    }
  }

  /** Takes in a solve of the whole program, or of all of it that can beat the best point. */
  synchronized void merge(MilpSolution solution) {
    double cutoff = objective;
    nodes += solution.nodes();
    // The back end's own tolerance may be a little wider; the caller mends the point.
    if (solution.objective() < objective) {
      best = solution.point();
      objective = solution.objective();
    }
    if (solution.status() != Status.INFEASIBLE || best == null) {
      raise(Math.min(cutoff, solution.bound()));
    }
  }

  synchronized double @Nullable [] best() {
    return best;
  }

  synchronized double objective() {
    return objective;
  }

  synchronized double bound() {
    return Math.min(bound, objective);
  }

  synchronized boolean isClosed() {
    return request.closes(objective, bound) || bound == Double.POSITIVE_INFINITY;
  }

  boolean isOver() {
    return isClosed() || control.shouldStop();
  }

  /** Control for a part of the work, which also ends when the gap is closed. */
  Control share(double ofTimeLeft) {
    return part(ofTimeLeft, progress -> {});
  }

  /** Control for a solve of the whole program, whose progress is shown together with this. */
  Control whole(double ofTimeLeft) {
    return part(ofTimeLeft, this::observe);
  }

  private Control part(double ofTimeLeft, Consumer<Control.Progress> listener) {
    return new Control(
        ofTimeLeft * control.secondsLeft(), () -> control.cancelled() || isClosed(), listener);
  }

  synchronized MilpSolution solution(long otherNodes) {
    long all = nodes + otherNodes;
    if (best == null) {
      return isClosed() ? MilpSolution.infeasible(all) : MilpSolution.unknown(bound, all);
    }
    return new MilpSolution(
        isClosed() ? Status.OPTIMAL : Status.FEASIBLE, best, objective, bound(), all);
  }

  private synchronized void observe(Control.Progress progress) {
    bound =
        Double.isFinite(progress.bound())
            ? Math.max(bound, Math.min(objective, progress.bound()))
            : bound;
    double least = Math.min(objective, progress.objective());
    control.report(new Control.Progress(least, Math.min(least, bound), progress.nodes()));
  }

  private void report() {
    control.report(new Control.Progress(objective, bound(), nodes));
  }
}
