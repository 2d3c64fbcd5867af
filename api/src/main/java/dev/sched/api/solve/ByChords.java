package dev.sched.api.solve;

import dev.sched.compiler.approximate.Approximations;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.lower.Lowered;
import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.model.Schedule;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.local.LocalSolver;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Solves a model whose only nonlinear parts are curves that may be approximated. The MILP on the
 * chords' error bands gives the bound; its schedule is then moved onto the exact curves.
 */
public final class ByChords {
  /** The share of a time limit that the MILP may take; the rest is for the exact curves. */
  private static final double MILP_SHARE = 0.9;

  private final Job job;
  private final Instance instance;
  private final Lowered exact;
  private final Approximations curves;
  private final Lowered band;

  private ByChords(Job job, Approximations curves) {
    this.job = job;
    this.curves = curves;
    instance = job.instance();
    exact = job.lowered();
    band = Lowering.lower(instance.with(curves.band()), job.fixed());
  }

  /** Nothing unless the chords turn the job into a MILP. */
  public static Optional<ByChords> of(Job job) {
    Lowered exact = job.lowered();
    return Approximations.of(
            job.instance(), () -> exact.schedule(new double[exact.problem().variables().size()]))
        .filter(curves -> Engine.nonlinearExpression(exact).isPresent())
        .map(curves -> new ByChords(job, curves))
        .filter(chords -> Engine.nonlinearExpression(chords.band).isEmpty());
  }

  /** As {@link Direct#solve}, but by chords where the model and the method allow it. */
  public static Solution solve(Job job, Settings settings, Control control) {
    Optional<ByChords> chords =
        settings.method() == Settings.Method.GLOBAL ? Optional.empty() : of(job);
    return chords
        .flatMap(each -> each.run(settings, control))
        .orElseGet(() -> Direct.solve(job, settings, control));
  }

  public Lowered lowered() {
    return band;
  }

  /** Nothing where the exact path should take over. */
  private Optional<Solution> run(Settings settings, Control control) {
    Outcome relaxed = milp(band, job.start(), true, settings, control);
    Judge judge = new Judge(instance, settings);
    job.known().forEach(judge::offer);
    boolean found = offer(band, relaxed, judge, control);
    if (!found && relaxed.point() != null && !control.shouldStop()) {
      // The band's schedule may owe its whole numbers to the errors' freedom.
      Lowered chords = Lowering.lower(instance.with(curves.chords()), job.fixed());
      Outcome near = milp(chords, Schedule.EMPTY, false, settings, control);
      found = offer(chords, near, judge, control);
    }
    boolean refuted = relaxed.status() == Status.INFEASIBLE;
    if (!found && !refuted && !control.shouldStop() && settings.method() == Settings.Method.AUTO) {
      return Optional.empty();
    }
    Outcome claims =
        new Outcome(
            refuted ? Status.INFEASIBLE : Status.UNKNOWN,
            null,
            Double.POSITIVE_INFINITY,
            relaxed.status() == Status.UNBOUNDED ? Double.NEGATIVE_INFINITY : relaxed.bound(),
            List.of(),
            relaxed.solver(),
            relaxed.nodes());
    Solution judged = judge.decide(exact, claims, Engine.MILP);
    boolean open = !judged.done() && relaxed.status() == Status.OPTIMAL;
    return Optional.of(
        (open && found ? judged.asDone() : judged).with(new ChordDetail(curves.uses(), open)));
  }

  /** Its schedules are none of the exact model's, so listeners hear only of a bound that holds. */
  private static Outcome milp(
      Lowered lowered, Schedule start, boolean bounds, Settings settings, Control control) {
    Control part =
        new Control(
            MILP_SHARE * control.secondsLeft(),
            control::cancelled,
            progress -> {
              if (bounds) {
                control.report(
                    new Control.Progress(
                        Double.POSITIVE_INFINITY, progress.bound(), progress.nodes()));
              }
            });
    return Direct.run(Engine.MILP, lowered.problem(), Direct.point(lowered, start), settings, part);
  }

  /** Offers a MILP's schedule, and the local optimum near it; true if either passes the replay. */
  private boolean offer(Lowered linear, Outcome outcome, Judge judge, Control control) {
    double[] point = outcome.point();
    if (point == null) {
      return false;
    }
    Map<String, double[]> values = new LinkedHashMap<>(linear.schedule(point).values());
    values.keySet().retainAll(exact.decisions().keySet());
    Plan plan = Plan.of(instance, new Schedule(values));
    judge.offer(plan);
    double[] start = exact.point(plan.schedule());
    // Whole numbers that no schedule names, such as a store's direction, come in the same order.
    int[] from = wholes(linear.problem());
    int[] to = wholes(exact.problem());
    for (int index = 0; from.length == to.length && index < to.length; index++) {
      if (Double.isNaN(start[to[index]])) {
        start[to[index]] = point[from[index]];
      }
    }
    Optional<Plan> polished =
        new LocalSolver(exact.problem())
            .polish(start, control)
            .map(best -> Plan.of(instance, exact.schedule(best.point())));
    polished.ifPresent(judge::offer);
    return plan.replay().feasible() || polished.filter(x -> x.replay().feasible()).isPresent();
  }

  private static int[] wholes(Problem problem) {
    return IntStream.range(0, problem.variables().size())
        .filter(index -> problem.variables().get(index).isWhole())
        .toArray();
  }
}
