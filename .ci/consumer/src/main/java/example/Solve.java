package example;

import dev.sched.api.load.Loaded;
import dev.sched.api.load.Request;
import dev.sched.api.plan.Planner;
import dev.sched.api.solve.Solution;
import dev.sched.api.solve.Task;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Status;
import java.nio.file.Path;

/** Solves the model that its argument names, and fails unless HiGHS proves it optimal. */
public final class Solve {
  private Solve() {}

  public static void main(String[] arguments) {
    Loaded model = Loaded.of(Request.of(Path.of(arguments[0])));
    Solution solution = Planner.solve(model, Task.of(Settings.ofGap(1e-4), 120));
    if (solution.status() != Status.OPTIMAL || !solution.effort().solver().equals("highs")) {
      throw new IllegalStateException(solution.status() + " with " + solution.effort().solver());
    }
    System.out.println("cost: " + solution.objective());
  }
}
