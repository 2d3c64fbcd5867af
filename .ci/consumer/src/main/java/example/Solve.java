package example;

import dev.sched.api.Model;
import dev.sched.api.Options;
import dev.sched.api.Result;
import dev.sched.api.Status;
import java.nio.file.Path;
import java.time.Duration;

/** Solves the model that its argument names, and fails unless HiGHS proves it optimal. */
public final class Solve {
  private Solve() {}

  public static void main(String[] arguments) {
    Options options = Options.defaults().timeLimit(Duration.ofMinutes(2));
    Result result = Model.load(Path.of(arguments[0])).solve(options);
    if (result.status() != Status.OPTIMAL || !result.solver().equals("highs")) {
      throw new IllegalStateException(result.status() + " with " + result.solver());
    }
    System.out.println("cost: " + result.objective());
  }
}
