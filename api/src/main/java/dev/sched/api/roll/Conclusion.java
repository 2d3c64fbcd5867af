package dev.sched.api.roll;

import dev.sched.api.explain.Diagnosis;
import dev.sched.api.solve.Baseline;
import dev.sched.api.solve.Detail;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.api.text.Breach;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.replay.Violation;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result of a roll, from the windows that it has carried out. */
final class Conclusion {
  private static final double BASELINE_SECONDS = 60;
  private static final double LEAST_FORESIGHT_SECONDS = 10;

  private final Instance actual;
  private final Ledger ledger;
  private final Settings settings;
  private final Control control;
  private final int sign;

  Conclusion(Instance actual, Ledger ledger, Settings settings, Control control) {
    this.actual = actual;
    this.ledger = ledger;
    this.settings = settings;
    this.control = control;
    sign = actual.model().goal().sign();
  }

  /** Judges the stitched schedule on the whole period, and holds it against the alternatives. */
  Solution complete(RollOptions options) {
    Plan plan = Plan.of(actual, ledger.stitching().until(actual.model().time().seconds()));
    if (!plan.replay().feasible()) {
      Violation violation = plan.replay().violations().get(0);
      String text =
          "the windows' schedules are withheld, as together they fail the replay: "
              + Breach.text(actual.model(), violation);
      Diagnostic error =
          Diagnostic.error("roll-stopped", violation.span(), text)
              .withHelp(
                  "this rule ties together times that no window sees at once; lengthen the window");
      return solution(actual, Status.UNKNOWN, null, null).with(List.of(error));
    }
    control.report(new Control.Progress(sign * plan.objective(), Double.NEGATIVE_INFINITY, 0));
    List<Model.Fixing> fixings = actual.model().baseline();
    Control forBaseline = control.part(Math.min(BASELINE_SECONDS, control.secondsLeft() / 2));
    Baseline baseline =
        fixings == null ? null : Baseline.solve(actual, fixings, settings, forBaseline);
    double seconds =
        Double.isNaN(options.foresightSeconds())
            ? Math.max(LEAST_FORESIGHT_SECONDS, ledger.effort().seconds() / 2)
            : options.foresightSeconds();
    Foresight foresight = Foresight.of(actual, plan, settings, control.part(seconds));
    boolean optimal = settings.closes(sign * plan.objective(), sign * foresight.bound());
    Solution solution =
        solution(actual, optimal ? Status.OPTIMAL : Status.FEASIBLE, plan, foresight);
    return baseline == null ? solution : baseline.compare(solution);
  }

  /** What was carried out before a window that has no schedule, and why it has none. */
  Solution stopped(Stop given, boolean resumable) {
    Solution failed =
        given.failed() == null ? null : Diagnosis.explain(given.failed(), settings, control);
    // An explanation may come upon a schedule, and so overrule the solver.
    boolean overruled =
        failed != null
            && given.status() == Status.INFEASIBLE
            && failed.status() != Status.INFEASIBLE;
    Stop stop = overruled ? new Stop(given.window(), Stop.Cause.UNSOLVED, failed) : given;
    long from = stop.window().from();
    Instance kept = from == 0 ? actual : ledger.stitching().cut(from);
    Plan plan = from == 0 ? null : Plan.of(kept, ledger.stitching().until(from));
    Solution solution =
        solution(kept, stop.status(), plan, null)
            .with(List.of(stop.message(actual.model(), ledger.report(null).planned(), resumable)));
    if (failed == null) {
      return solution;
    }
    for (Detail detail : failed.details()) {
      solution = solution.with(detail);
    }
    return solution.with(failed.messages()).with(from == 0 ? failed.effort() : solution.effort());
  }

  private Solution solution(
      Instance instance, Status status, @Nullable Plan plan, @Nullable Foresight foresight) {
    double bound = foresight == null ? sign * Double.NEGATIVE_INFINITY : foresight.bound();
    boolean done = status == Status.FEASIBLE ? ledger.done() : status != Status.UNKNOWN;
    return new Solution(
        instance,
        status,
        plan,
        bound,
        done,
        ledger.effort(),
        List.of(),
        List.of(ledger.report(foresight)));
  }
}
