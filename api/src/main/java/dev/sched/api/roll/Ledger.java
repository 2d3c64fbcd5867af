package dev.sched.api.roll;

import dev.sched.api.solve.Solution;
import dev.sched.api.text.Moments;
import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.state.Continuation;
import dev.sched.compiler.state.PlantState;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The windows that have been carried out: their schedule, and the state that each left. */
final class Ledger {
  private final Timetable data;
  private final Binder binder;
  private final List<Window> windows;
  private final Stitching stitching;
  private final Map<Long, PlantState> states = new HashMap<>();
  private final List<RollReport.Entry> entries = new ArrayList<>();
  private final BitSet cutShort = new BitSet();
  private Solution.Effort effort = Solution.Effort.NONE;

  Ledger(Timetable data, Binder binder, List<Window> windows) {
    this.data = data;
    this.binder = binder;
    this.windows = windows;
    stitching = new Stitching(data.actual());
  }

  Stitching stitching() {
    return stitching;
  }

  /** Null at the period's start. */
  @Nullable PlantState stateBefore(Window window) {
    return states.get(window.from());
  }

  /** Carries a window out. A lengthened one takes the place of those that it reaches back over. */
  RollReport.Entry carryOut(Window window, Decided decided, boolean resumed) {
    Continuation run = data.settling(window, stateBefore(window), false);
    Evaluation values = new Evaluation(binder.bind(run.model()), decided.schedule());
    stitching.add(window, values);
    for (Window part : windows.subList(window.first(), window.index() + 1)) {
      if (part.index() < windows.size() - 1) {
        states.put(part.kept(), run.stateAt(values, part.kept() - window.from()));
      }
      cutShort.set(part.index(), !decided.done());
      if (part.index() < window.index()) {
        RollReport.Entry old = entries.get(part.index());
        entries.set(
            part.index(), entry(part, window, decided, old.resumed() && resumed, old.seconds()));
      } else {
        entries.add(entry(part, window, decided, resumed, decided.effort().seconds()));
      }
    }
    effort = entries.size() == 1 ? decided.effort() : effort.plus(decided.effort());
    return entries.get(window.index());
  }

  /** The first window's method, and the work of all. */
  Solution.Effort effort() {
    return effort;
  }

  /** Whether no time limit has cut a window short. */
  boolean done() {
    return cutShort.isEmpty();
  }

  RollReport report(@Nullable Foresight foresight) {
    return new RollReport(List.copyOf(entries), windows.size(), foresight);
  }

  private RollReport.Entry entry(
      Window part, Window solved, Decided decided, boolean resumed, double seconds) {
    Set<Mark> marks = EnumSet.noneOf(Mark.class);
    marks.addAll(decided.marks());
    if (resumed) {
      marks.add(Mark.RESUMED);
    }
    if (solved.reach() > 0) {
      marks.add(Mark.LENGTHENED);
    }
    Model model = data.actual().model();
    return new RollReport.Entry(
        part.index() + 1,
        windows.size(),
        Moments.iso(model, part.from()),
        Moments.iso(model, part.kept()),
        Moments.iso(model, solved.to()),
        marks,
        seconds);
  }
}
