package dev.sched.runtime.wavelet;

import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.local.LocalOptimum;
import dev.sched.runtime.local.LocalSolver;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Solver;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Solves a problem over a growing set of Haar coefficients, beside a bound for the full grid. */
public final class Refinement {
  private static final double FULL_GRID_SHARE = 0.2;
  private static final double FULL_GRID_SECONDS = 10;
  private static final double ROUND_SHARE = 0.25;

  /** A round's search ends after this many nodes: the next round needs its point, not its proof. */
  private static final long ROUND_NODES = 30;

  private static final double ROUND_GAP = 1e-3;

  /**
   * One solve.
   *
   * @param objective +infinity if no schedule was found within the set
   * @param bound holds within this round's set alone
   * @param seconds including the choice of the set
   */
  public record Round(int coefficients, double objective, double bound, double seconds) {}

  /** Why the refinement ended. */
  public enum Stop {
    GAP,
    LIMIT,
    ITERATIONS,
    TOLERANCE,
    /** Every coefficient is active, or the full grid settled that there is no optimum. */
    EXHAUSTED,
    TIME
  }

  /**
   * The end of a refinement.
   *
   * @param outcome the best round's point, with the bound of the full grid
   * @param active the best round's set
   * @param fullGrid what a short solve on the full grid found
   */
  public record Result(
      Outcome outcome,
      BitSet active,
      List<Round> rounds,
      Stop stop,
      Outcome fullGrid,
      double fullGridSeconds) {}

  private final Coefficients coefficients;
  private final Rules rules;
  private final Solver solver;
  private final Settings settings;
  private final Control control;
  private final List<Round> rounds = new ArrayList<>();
  private @Nullable Trial best;
  private double bound = Double.NEGATIVE_INFINITY;
  private long nodes;
  private long lap = System.nanoTime();

  public Refinement(
      Coefficients coefficients, Rules rules, Solver solver, Settings settings, Control control) {
    this.coefficients = coefficients;
    this.rules = rules;
    this.solver = solver;
    this.settings = settings;
    this.control = control;
  }

  /** The start, if there is one, is a hint for the full grid. */
  public Result run(double @Nullable [] start) {
    Control share =
        control.part(Math.min(FULL_GRID_SECONDS, FULL_GRID_SHARE * control.secondsLeft()));
    Outcome full = solver.solve(coefficients.problem(), start, settings, share);
    double seconds = lap();
    if (full.status() == Status.INFEASIBLE || full.status() == Status.UNBOUNDED) {
      return new Result(full, new BitSet(), List.of(), Stop.EXHAUSTED, full, seconds);
    }
    bound = full.bound();
    nodes = full.nodes();
    Trial untruncated =
        full.point() == null ? null : new Trial(coefficients.all(), full.point(), full.objective());
    Stop stop = refine(untruncated);
    best = best == null ? untruncated : best;
    Status status =
        best == null
            ? bound == Double.POSITIVE_INFINITY ? Status.INFEASIBLE : Status.UNKNOWN
            : settings.closes(best.objective(), bound) ? Status.OPTIMAL : Status.FEASIBLE;
    Outcome outcome =
        new Outcome(
            status,
            best == null ? null : best.point(),
            objective(best),
            bound,
            full.unboundedVariables(),
            full.solver(),
            nodes);
    return new Result(
        outcome, best == null ? new BitSet() : best.active(), rounds, stop, full, seconds);
  }

  private Stop refine(@Nullable Trial fullGrid) {
    double[] start = fullGrid == null ? null : fullGrid.point();
    Selection selection = new Selection(coefficients, rules, start);
    Lookahead lookahead = new Lookahead(coefficients, fullGrid);
    BitSet active = selection.first();
    while (!control.shouldStop()) {
      double before = objective(best);
      Trial last = solve(active, start);
      Optional<Stop> stop = stop(active.cardinality(), before);
      if (stop.isPresent()) {
        return stop.get();
      }
      int count = next(active.cardinality());
      if (last == null) {
        active = selection.widen(active, count);
      } else if (rules.insertion() == Rules.Insertion.BOUNDARY) {
        active = selection.byBoundary(last, count);
        start = last.point();
      } else {
        Trials trials = new Trials(coefficients, control);
        List<BitSet> readings = selection.byMultipliers(last, count, control);
        readings.forEach(reading -> trials.attempt(reading, last.point()));
        if (rules.insertion() == Rules.Insertion.LOOKAHEAD) {
          lookahead.propose(last, count, trials, control);
        }
        Optional<Trial> chosen = trials.best(count);
        active = chosen.map(Trial::active).orElse(readings.get(0));
        start = chosen.orElse(last).point();
      }
    }
    return Stop.TIME;
  }

  /** No limit holds while no round has found a schedule; the count then doubles. */
  private int next(int count) {
    int growth = Math.max(coefficients.group(), rules.add() > 0 ? rules.add() : count / 4);
    boolean room = count + coefficients.group() <= rules.limit();
    int wanted = count + (best == null ? Math.max(growth, count) : growth);
    return Math.min(coefficients.size(), room ? Math.min(rules.limit(), wanted) : wanted);
  }

  private Optional<Stop> stop(int count, double before) {
    Stop stop = null;
    if (best != null && settings.closes(best.objective(), bound)) {
      stop = Stop.GAP;
    } else if (control.shouldStop()) {
      stop = Stop.TIME;
    } else if (count == coefficients.size()) {
      stop = Stop.EXHAUSTED;
    } else if (best == null) {
      return Optional.empty();
    } else if (count + coefficients.group() > rules.limit()) {
      stop = Stop.LIMIT;
    } else if (rounds.size() >= rules.iterations()) {
      stop = Stop.ITERATIONS;
    } else if (before - best.objective() < rules.tolerance() * Math.abs(best.objective())) {
      stop = Stop.TOLERANCE;
    }
    return Optional.ofNullable(stop);
  }

  private @Nullable Trial solve(BitSet active, double @Nullable [] start) {
    Truncation truncation = new Truncation(coefficients, active, rules.space());
    Problem problem = truncation.problem();
    boolean whole = active.cardinality() == coefficients.size();
    Optional<LocalOptimum> local =
        Optional.ofNullable(start)
            .flatMap(at -> new LocalSolver(problem).solve(truncation.restrict(at), control));
    double[] hint = local.map(LocalOptimum::point).orElse(null);
    Outcome outcome =
        whole
            ? solver.solve(problem, hint, settings, control.part(control.secondsLeft()))
            : search(problem, hint);
    double known = local.map(LocalOptimum::objective).orElse(Double.POSITIVE_INFINITY);
    double objective = Math.min(known, outcome.objective());
    double[] point = known < outcome.objective() ? hint : outcome.point();
    Trial trial = point == null ? null : new Trial(active, truncation.lift(point), objective);
    if (objective < objective(best)) {
      best = trial;
    }
    double own = outcome.status() == Status.INFEASIBLE ? Double.POSITIVE_INFINITY : outcome.bound();
    bound = whole ? Math.max(bound, own) : bound;
    nodes += outcome.nodes();
    rounds.add(
        new Round(
            active.cardinality(), objective, Math.min(objective, Math.max(bound, own)), lap()));
    control.report(new Control.Progress(objective(best), bound, nodes));
    return trial;
  }

  private Outcome search(Problem problem, double @Nullable [] hint) {
    AtomicBoolean enough = new AtomicBoolean();
    Control round =
        new Control(
            ROUND_SHARE * control.secondsLeft(),
            () -> enough.get() || control.cancelled(),
            progress -> enough.set(progress.nodes() >= ROUND_NODES));
    Settings loose =
        new Settings(
            Math.max(ROUND_GAP, settings.gap()),
            settings.threads(),
            settings.backend(),
            settings.method());
    return solver.solve(problem, hint, loose, round);
  }

  private double lap() {
    long before = lap;
    lap = System.nanoTime();
    return (lap - before) / 1e9;
  }

  private static double objective(@Nullable Trial trial) {
    return trial == null ? Double.POSITIVE_INFINITY : trial.objective();
  }
}
