package dev.sched.runtime.lp;

import dev.sched.runtime.solve.Control;

/** HiGHS, in process. */
final class HighsBackend implements LpBackend {
  @Override
  public String name() {
    return "highs";
  }

  @Override
  public LpSession open(LinearProgram program) {
    return new HighsSession(program);
  }

  @Override
  public MilpSolution solve(LinearProgram program, MilpRequest request, Control control) {
    return program.integerColumns().length == 0
        ? new BranchAndBound(this, program, request, control).solve()
        : new HighsMilpRun(program, request, control).solve(this);
  }
}
