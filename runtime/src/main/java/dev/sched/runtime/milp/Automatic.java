package dev.sched.runtime.milp;

import dev.sched.runtime.decompose.Islands;
import dev.sched.runtime.decompose.TimeDecomposition;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.presolve.Presolve;
import dev.sched.runtime.presolve.Reduction;
import dev.sched.runtime.recursion.Recursion;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Presolves a program, and solves the rest by dynamic programming, by islands or by parts in time.
 */
final class Automatic implements ExactSearch.Engine {
  private final Reformulation form;
  private final Settings settings;
  private final LpBackend backend;
  private final boolean mayRecurse;

  /** Dynamic programming is tried only if it may be: presolve can bring out the shape it needs. */
  Automatic(Reformulation form, Settings settings, LpBackend backend, boolean mayRecurse) {
    this.form = form;
    this.settings = settings;
    this.backend = backend;
    this.mayRecurse = mayRecurse;
  }

  @Override
  public MilpSolution solve(LinearProgram program, MilpRequest request, Control control) {
    // A request with options of its own is about the back end's tolerances.
    if (program.integerColumns().length == 0 || !request.tuning().isEmpty()) {
      return backend.solve(program, request, control);
    }
    return solve(program, form.stages(), form::isWhole, true, request, control);
  }

  private MilpSolution solve(
      LinearProgram program,
      int[] givenStages,
      IntPredicate givenWhole,
      boolean maySettle,
      MilpRequest request,
      Control control) {
    Reduction reduction = Presolve.of(program, givenStages, givenWhole);
    if (reduction == null) {
      return backend.solve(program, request, control);
    }
    LinearProgram reduced = reduction.program();
    MilpRequest rest = reduction.reduce(request);
    int[] stages = reduction.select(givenStages);
    IntPredicate whole = column -> givenWhole.test(reduction.original(column));
    if (mayRecurse) {
      MilpSolution solution = Recursion.solve(reduced, stages, whole, rest, control);
      if (solution.status() == Status.OPTIMAL) {
        return reduction.restore(solution);
      }
    }
    LinearProgram settled = maySettle ? withoutIslands(reduced, request, control) : null;
    return reduction.restore(
        settled == null
            ? new TimeDecomposition(backend, stages, settings).solve(reduced, rest, control)
            : solve(settled, stages, whole, false, rest, control));
  }

  private @Nullable LinearProgram withoutIslands(
      LinearProgram program, MilpRequest request, Control control) {
    Control half = control.part(control.secondsLeft() / 2);
    return Islands.settle(program, request.absoluteGap() / 2, backend, settings.threads(), half);
  }
}
