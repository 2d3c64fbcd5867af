package dev.sched.compiler.replay;

import dev.sched.compiler.model.Definition.Modes;
import java.util.ArrayList;
import java.util.List;

/** Cuts a sequence of modes into visits, and judges their lengths and the changes between them. */
public final class Visits {
  /** An unbroken stay in one mode. It starts before 0 if it is carried into the horizon. */
  public record Visit(int mode, long start, long end) {
    public long seconds() {
      return end - start;
    }
  }

  private Visits() {}

  /** The visits in order, beginning with the one before the horizon, if that is given. */
  public static List<Visit> of(Modes block, Trace trace) {
    List<Visit> visits = new ArrayList<>();
    if (block.history() != null) {
      visits.add(new Visit(block.history().mode(), -block.history().seconds(), 0));
    }
    long[] boundaries = trace.clock().boundaries();
    double[] modes = trace.values();
    for (int from = 0, to = 0; from < modes.length; from = to) {
      int mode = (int) modes[from];
      while (to < modes.length && (int) modes[to] == mode) {
        to++;
      }
      boolean goesOn = from == 0 && !visits.isEmpty() && visits.get(0).mode() == mode;
      visits.add(
          new Visit(mode, goesOn ? visits.remove(0).start() : boundaries[from], boundaries[to]));
    }
    return visits;
  }

  static void judge(Modes block, Trace trace, List<Violation> violations) {
    List<Visit> visits = of(block, trace);
    Visit last = visits.get(visits.size() - 1);
    if (block.cyclic() && visits.size() == 1) {
      if (block.modes().get(last.mode()).longestSeconds() != Modes.UNLIMITED) {
        violations.add(stay(block, last, "never leaves", Double.NaN));
      }
      return;
    }
    if (block.cyclic() && visits.get(0).mode() == last.mode()) {
      Visit wrapped = new Visit(last.mode(), last.start(), last.end() + visits.get(0).seconds());
      visits.set(visits.size() - 1, wrapped);
      visits.remove(0);
    }
    for (int index = 0; index < visits.size(); index++) {
      Visit visit = visits.get(index);
      Modes.Mode mode = block.modes().get(visit.mode());
      boolean ends = block.cyclic() || index < visits.size() - 1;
      if (visit.end() > 0 && visit.seconds() > mode.longestSeconds()) {
        violations.add(
            stay(
                block,
                visit,
                "stays too long in",
                (double) visit.seconds() - mode.longestSeconds()));
      }
      if (ends && visit.seconds() < mode.leastSeconds()) {
        violations.add(
            stay(
                block,
                visit,
                "stays too briefly in",
                (double) mode.leastSeconds() - visit.seconds()));
      }
      Visit next = visits.get((index + 1) % visits.size());
      if (ends && !block.arrows().contains(new Modes.Arrow(visit.mode(), next.mode()))) {
        String change = "has no arrow from `" + mode.name() + "` to";
        violations.add(stay(block, next, change, Double.NaN));
      }
    }
  }

  private static Violation stay(Modes block, Visit visit, String complaint, double seconds) {
    Modes.Mode mode = block.modes().get(visit.mode());
    return new Violation(
        block.name(),
        complaint + " `" + mode.name() + "`",
        mode.span(),
        Math.max(0, visit.start()),
        seconds / 3600,
        "h");
  }
}
