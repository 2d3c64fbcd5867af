package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.lagrange.CoupledCurves;
import dev.sched.runtime.solve.Control;
import dev.sched.runtime.structure.Condensed;
import dev.sched.runtime.structure.Identities;
import dev.sched.runtime.structure.Minorant;
import dev.sched.runtime.structure.ModeRanges;
import dev.sched.runtime.structure.NormalForm;
import dev.sched.runtime.structure.QuadraticPart;
import dev.sched.runtime.structure.Unswitching;
import org.jspecify.annotations.Nullable;

/**
 * A problem as the search sees it. All forms have the same variables, and the objective of none
 * exceeds the original's.
 *
 * @param smooth the form for local solves, without redundant equations
 * @param propagator that of the form which is relaxed and branched on
 * @param root holds every feasible point of that form
 * @param curves the problem as coupled curves, if it is that
 * @param minorant an easier problem with a lower objective, if there is one
 */
record Formulation(
    Problem original,
    Problem smooth,
    Propagator propagator,
    Box root,
    @Nullable CoupledCurves curves,
    @Nullable Problem minorant) {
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
    stage = next(stage, control, x -> ModeRanges.withHulls(x.problem(), x.box));
    stage = next(stage, control, x -> Unswitching.of(x.propagator, x.box));
    if (stage == null) {
      return null;
    }
    Problem minorant = control.shouldStop() ? null : Minorant.of(stage.propagator, stage.box);
    QuadraticPart part = QuadraticPart.of(stage.propagator, stage.box, control);
    CoupledCurves curves = null;
    if (part != null) {
      curves = CoupledCurves.of(stage.propagator, stage.box, part);
      stage = next(stage, control, x -> Condensed.of(x.problem(), part, x.box));
    }
    Problem smooth = part == null || stage == null ? original : stage.problem();
    stage = next(stage, control, x -> NormalForm.of(x.propagator, x.box));
    if (curves == null && stage != null && stage.box.size() <= LARGEST_WITH_IDENTITIES) {
      stage = next(stage, control, x -> Identities.added(x.problem(), x.box));
    }
    return stage == null
        ? null
        : new Formulation(original, smooth, stage.propagator, stage.box, curves, minorant);
  }

  private static @Nullable Stage next(@Nullable Stage stage, Control control, Rewriting rewriting) {
    Problem rewritten = stage == null || control.shouldStop() ? null : rewriting.of(stage);
    return rewritten == null ? stage : Stage.of(rewritten, stage, control);
  }

  private interface Rewriting {
    /** Null leaves the problem as it is. */
    @Nullable Problem of(Stage stage);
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
