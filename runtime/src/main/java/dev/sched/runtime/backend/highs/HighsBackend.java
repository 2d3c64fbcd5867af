package dev.sched.runtime.backend.highs;

import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.solve.Control;

/** HiGHS, in process. */
public final class HighsBackend implements LpBackend {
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
