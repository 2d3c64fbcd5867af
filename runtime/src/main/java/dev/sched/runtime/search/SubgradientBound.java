package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.eval.Evaluator;
import dev.sched.runtime.eval.McCormick;
import dev.sched.runtime.eval.TieredEvaluator;
import dev.sched.runtime.graph.Problem;
import java.util.Arrays;

/** Bounds a box without a linear program: by a plane under the objective's McCormick relaxation. */
final class SubgradientBound {
  private final Problem problem;
  private final Evaluator evaluator;
  private final double[] lower;
  private final double[] upper;
  private final McCormick relaxation;

  SubgradientBound(Problem problem) {
    this.problem = problem;
    evaluator = new TieredEvaluator(problem.graph());
    lower = new double[problem.graph().size()];
    upper = new double[lower.length];
    relaxation = new McCormick(problem.graph(), lower, upper);
  }

  /** The least value on the box of the plane that touches at its centre; -infinity if none does. */
  double of(Box box) {
    Arrays.setAll(lower, box::lower);
    Arrays.setAll(upper, box::upper);
    double[] centre =
        problem.variables().stream()
            .mapToDouble(variable -> box.get(variable.node()).middle())
            .toArray();
    double[] slopes = new double[centre.length];
    evaluator.relax(centre, relaxation);
    double bound = relaxation.below(problem.objective(), slopes) - relaxation.roundOff();
    for (int index = 0; index < centre.length; index++) {
      int node = problem.variables().get(index).node();
      if (slopes[index] != 0) {
        bound += slopes[index] * ((slopes[index] > 0 ? lower : upper)[node] - centre[index]);
      }
    }
    return Double.isFinite(bound) ? bound : Double.NEGATIVE_INFINITY;
  }
}
