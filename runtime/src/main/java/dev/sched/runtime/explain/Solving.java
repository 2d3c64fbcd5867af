package dev.sched.runtime.explain;

import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.milp.Linearity;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Solver;
import dev.sched.runtime.solve.Status;
import org.jspecify.annotations.Nullable;

/**
 * How the many small problems of an explanation are solved.
 *
 * @param solver takes any problem: linear or not, and with no variables too
 * @param control ends the whole of the work
 */
public record Solving(Solver solver, Settings settings, Control control) {
  /** Solves within a share of the time that is left, so that no one problem takes it all. */
  Outcome solve(Problem problem, double @Nullable [] start, double gap, double share) {
    Settings asked = new Settings(gap, 1, settings.backend(), Settings.Method.AUTO);
    return solve(problem, start, asked, part(share));
  }

  private Outcome solve(Problem problem, double @Nullable [] start, Settings asked, Control part) {
    if (start != null || !isMixedIntegerLinear(problem)) {
      return solver.solve(problem, start, asked, part);
    }
    Outcome quick = Dive.run(problem, true, asked, part.part(part.secondsLeft() / 2));
    if (quick.status() == Status.OPTIMAL || quick.status() == Status.INFEASIBLE) {
      return quick;
    }
    Outcome full = solver.solve(problem, quick.point(), asked, part);
    return full.point() == null && quick.point() != null ? quick : full;
  }

  static boolean isMixedIntegerLinear(Problem problem) {
    return problem.variables().stream().anyMatch(Variable::isWhole)
        && Linearity.firstNonlinearNode(problem) < 0;
  }

  Control part(double share) {
    return control.part(share * control.secondsLeft());
  }

  /** The same means, for a share of the time that is left. */
  public Solving within(double share) {
    return new Solving(solver, settings, part(share));
  }
}
