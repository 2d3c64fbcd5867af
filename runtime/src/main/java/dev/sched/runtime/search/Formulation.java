package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lagrange.CoupledCurves;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.structure.Condensed;
import dev.sched.runtime.structure.Identities;
import dev.sched.runtime.structure.NormalForm;
import dev.sched.runtime.structure.QuadraticPart;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A problem as the search sees it. All forms have the same variables, and the objective of none
 * exceeds the original's.
 *
 * @param smooth the form for local solves, without redundant equations
 * @param propagator that of the form which is relaxed and branched on
 * @param root holds every feasible point of that form
 * @param curves the problem as coupled curves, if it is that
 */
record Formulation(
    Problem original,
    Problem smooth,
    Propagator propagator,
    Box root,
    @Nullable CoupledCurves curves) {
  /** A larger graph has a long horizon, where identities would cost more than they give. */
  private static final int LARGEST_WITH_IDENTITIES = 20_000;

  private record Stage(Propagator propagator, Box box) {
    /** The problem with its bounds, which start from what is known of its variables. */
    static @Nullable Stage of(Problem problem, @Nullable Stage before, Control control) {
      Box box = Box.declared(problem);
      for (int i = 0; before != null && i < problem.variables().size(); i++) {
        int node = before.problem().variables().get(i).node();
        box.set(problem.variables().get(i).node(), before.box.lower(node), before.box.upper(node));
      }
      Propagator propagator = new Propagator(problem, control);
      return propagator.tighten(box, Double.POSITIVE_INFINITY) ? new Stage(propagator, box) : null;
    }

    Problem problem() {
      return propagator.problem();
    }
  }

  /** Null if the problem is proven to have no feasible point. */
  static @Nullable Formulation of(Problem original, Control control) {
    Stage stage = Stage.of(original, null, control);
    QuadraticPart part =
        stage == null ? null : QuadraticPart.of(stage.propagator, stage.box, control);
    Problem smooth = original;
    CoupledCurves curves = null;
    if (stage != null && part != null) {
      curves =
          Boolean.getBoolean("nochain")
              ? null
              : CoupledCurves.of(stage.propagator, stage.box, part);
      smooth = Objects.requireNonNullElse(Condensed.of(original, part, stage.box), original);
      stage = Stage.of(smooth, stage, control);
    }
    if (stage != null && !control.shouldStop()) {
      stage = Stage.of(NormalForm.of(stage.propagator, stage.box), stage, control);
    }
    if (stage != null && stage.box.size() <= LARGEST_WITH_IDENTITIES && !control.shouldStop()) {
      stage = Stage.of(Identities.added(stage.problem(), stage.box), stage, control);
    }
    return stage == null
        ? null
        : new Formulation(original, smooth, stage.propagator, stage.box, curves);
  }

  Problem problem() {
    return propagator.problem();
  }

  /** The variables' share of a value for every node, within their bounds, and whole if need be. */
  double[] variablesOf(double[] nodeValues) {
    double[] point = new double[problem().variables().size()];
    for (int i = 0; i < point.length; i++) {
      Variable variable = problem().variables().get(i);
      double value = nodeValues[variable.node()];
      point[i] =
          Math.max(
              variable.lower(),
              Math.min(variable.upper(), variable.isWhole() ? Math.rint(value) : value));
    }
    return point;
  }
}
