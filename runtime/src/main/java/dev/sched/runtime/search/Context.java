package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.relax.Relaxation;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.solve.Settings;

/** What the threads of one search share. */
record Context(
    Formulation formulation,
    Relaxation relaxation,
    Incumbent incumbent,
    Witness witness,
    Settings settings,
    Control control) {
  static Context of(Formulation formulation, Witness witness, Settings settings, Control control) {
    Relaxation relaxation = new Relaxation(formulation.propagator(), formulation.root(), control);
    Incumbent incumbent =
        new Incumbent(
            settings, formulation.problem().objective(), formulation.propagator().incidence());
    return new Context(formulation, relaxation, incumbent, witness, settings, control);
  }

  Problem problem() {
    return formulation.problem();
  }

  Box root() {
    return formulation.root();
  }

  /** Propagates changes to these nodes; false if no point below the cutoff is left. */
  boolean propagate(Box box, double cutoff, int... changed) {
    boolean held = witness.isIn(box, cutoff);
    boolean left = formulation.propagator().tightenAfter(box, cutoff, changed);
    witness.checkBox(held, left ? box : null, "propagation");
    return left;
  }
}
