package dev.sched.runtime.backend.highs;

import com.sun.jna.Pointer;
import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.lp.Recession;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Status;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One MILP solve in HiGHS. It runs on a thread of its own, because HiGHS takes no interrupt inside
 * a long LP: the caller then leaves with the best point so far, and the thread ends when it can.
 */
final class HighsMilpRun {
  private static final long STACK_BYTES = 64L << 20;
  private static final long POLL_MILLIS = 50;
  private static final int POLLS_OF_GRACE = 6;

  private final LinearProgram program;
  private final MilpRequest request;
  private final Control control;
  private volatile double @Nullable [] best;
  private volatile double objective = Double.POSITIVE_INFINITY;
  private volatile double bound = Double.NEGATIVE_INFINITY;
  private volatile long nodes;
  private volatile boolean stopped;

  /** HiGHS completes a partial start by a smaller MILP, whose bounds do not hold for this one. */
  private boolean completing;

  HighsMilpRun(LinearProgram program, MilpRequest request, Control control) {
    this.program = program.copy();
    this.request = request;
    this.control = control;
  }

  MilpSolution solve(LpBackend backend) {
    double[] start = request.start();
    if (start != null && BranchAndBound.isSolution(program, start)) {
      keep(start.clone());
    }
    int status = control.shouldStop() ? HighsApi.TIME_LIMIT : await();
    double[] point = best;
    if (status == HighsApi.UNBOUNDED || status == HighsApi.UNBOUNDED_OR_INFEASIBLE) {
      if (Recession.hasCosts(program)) {
        return Recession.decide(backend, program, control);
      }
      status = HighsApi.INFEASIBLE;
    }
    if (point == null) {
      return status == HighsApi.INFEASIBLE
          ? MilpSolution.infeasible(nodes)
          : MilpSolution.unknown(bound, nodes);
    }
    double value = program.objective(point);
    double proven =
        status == HighsApi.INFEASIBLE ? Double.NEGATIVE_INFINITY : Math.min(bound, value);
    boolean optimal = status == HighsApi.OPTIMAL || request.closes(value, proven);
    return new MilpSolution(
        optimal ? Status.OPTIMAL : Status.FEASIBLE, point, value, proven, nodes);
  }

  private int await() {
    FutureTask<Integer> task = new FutureTask<>(this::run);
    Thread thread = new Thread(null, task, "highs", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    try {
      for (int late = 0; late < POLLS_OF_GRACE; late += stopped ? 1 : 0) {
        try {
          return task.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (TimeoutException stillRunning) {
          stopped = control.shouldStop();
          control.report(new Control.Progress(objective, bound, nodes));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException e) {
      throw new IllegalStateException("HiGHS failed", e.getCause());
    } finally {
      stopped = true;
    }
    return HighsApi.INTERRUPTED;
  }

  private int run() {
    HighsApi.Listener listener = (event, message, out, in, data) -> observe(event, out, in);

    try (HighsInstance highs = new HighsInstance(program, true)) {
      highs.set("mip_rel_gap", request.gap());
      highs.set("mip_abs_gap", request.absoluteGap());
      highs.set("mip_max_nodes", request.nodeLimit());
      request.tuning().forEach(highs::set);
      passStart(highs);
      HighsApi.Highs_setCallback(highs.handle(), listener, 0);
      HighsApi.Highs_startCallback(highs.handle(), HighsApi.ON_IMPROVING_SOLUTION);
      HighsApi.Highs_startCallback(highs.handle(), HighsApi.ON_MIP_INTERRUPT);
      int status = highs.run(control.secondsLeft());
      if (highs.info("primal_solution_status") == HighsApi.FEASIBLE_SOLUTION) {
        double[] point = new double[program.columns()];
        HighsApi.Highs_getSolution(highs.handle(), point, null, null, null);
        keep(point);
      }
      long[] count = {-1};
      double[] proven = {Double.NEGATIVE_INFINITY};
      HighsApi.Highs_getInt64InfoValue(highs.handle(), "mip_node_count", count);
      HighsApi.Highs_getDoubleInfoValue(highs.handle(), "mip_dual_bound", proven);
      // Without a search, or after an error, the reported bound is only a default.
      boolean searched = count[0] >= 0 && status >= HighsApi.OPTIMAL;
      bound = searched && Double.isFinite(proven[0]) ? proven[0] : Double.NEGATIVE_INFINITY;
      nodes = Math.max(0, count[0]);
      return status;
    } finally {

      Reference.reachabilityFence(listener);
    }
  }

  private void passStart(HighsInstance highs) {
    double[] start = request.start();
    if (start == null) {
      return;
    }
    int[] known = IntStream.range(0, start.length).filter(c -> Double.isFinite(start[c])).toArray();
    double[] values =
        Arrays.stream(known)
            .mapToDouble(c -> Math.max(program.lower(c), Math.min(program.upper(c), start[c])))
            .toArray();
    if (Arrays.stream(known).anyMatch(program::isInteger)) {
      HighsApi.Highs_setSparseSolution(highs.handle(), known.length, known, values);
      completing =
          Arrays.stream(program.integerColumns()).anyMatch(c -> start[c] != Math.rint(start[c]));
    }
  }

  private void observe(int event, Pointer out, Pointer in) {
    if (event == HighsApi.ON_IMPROVING_SOLUTION) {
      keep(out.getPointer(HighsApi.SOLUTION_AT).getDoubleArray(0, program.columns()));
      return;
    }
    nodes = out.getLong(HighsApi.NODES_AT);
    double proven = out.getDouble(HighsApi.DUAL_BOUND_AT);
    if (!completing && Double.isFinite(proven)) {
      bound = proven;
    }
    in.setInt(0, stopped || objective <= request.target() ? 1 : 0);
  }

  private void keep(double[] point) {
    double value = program.objective(point);
    if (value <= objective) {
      best = point;
      objective = value;
    }
  }
}
