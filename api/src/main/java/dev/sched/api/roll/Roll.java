package dev.sched.api.roll;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.RequestException;
import dev.sched.api.solve.History;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.state.PlantState;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.solve.Control;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Solves a long period window by window, each from the state that the one before it left. */
public final class Roll {
  private static final double SHARES_AT_MOST = 3;

  /** The baseline and the foresight get as much of a time limit as this share of the windows. */
  private static final double COMPARISON_SHARE = 0.1;

  /** A way out of a dead end may take as long as the run so far, and at least this long. */
  private static final double LEAST_RESCUE_SECONDS = 60;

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
  private final Ledger ledger;
  private final Map<String, Diagnostic> warnings = new LinkedHashMap<>();

  private Roll(Model model, RollOptions options, Task task, Consumer<RollReport.Entry> listener) {
    this.task = task;
    this.options = options;
    this.listener = listener;
    history = new History(model.goal().sign(), task.listener());
    control = new Control(task.seconds(), task.cancelled(), history);
    data = new Timetable(model, options, binder);
    scenarios = model.scenarios() == null ? List.of() : model.scenarios().names();
    windows = Window.cover(model, options, data.isUncertain());
    journal = options.folder() == null ? null : new Journal(options.folder(), data, options, task);
    ledger = new Ledger(data, binder, windows);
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
    Conclusion conclusion = new Conclusion(data.actual(), ledger, task.settings(), control);
    for (Window window : windows) {
      Stop stop = advanceInTime(window);
      // On a forecast, to solve again what was carried out would be to know the future.
      if (stop != null && stop.cause() == Stop.Cause.INFEASIBLE && !data.isUncertain()) {
        stop = rescue(stop);
      }
      if (stop != null) {
        return conclusion.stopped(stop, journal != null);
      }
    }
    return conclusion.complete(options);
  }

  /** A window has its share of a time limit, and all that is left if that yields no schedule. */
  private @Nullable Stop advanceInTime(Window window) {
    Schedule hint = ledger.stitching().hint(window, scenarios);
    if (Double.isInfinite(task.seconds())) {
      return advance(window, hint, Double.POSITIVE_INFINITY);
    }
    double share = 1 / ((windows.size() - window.index()) + COMPARISON_SHARE * windows.size());
    // Most windows end far within an even share, so a hard one may take several.
    double allowed = Math.max(share, Math.min(0.5, SHARES_AT_MOST * share));
    Stop stop = advance(window, hint, allowed * control.secondsLeft());
    return stop != null && stop.cause() == Stop.Cause.UNSOLVED
        ? advance(window, Schedule.EMPTY, control.secondsLeft())
        : stop;
  }

  /** Solves an infeasible window again with ever more of its neighbours; null once that works. */
  private @Nullable Stop rescue(Stop stop) {
    Control allowed = control.part(Math.max(LEAST_RESCUE_SECONDS, ledger.effort().seconds()));
    Window window = stop.window();
    for (int reach = 1;
        window.from() > 0 || window.to() < data.actual().model().time().seconds();
        reach *= 2) {
      window = stop.window().lengthened(reach, windows);
      Stop again = advance(window, Schedule.EMPTY, allowed.secondsLeft());
      if (again == null) {
        return null;
      }
      if (again.cause() != Stop.Cause.INFEASIBLE) {
        return control.shouldStop() ? Stop.early(stop.window(), control) : stop;
      }
    }
    return new Stop(stop.window(), Stop.Cause.INFEASIBLE_PERIOD, stop.failed());
  }

  /** Carries a window out, as an earlier run or a solve has decided it, or else says why not. */
  private @Nullable Stop advance(Window window, Schedule hint, double seconds) {
    PlantState state = ledger.stateBefore(window);
    Decided kept = journal == null ? null : journal.read(window, state).orElse(null);
    if (kept != null) {
      listener.accept(ledger.carryOut(window, kept, true));
      return null;
    }
    if (control.shouldStop()) {
      return Stop.early(window, control);
    }
    // On one thread a search is repeatable, so that a resumed run equals an unbroken one.
    WindowSolver solver =
        new WindowSolver(
            data, binder, task.settings().withThreads(1), window, state, control.part(seconds));
    Decided decided = solver.solve(hint).orElse(null);
    if (decided == null) {
      return solver.stop(control);
    }
    // An interrupted window is dropped, for the same reason.
    if (control.cancelled()) {
      return Stop.early(window, control);
    }
    for (Diagnostic message : solver.last().messages()) {
      warnings.putIfAbsent(message.code() + message.span().place(), message);
    }
    if (journal != null) {
      journal.write(window, state, decided);
    }
    listener.accept(ledger.carryOut(window, decided, false));
    return null;
  }
}
