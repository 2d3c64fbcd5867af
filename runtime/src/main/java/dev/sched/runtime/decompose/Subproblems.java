package dev.sched.runtime.decompose;

import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Status;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Solves the small MILPs of a decomposition, each within its share of the gap. Thread-safe. */
final class Subproblems {
  private static final int SEARCH_NODES = 150;
  private static final int PLAIN_NODES = 900;
  private static final int PROOF_NODES = 1500;
  private static final int FEW_NODES = 30;

  /** How much of the gap each pass over the horizon may use up. */
  private static final double SHARE_OF_GAP = 0.07;

  /** The same for a search by the back end, whose last gains are dear. */
  private static final double CUT_SHARE = 0.3;

  /** A search has failed if it leaves open so many times what the gap allows its periods. */
  private static final double FAR_OFF = 5;

  private final LpBackend backend;
  private final double gapPerPeriod;
  private final AtomicLong nodes = new AtomicLong();
  private final AtomicLong searches = new AtomicLong();
  private final AtomicLong failures = new AtomicLong();
  private volatile boolean needCuts;

  Subproblems(LpBackend backend, double gapPerPeriod) {
    this.backend = backend;
    this.gapPerPeriod = gapPerPeriod;
  }

  long nodes() {
    return nodes.get();
  }

  /** By how much a subproblem over so many periods may miss its optimum. */
  double tolerance(int periods) {
    return SHARE_OF_GAP * gapPerPeriod * periods;
  }

  /**
   * Leaves all further subproblems to the back end if plain branching has failed on most so far.
   * The relaxation is then weak in a way that takes cuts.
   *
   * @return whether it has
   */
  boolean turnToCutsIfNeeded() {
    needCuts = 2 * failures.get() > searches.get();
    return needCuts;
  }

  /** Looks for a good point, with little effort unless none turns up. */
  MilpSolution search(
      LinearProgram program, int periods, double @Nullable [] start, Control control) {
    MilpRequest request = request(periods).withStart(start).withNodeLimit(SEARCH_NODES);
    double allowed = gapPerPeriod * periods;
    if (needCuts) {
      MilpRequest brief = request.withAbsoluteGap(CUT_SHARE * allowed).withNodeLimit(FEW_NODES);
      MilpSolution found = counted(backend.solve(program, brief, control));
      if (found.status() != Status.UNKNOWN) {
        return found;
      }
    }
    MilpSolution first = counted(new BranchAndBound(backend, program, request, control).solve());
    searches.incrementAndGet();
    if (first.objective() - first.bound() > FAR_OFF * allowed) {
      failures.incrementAndGet();
    }
    return first.status() == Status.UNKNOWN
        ? counted(backend.solve(program, request.withGap(1e-3), control))
        : first;
  }

  /** Proves a bound: by plain branching first, and then with the back end's presolve and cuts. */
  MilpSolution prove(
      LinearProgram program, int periods, double @Nullable [] start, Control control) {
    MilpRequest request =
        request(periods).withStart(start).withNodeLimit(needCuts ? FEW_NODES : PLAIN_NODES);
    MilpSolution first = counted(new BranchAndBound(backend, program, request, control).solve());
    if (first.status() != Status.FEASIBLE && first.status() != Status.UNKNOWN) {
      return first;
    }
    request = withoutHeuristics(request.withNodeLimit(PROOF_NODES).withStart(first.point()));
    MilpSolution second = counted(backend.solve(program, request, control));
    return second.point() != null && second.bound() > first.bound() ? second : first;
  }

  /** The best point with the same integers, or the point itself if the LP fails. */
  double[] polish(LinearProgram program, double[] point, Control control) {
    LinearProgram fixed = program.copy();
    for (int column : program.integerColumns()) {
      fixed.setBounds(column, Math.rint(point[column]), Math.rint(point[column]));
    }
    try (LpSession session = backend.open(fixed)) {
      LpSolution solution = session.solve(control);
      return solution.isOptimal() ? solution.values() : point;
    }
  }

  private MilpRequest request(int periods) {
    return MilpRequest.ofGap(0).withAbsoluteGap(tolerance(periods));
  }

  private static MilpRequest withoutHeuristics(MilpRequest request) {
    MilpRequest lean = request.withTuning("mip_allow_restart", "false");
    for (String heuristic : List.of("feasibility_jump", "rins", "rens", "root_reduced_cost")) {
      lean = lean.withTuning("mip_heuristic_run_" + heuristic, "false");
    }
    return lean;
  }

  private MilpSolution counted(MilpSolution solution) {
    nodes.addAndGet(solution.nodes());
    return solution;
  }
}
