package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;

/** A relation that follows from others. It tightens the relaxation, and never asks for a branch. */
interface ImpliedTerm extends Term {
  @Override
  default void blame(Box box, double[] point, Blame blame) {}

  @Override
  default int[] arguments() {
    return new int[0];
  }
}
