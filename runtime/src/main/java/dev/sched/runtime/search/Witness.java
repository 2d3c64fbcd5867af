package dev.sched.runtime.search;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.relax.Cut;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A feasible point that is carried through a search, to name the step that wrongly loses it. */
final class Witness {
  private static final double TOLERANCE = 1e-6;

  private final double @Nullable [] values;
  private final double objective;

  /** A witness that checks nothing if there is no point. */
  Witness(Problem problem, double @Nullable [] point) {
    if (point == null) {
      values = null;
      objective = Double.POSITIVE_INFINITY;
    } else {
      values = new double[problem.graph().size()];
      new Interpreter(problem.graph()).forward(point, values);
      objective = problem.objective().value(values);
    }
  }

  /** Whether the point lies in the box, and is good enough that it must be kept. */
  boolean isIn(Box box, double cutoff) {
    return values != null && objective <= cutoff && strayNode(values, box, 1e-12) < 0;
  }

  /** Fails if a box that held the point has been emptied, or has been tightened past it. */
  void checkBox(boolean held, @Nullable Box box, String step) {
    if (held && values != null) {
      int node = box == null ? 0 : strayNode(values, box, TOLERANCE);
      if (node >= 0) {
        throw lost(
            step,
            box == null
                ? "the box is called empty"
                : "node " + node + " is " + values[node] + ", outside " + box.get(node));
      }
    }
  }

  void checkCuts(Box box, List<Cut> cuts) {
    if (values != null && isIn(box, Double.POSITIVE_INFINITY)) {
      for (Cut cut : cuts) {
        if (cut.row().violation(values) > TOLERANCE) {
          throw lost("a cut of " + cut.source(), "it is missed by " + cut.row().violation(values));
        }
      }
    }
  }

  void checkBound(boolean held, double bound, String step) {
    if (held && bound > objective + TOLERANCE * Math.max(1, Math.abs(objective))) {
      throw lost(step, "the bound " + bound + " exceeds its objective " + objective);
    }
  }

  private static int strayNode(double[] values, Box box, double tolerance) {
    for (int node = 0; node < values.length; node++) {
      double distance = Math.abs(box.get(node).clamp(values[node]) - values[node]);
      if (distance > tolerance * Math.max(1, Math.abs(values[node]))) {
        return node;
      }
    }
    return -1;
  }

  private static IllegalStateException lost(String step, String how) {
    return new IllegalStateException("the known point is lost by " + step + ": " + how);
  }
}
