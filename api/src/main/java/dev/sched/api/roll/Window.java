package dev.sched.api.roll;

import dev.sched.api.load.RequestException;
import dev.sched.api.state.Periods;
import dev.sched.api.state.Start;
import dev.sched.api.text.Wording;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Period;
import java.util.ArrayList;
import java.util.List;

/**
 * One solve of a roll, in seconds from the period's start.
 *
 * @param reach over how many neighbours on each side it has been lengthened
 * @param known up to here it sees the actual data
 * @param kept up to here its schedule is carried out
 */
record Window(int index, int reach, long from, long known, long kept, long to) {
  private static final int MOST = 100_000;

  /** Unless new data can change the plan, the first window that sees the end is the last. */
  static List<Window> cover(Model model, RollOptions options, boolean uncertain) {
    Horizon period = model.time();
    long end = period.seconds();
    if (options.advance().count() == 0) {
      throw new RequestException("the advance must be longer than 0");
    }
    if (nominal(options.window()) < nominal(options.advance())) {
      throw new RequestException("the window must be at least as long as the advance");
    }
    List<Window> windows = new ArrayList<>();
    for (long from = 0; from < end; ) {
      long next = Periods.after(period, 0, options.advance(), windows.size() + 1L);
      long far = Periods.after(period, from, options.window(), 1);
      // A change of the clocks or a short month may take a window as long as its advance below it.
      far = Math.max(far, next);
      if (next % period.stepSeconds() != 0 || far % period.stepSeconds() != 0) {
        throw new RequestException(
            "the window and the advance must be whole steps of the model, which last "
                + Wording.number(period.stepSeconds() / 60.0)
                + " min");
      }
      long to = Math.min(end, far);
      long kept = to == end && !uncertain ? end : Math.min(end, next);
      if (kept < end) {
        Start.requireRest(model, kept);
      }
      if (windows.size() == MOST) {
        throw new RequestException("a roll may have at most " + Wording.count(MOST, "window"));
      }
      windows.add(
          new Window(
              windows.size(),
              0,
              from,
              options.known() == null ? from : Periods.after(period, from, options.known(), 1),
              kept,
              to));
      from = kept;
    }
    return windows;
  }

  /**
   * This window with so many of those before it and after it; it is carried out as far as before.
   */
  Window lengthened(int by, List<Window> all) {
    Window first = all.get(Math.max(0, index - by));
    return new Window(
        index, by, first.from, first.known, kept, all.get(Math.min(all.size() - 1, index + by)).to);
  }

  /** The index of the first window that it covers. */
  int first() {
    return Math.max(0, index - reach);
  }

  private static long nominal(Period period) {
    return period.count()
        * switch (period.kind()) {
          case SECONDS -> 1L;
          case DAYS -> 86_400L;
          case MONTHS -> 30 * 86_400L;
        };
  }
}
