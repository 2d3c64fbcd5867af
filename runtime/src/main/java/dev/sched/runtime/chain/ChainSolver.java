package dev.sched.runtime.chain;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.lattice.NoChain;
import dev.sched.runtime.local.LocalOptimum;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Solver;
import dev.sched.runtime.solve.Status;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Solves by decomposition in time, where the nonlinear terms are functions of up to three variables
 * of one step, and linear rows tie the steps together. Other problems, and any gap that it cannot
 * close, go to the next solver, as does everything when a method is asked for by name.
 */
public final class ChainSolver implements Solver {
  private final Solver next;
  private final Solver brief;
  private final boolean jaggedOnly;
  private final IntToLongFunction nodesForSites;

  /** What the decomposition achieved, and the problem that is left of which it proved the rest. */
  private record Attempt(Outcome outcome, Problem rest, double boundOutside) {}

  ChainSolver(Solver next, Solver brief, boolean jaggedOnly, IntToLongFunction nodesForSites) {
    this.nodesForSites = nodesForSites;
    this.next = next;
    this.brief = brief;
    this.jaggedOnly = jaggedOnly;
  }

  /**
   * Takes every problem that suits it.
   *
   * @param brief a short search, which often settles nearly convex dynamics sooner than sweeps do
   */
  public static ChainSolver before(Solver next, Solver brief) {
    return new ChainSolver(next, brief, false, ChainSolver::patience);
  }

  /**
   * Takes only problems with many kinks a step, as ReLU networks have: their big-M rows are weak.
   */
  public static ChainSolver beforeMilp(Solver next) {
    return new ChainSolver(next, next, true, ChainSolver::patience);
  }

  private static long patience(int sites) {
    if (sites <= ChainSearch.SHORT_HORIZON) {
      return 0;
    }
    return sites <= 4 * ChainSearch.SHORT_HORIZON ? 300 : Long.MAX_VALUE;
  }

  @Override
  public Outcome solve(
      Problem problem, double @Nullable [] start, Settings settings, Control control) {
    Plant plant =
        settings.method() == Settings.Method.AUTO
            ? Plant.of(problem, settings.gap(), control)
            : null;
    if (plant == null || (jaggedOnly && !plant.sites().areJagged())) {
      return next.solve(problem, start, settings, control);
    }
    Attempt attempt = attempt(plant, start, settings, control);
    Outcome own = attempt.outcome;
    if (own.status() == Status.OPTIMAL || control.shouldStop()) {
      return own;
    }
    if (own.point() == null) {
      return next.solve(problem, start, settings, control);
    }
    Control onward =
        new Control(
            control.secondsLeft(),
            control::cancelled,
            progress ->
                control.report(
                    new Control.Progress(
                        Math.min(own.objective(), progress.objective()),
                        Math.max(own.bound(), Math.min(progress.bound(), attempt.boundOutside)),
                        own.nodes() + progress.nodes())));
    return combine(attempt, next.solve(attempt.rest, own.point(), settings, onward), settings);
  }

  private Attempt attempt(
      Plant plant, double @Nullable [] start, Settings settings, Control control) {
    Problem problem = plant.original();
    Incumbent incumbent = new Incumbent(plant, settings, control);
    if (start != null) {
      incumbent.offer(start);
    }
    Optional<LocalOptimum> first = incumbent.search(start == null ? incumbent.point() : start);
    control.report(new Control.Progress(incumbent.objective(), Double.NEGATIVE_INFINITY, 0));
    Decomposition parts;
    try {
      parts = Decomposer.decompose(plant, box(plant, incumbent, control));
    } catch (NoChain unsuited) {
      return new Attempt(
          outcome(incumbent, Double.NEGATIVE_INFINITY, 0, null, settings),
          problem,
          Double.POSITIVE_INFINITY);
    }
    try (ChainSearch search = new ChainSearch(parts, incumbent, settings, control)) {
      if (parts.hasMemory()) {
        search.consultFirst(
            () ->
                brief.solve(
                    problem,
                    incumbent.exists() ? incumbent.point() : start,
                    settings.withThreads(1),
                    control.part(control.secondsLeft() / 3)));
      }
      search.run(
          first,
          nodesForSites.applyAsLong(parts.hasMemory() ? Integer.MAX_VALUE : parts.sites.size()));
      Outcome outcome =
          outcome(incumbent, search.bound(), search.nodes(), search.backend(), settings);
      boolean narrowed = search.boundOutside() < Double.POSITIVE_INFINITY;
      return new Attempt(
          outcome,
          narrowed ? parts.within(problem, search.ranges()) : problem,
          search.boundOutside());
    }
  }

  private static Outcome outcome(
      Incumbent incumbent, double bound, long nodes, @Nullable LpBackend used, Settings settings) {
    Status found = settings.closes(incumbent.objective(), bound) ? Status.OPTIMAL : Status.FEASIBLE;
    return new Outcome(
        incumbent.exists() ? found : Status.UNKNOWN,
        incumbent.exists() ? incumbent.point() : null,
        incumbent.objective(),
        bound < Double.POSITIVE_INFINITY ? bound : Double.NEGATIVE_INFINITY,
        List.of(),
        used != null ? used.name() : settings.backend().name().toLowerCase(Locale.ROOT),
        nodes);
  }

  /** Bounds on every node that hold wherever a schedule is not much worse than the known one. */
  private static Box box(Plant plant, Incumbent incumbent, Control control) {
    Problem problem = plant.sites().problem;
    Box box = Box.declared(problem);
    double cutoff =
        plant.memory() != null
            ? Double.POSITIVE_INFINITY
            : incumbent.objective() + 0.01 * (1 + Math.abs(incumbent.objective()));
    if (control.shouldStop()
        || !new Propagator(problem, control).tighten(box, cutoff)
        || control.shouldStop()) {
      throw new NoChain("time is up, or propagation finds no feasible point");
    }
    return box;
  }

  private static Outcome combine(Attempt attempt, Outcome other, Settings settings) {
    Outcome own = attempt.outcome;
    if (other.status() == Status.UNBOUNDED) {
      return other;
    }
    Outcome cheaper = other.point() != null && other.objective() < own.objective() ? other : own;
    double elsewhere = Math.min(other.bound(), attempt.boundOutside);
    // A whole problem called infeasible despite a known point proves nothing.
    double proven =
        elsewhere < Double.POSITIVE_INFINITY ? Math.max(own.bound(), elsewhere) : own.bound();
    double bound = Math.min(proven, cheaper.objective());
    return new Outcome(
        settings.closes(cheaper.objective(), bound) ? Status.OPTIMAL : Status.FEASIBLE,
        cheaper.point(),
        cheaper.objective(),
        bound,
        other.unboundedVariables(),
        other.solver(),
        own.nodes() + other.nodes());
  }
}
