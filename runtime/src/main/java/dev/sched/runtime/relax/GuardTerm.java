package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Operations;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.interval.Rounding;

/** form >= side where the guard is 1; elsewhere the form is only as low as the box allows. */
record GuardTerm(int guard, Affine form, double side) implements Term {
  @Override
  public void outline(Box box, Cuts cuts) {
    double floor = Operations.mayFail(box.get(guard)) ? box.range(form).lower() : side;
    if (!Operations.mayHold(box.get(guard)) || floor > side) {
      return;
    }
    for (int term = 0; term < form.size(); term++) {
      cuts.plus(form.coefficient(term), form.node(term));
    }
    cuts.plus(-Rounding.addDown(side, -floor), guard).atLeast(floor, this);
  }

  @Override
  public void separate(Box box, double[] point, Cuts cuts) {
    outline(box, cuts);
  }

  @Override
  public void blame(Box box, double[] point, Blame blame) {
    if (point[guard] > 1e-9 && form.value(point) < side - 1e-9 * Math.max(1, Math.abs(side))) {
      blame.charge(guard, blame.unpriced());
    }
  }

  @Override
  public boolean defines(int node) {
    return false;
  }

  @Override
  public int[] arguments() {
    return new int[0];
  }
}
