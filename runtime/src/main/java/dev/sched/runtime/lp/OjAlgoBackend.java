package dev.sched.runtime.lp;

import dev.sched.runtime.solve.Control;

/** Pure Java: ojAlgo's simplex methods, with every answer checked, under our branch and bound. */
final class OjAlgoBackend implements LpBackend {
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
