package dev.sched.runtime.route;

import dev.sched.runtime.chain.ChainSolver;
import dev.sched.runtime.milp.MilpSolver;
import dev.sched.runtime.search.GlobalSolver;
import dev.sched.runtime.solve.Solver;
import dev.sched.runtime.structure.RowProducts;

/** The solver of each compile path, behind the decomposition that may settle a problem first. */
public final class Solvers {
  private Solvers() {}

  public static Solver milp() {
    return ChainSolver.beforeMilp(
        (problem, start, settings, control) ->
            new MilpSolver().solve(RowProducts.added(problem), start, settings, control));
  }

  public static Solver global() {
    return ChainSolver.before(new GlobalSolver(), GlobalSolver.brief());
  }
}
