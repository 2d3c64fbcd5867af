package dev.sched.runtime.backend.ojalgo;

import dev.sched.runtime.lp.BranchAndBound;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.MilpRequest;
import dev.sched.runtime.lp.MilpSolution;
import dev.sched.runtime.solve.Control;

/** Pure Java: ojAlgo's simplex methods, with every answer checked, under our branch and bound. */
public final class OjAlgoBackend implements LpBackend {
  @Override
  public String name() {
    return "ojalgo";
  }

  @Override
  public LpSession open(LinearProgram program) {
    return new OjAlgoSession(program);
  }

  @Override
  public MilpSolution solve(LinearProgram program, MilpRequest request, Control control) {
    return new BranchAndBound(this, program, request, control).solve();
  }
}
