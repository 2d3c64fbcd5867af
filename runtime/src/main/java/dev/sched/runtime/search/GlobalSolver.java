package dev.sched.runtime.search;

import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Solver;
import dev.sched.runtime.solve.Status;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Deterministic global optimisation by spatial branch and bound. */
public final class GlobalSolver implements Solver {
  private static final long MOST_MEMORY = 256L << 20;

  private static final int MINORANT_NODES = 8;

  /** A brief search ends when its nodes, times the size of the graph, reach this. */
  private static final int BRIEF_WORK = 20_000;

  private final double @Nullable [] known;
  private final long memory;

  public GlobalSolver() {
    this(null, Math.min(MOST_MEMORY, Runtime.getRuntime().maxMemory() / 5));
  }

  /** A solver whose open nodes take about this many bytes at most. */
  GlobalSolver(double @Nullable [] known, long memory) {
    this.known = known;
    this.memory = memory;
  }

  /**
   * A solver for debugging. It carries a feasible point, usually the optimum, and throws an {@link
   * IllegalStateException} at the cut, bound or tightening that wrongly loses it.
   */
  public static GlobalSolver carrying(double[] point) {
    return new GlobalSolver(point.clone(), MOST_MEMORY);
  }

  /** A solver that stops after the root, or on a small problem after a few nodes. */
  public static Solver brief() {
    return (problem, start, settings, control) ->
        new GlobalSolver()
            .search(
                problem, start, settings, control, 1 + BRIEF_WORK / (1 + problem.graph().size()));
  }

  @Override
  public Outcome solve(
      Problem problem, double @Nullable [] start, Settings settings, Control control) {
    return search(problem, start, settings, control, Long.MAX_VALUE);
  }

  private Outcome search(
      Problem problem, double @Nullable [] start, Settings settings, Control control, long nodes) {
    Formulation formulation = Formulation.of(problem, control);
    Witness witness = new Witness(formulation == null ? problem : formulation.problem(), known);
    witness.checkBox(true, formulation == null ? null : formulation.root(), "the first bounds");
    if (formulation == null || control.shouldStop()) {
      double none = Double.POSITIVE_INFINITY;
      String backend = settings.backend().name().toLowerCase(Locale.ROOT);
      return formulation == null
          ? new Outcome(Status.INFEASIBLE, null, none, none, List.of(), backend, 0)
          : new Outcome(Status.UNKNOWN, null, none, -none, List.of(), backend, 0);
    }
    Search search = new Search(Context.of(formulation, witness, settings, control), memory, nodes);
    search.suggest(start);
    Problem minorant = formulation.minorant();
    if (minorant == null) {
      return search.run(Double.NEGATIVE_INFINITY);
    }
    Settings closer = new Settings(settings.gap() / 4, 1, settings.backend(), settings.method());
    Outcome first =
        search(minorant, start, closer, control.part(control.secondsLeft() / 2), MINORANT_NODES);
    search.suggest(first.point());
    return search.run(first.bound());
  }
}
