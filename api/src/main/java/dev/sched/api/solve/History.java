package dev.sched.api.solve;

import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Passes a solver's progress on to a listener, and keeps a bounded record of it. */
public final class History implements Consumer<Control.Progress> {
  private static final int LONGEST = 1000;

  private final long started = System.nanoTime();
  private final int sign;
  private final Consumer<Milestone> listener;
  private final List<Milestone> kept = new ArrayList<>();

  public History(int sign, Consumer<Milestone> listener) {
    this.sign = sign;
    this.listener = listener;
  }

  @Override
  public synchronized void accept(Control.Progress progress) {
    double objective =
        Double.isFinite(progress.objective()) ? sign * progress.objective() : Double.NaN;
    Milestone milestone =
        new Milestone(seconds(), objective, sign * progress.bound(), progress.nodes());
    listener.accept(milestone);
    keep(milestone);
  }

  /** The solution with the time taken so far and this record. */
  public synchronized Solution close(Solution solution) {
    Solution.Effort effort = solution.effort();
    double seconds = seconds();
    kept.add(new Milestone(seconds, solution.objective(), solution.bound(), effort.nodes()));
    return solution.with(
        new Solution.Effort(
            effort.method(), effort.solver(), seconds, effort.nodes(), List.copyOf(kept)));
  }

  private double seconds() {
    return (System.nanoTime() - started) / 1e9;
  }

  private void keep(Milestone milestone) {
    Milestone last = kept.isEmpty() ? null : kept.get(kept.size() - 1);
    if (last != null
        && Double.compare(last.objective(), milestone.objective()) == 0
        && last.bound() == milestone.bound()) {
      return;
    }
    if (kept.size() == LONGEST) {
      for (int index = LONGEST - 1; index > 0; index -= 2) {
        kept.remove(index);
      }
    }
    kept.add(milestone);
  }
}
