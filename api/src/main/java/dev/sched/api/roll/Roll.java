package dev.sched.api.roll;

import dev.sched.api.explain.Diagnosis;
import dev.sched.api.load.Loaded;
import dev.sched.api.load.RequestException;
import dev.sched.api.solve.Baseline;
import dev.sched.api.solve.Detail;
import dev.sched.api.solve.History;
import dev.sched.api.solve.Judge;
import dev.sched.api.solve.Plan;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.api.solve.Wording;
import dev.sched.api.state.Fingerprint;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.replay.Violation;
import dev.sched.compiler.state.Continuation;
import dev.sched.compiler.state.PlantState;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Solves a long period window by window, each from the state that the one before it left. */
public final class Roll {
  private static final double SHARES_AT_MOST = 3;
  private static final double BASELINE_SECONDS = 60;
  private static final double LEAST_FORESIGHT_SECONDS = 10;

  /** The baseline and the foresight get as much of a time limit as this share of the windows. */
  private static final double COMPARISON_SHARE = 0.1;

  private final Task task;
  private final RollOptions options;
  private final Consumer<RollReport.Entry> listener;
  private final History history;
  private final Control control;
  private final Binder binder = new Binder();
  private final Timetable data;
  private final List<String> scenarios;
  private final List<Window> windows;
  private final @Nullable Journal journal;
  private final Stitching stitching;
  private final List<RollReport.Entry> entries = new ArrayList<>();
  private final List<Decided> decided = new ArrayList<>();
  private final Map<String, Diagnostic> warnings = new LinkedHashMap<>();
  private @Nullable PlantState state;

  private Roll(Model model, RollOptions options, Task task, Consumer<RollReport.Entry> listener) {
    this.task = task;
    this.options = options;
    this.listener = listener;
    history = new History(Judge.sign(model), task.listener());
    control = new Control(task.seconds(), task.cancelled(), history);
    data = new Timetable(model, options, binder);
    scenarios = model.scenarios() == null ? List.of() : model.scenarios().names();
    windows = Window.cover(model, options, data.isUncertain());
    stitching = new Stitching(data.actual());
    Settings settings = task.settings();
    journal =
        options.folder() == null
            ? null
            : new Journal(
                options.folder(),
                Fingerprint.of(
                    data.forecast(),
                    data.actual(),
                    options.window(),
                    options.advance(),
                    options.known(),
                    settings.gap(),
                    settings.backend(),
                    settings.method()),
                task.seconds());
  }

  /** The listener hears of each window once it is carried out. */
  public static Solution solve(
      Loaded loaded, RollOptions options, Task task, Consumer<RollReport.Entry> listener) {
    Model model = loaded.solvable();
    if (model.horizon() == null) {
      throw new RequestException("a model without `time` cannot be rolled");
    }
    Roll roll = new Roll(model, options, task, listener);
    return roll.history.close(roll.run().with(List.copyOf(roll.warnings.values())));
  }

  private Solution run() {
    for (Window window : windows) {
      Decided result = journal == null ? null : journal.read(window, state).orElse(null);
      boolean resumed = result != null;
      if (result == null) {
        if (control.shouldStop()) {
          return stopped(window, null);
        }
        double share = 1 / ((windows.size() - window.index()) + COMPARISON_SHARE * windows.size());
        // Most windows end far within an even share, so a hard one may take several.
        double allowed = Math.max(share, Math.min(0.5, SHARES_AT_MOST * share));
        WindowSolver solver = solver(window, allowed * control.secondsLeft());
        result = solver.solve(stitching.hint(window, scenarios)).orElse(null);
        if (result == null
            && !solver.last().done()
            && !control.shouldStop()
            && Double.isFinite(task.seconds())) {
          solver = solver(window, control.secondsLeft());
          result = solver.solve(Schedule.EMPTY).orElse(null);
        }
        // An interrupted window is dropped, so that the resumed run equals an unbroken one.
        if (result == null || control.cancelled()) {
          return stopped(window, result == null ? solver : null);
        }
        solver
            .last()
            .messages()
            .forEach(
                message -> warnings.putIfAbsent(message.code() + message.span().place(), message));
        if (journal != null) {
          journal.write(window, state, result);
        }
      }
      carryOut(window, result, resumed);
    }
    return compared();
  }

  private WindowSolver solver(Window window, double seconds) {
    // On one thread a search is repeatable, so that a resumed run equals an unbroken one.
    Settings settings =
        new Settings(task.settings().gap(), 1, task.settings().backend(), task.settings().method());
    return new WindowSolver(
        data,
        binder,
        settings,
        window,
        state,
        control.part(Double.isFinite(task.seconds()) ? seconds : Double.POSITIVE_INFINITY));
  }

  private void carryOut(Window window, Decided result, boolean resumed) {
    Continuation run = data.settling(window, state, false);
    Evaluation values = new Evaluation(binder.bind(run.model()), result.schedule());
    stitching.add(window, values);
    if (window.index() < windows.size() - 1) {
      state = run.stateAt(values, window.kept() - window.from());
    }
    decided.add(
        new Decided(
            Schedule.EMPTY,
            result.proven(),
            result.done(),
            result.offPace(),
            result.repaired(),
            result.effort()));
    RollReport.Entry entry =
        new RollReport.Entry(
            window.index() + 1,
            windows.size(),
            moment(window.from()),
            moment(window.kept()),
            moment(window.to()),
            result.proven(),
            result.offPace(),
            result.repaired(),
            resumed,
            result.effort().seconds());
    entries.add(entry);
    listener.accept(entry);
  }

  /** Judges the stitched schedule on the whole period, and holds it against the alternatives. */
  private Solution compared() {
    Instance actual = data.actual();
    Plan plan = Plan.of(actual, stitching.until(actual.model().time().seconds()));
    if (!plan.replay().feasible()) {
      Violation violation = plan.replay().violations().get(0);
      return answer(actual, Status.UNKNOWN, null, false, null)
          .with(
              List.of(
                  Diagnostic.error(
                          "roll-stopped",
                          violation.span(),
                          "the windows' schedules are withheld, as together they fail the replay: "
                              + Wording.violation(actual.model(), violation))
                      .withHelp(
                          "this rule ties together times that no window sees at once; lengthen the window")));
    }
    control.report(
        new Control.Progress(
            Judge.sign(actual.model()) * plan.objective(), Double.NEGATIVE_INFINITY, 0));
    List<Model.Fixing> fixings = actual.model().baseline();
    Baseline baseline =
        fixings == null
            ? null
            : Baseline.solve(
                actual,
                fixings,
                task.settings(),
                control.part(Math.min(BASELINE_SECONDS, control.secondsLeft() / 2)));
    double seconds =
        Double.isNaN(options.foresightSeconds())
            ? Math.max(
                LEAST_FORESIGHT_SECONDS,
                entries.stream().mapToDouble(RollReport.Entry::seconds).sum() / 2)
            : options.foresightSeconds();
    Foresight foresight = Foresight.of(actual, plan, task.settings(), control.part(seconds));
    int sign = Judge.sign(actual.model());
    boolean optimal = task.settings().closes(sign * plan.objective(), sign * foresight.bound());
    boolean done = optimal || decided.stream().allMatch(Decided::done);
    Solution solution =
        answer(actual, optimal ? Status.OPTIMAL : Status.FEASIBLE, plan, done, foresight);
    return baseline == null ? solution : baseline.compare(solution);
  }

  /** What was carried out before a window that has no schedule, and why it has none. */
  private Solution stopped(Window window, @Nullable WindowSolver solver) {
    Solution failed =
        solver == null ? null : Diagnosis.explain(solver.last(), task.settings(), control);
    Status status =
        failed == null || failed.status() == Status.FEASIBLE ? Status.UNKNOWN : failed.status();
    String reason =
        switch (status) {
          case INFEASIBLE ->
              solver != null && solver.planned()
                  ? "cannot be carried out on the actual data"
                  : window.index() == 0
                      ? "is infeasible"
                      : "is infeasible from the state that the windows before it left";
          case UNBOUNDED -> "is unbounded";
          default ->
              control.cancelled()
                  ? "was interrupted"
                  : control.shouldStop()
                      ? "was not solved within the time limit"
                      : "has no schedule that passes the replay";
        };
    String text =
        "window "
            + (window.index() + 1)
            + " of "
            + windows.size()
            + ", from "
            + moment(window.from())
            + " to "
            + moment(window.to())
            + ", "
            + reason;
    Span span = data.actual().model().time().span();
    Diagnostic message =
        status == Status.UNKNOWN
            ? Diagnostic.warning("roll-stopped", span, text)
            : Diagnostic.error("roll-stopped", span, text);
    if (status == Status.INFEASIBLE && window.index() > 0) {
      message =
          message.withHelp(
              "all before it is kept; a longer window may see the trouble coming"
                  + (data.actual().model().time().start() == null
                      ? "; the hours below count from its start"
                      : ""));
    } else if (status == Status.UNKNOWN && journal != null && control.shouldStop()) {
      message = message.withHelp("run the same command again to go on from here");
    }
    Instance kept = window.index() == 0 ? data.actual() : stitching.cut(window.from());
    Plan plan = window.index() == 0 ? null : Plan.of(kept, stitching.until(window.from()));
    Solution solution =
        answer(kept, status, plan, status != Status.UNKNOWN, null).with(List.of(message));
    if (failed != null) {
      for (Detail detail : failed.details()) {
        solution = solution.with(detail);
      }
      solution = solution.with(failed.messages());
      solution = decided.isEmpty() ? solution.with(failed.effort()) : solution;
    }
    return solution;
  }

  private Solution answer(
      Instance instance,
      Status status,
      @Nullable Plan plan,
      boolean done,
      @Nullable Foresight foresight) {
    Solution.Effort first =
        decided.isEmpty()
            ? new Solution.Effort("none", "none", 0, 0, List.of())
            : decided.get(0).effort();
    long nodes = decided.stream().mapToLong(each -> each.effort().nodes()).sum();
    double bound =
        foresight == null
            ? Judge.sign(instance.model()) * Double.NEGATIVE_INFINITY
            : foresight.bound();
    return new Solution(
        instance,
        status,
        plan,
        bound,
        done,
        new Solution.Effort(first.method(), first.solver(), 0, nodes, List.of()),
        List.of(),
        List.of(new RollReport(List.copyOf(entries), windows.size(), foresight)));
  }

  private String moment(long seconds) {
    return Wording.moment(data.actual().model(), seconds);
  }
}
