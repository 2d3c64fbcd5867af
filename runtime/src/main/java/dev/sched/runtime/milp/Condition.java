package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import java.util.BitSet;

/** That a choice takes one of some options. */
record Condition(Choice choice, BitSet options) {
  boolean holdsUnder(int option) {
    return options.get(option);
  }

  Affine indicator() {
    return choice.indicator(options::get);
  }
}
