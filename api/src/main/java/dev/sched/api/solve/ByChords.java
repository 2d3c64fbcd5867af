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

  private final Instance instance;
  private final Lowered exact;
  private final Schedule fixed;
  private final Approximations curves;
  private final Lowered band;

  private ByChords(Instance instance, Lowered exact, Schedule fixed, Approximations curves) {
    this.instance = instance;
    this.exact = exact;
    this.fixed = fixed;
    this.curves = curves;
    band = Lowering.lower(instance.with(curves.band()), fixed);
  }

  /** Nothing unless the chords turn the model, lowered with the fixed decisions, into a MILP. */
  public static Optional<ByChords> of(Instance instance, Lowered exact, Schedule fixed) {
    return Approximations.of(
            instance, () -> exact.schedule(new double[exact.problem().variables().size()]))
        .filter(curves -> Engine.nonlinearExpression(exact).isPresent())
        .map(curves -> new ByChords(instance, exact, fixed, curves))
        .filter(chords -> Engine.nonlinearExpression(chords.band).isEmpty());
  }

  /** As {@link Direct#solve}, but by chords where the model and the method allow it. */
  public static Solution solve(
      Instance instance,
      Lowered exact,
      Schedule fixed,
      List<Plan> known,
      Schedule hint,
      Settings settings,
      Control control) {
    Optional<ByChords> chords =
        settings.method() == Settings.Method.GLOBAL ? Optional.empty() : of(instance, exact, fixed);
    return chords
        .flatMap(each -> each.run(known, hint, settings, control))
        .orElseGet(() -> Direct.solve(instance, exact, known, hint, settings, control));
  }

  public Lowered lowered() {
    return band;
  }

  /** Nothing where the exact path should take over. */
  private Optional<Solution> run(
      List<Plan> known, Schedule hint, Settings settings, Control control) {
    Schedule start = known.isEmpty() ? hint : known.get(0).schedule();
    Outcome relaxed = milp(band, start, true, settings, control);
    Judge judge = new Judge(instance, settings);
    known.forEach(judge::offer);
    boolean found = offer(band, relaxed, judge, control);
    if (!found && relaxed.point() != null && !control.shouldStop()) {
      // The band's schedule may owe its whole numbers to the errors' freedom.
      Lowered chords = Lowering.lower(instance.with(curves.chords()), fixed);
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
        new Solution(
                instance,
                judged.status(),
                judged.plan(),
                judged.bound(),
                judged.done() || (open && found),
                judged.effort(),
                judged.messages(),
                judged.details())
            .with(new ChordDetail(curves.uses(), open)));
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
    double[] point = start.values().isEmpty() ? null : lowered.point(start);
    return Direct.run(Engine.MILP, lowered.problem(), point, settings, part);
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
