package dev.sched.runtime.explain;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.solve.Outcome;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Fills the gaps of a partly known point. */
public final class Completion {
  private Completion() {}

  /** Looks for any feasible point, without the nodes that only the objective uses. */
  public static Outcome anyPoint(Limits limits, Solving solving) {
    Excerpt excerpt = new Excerpt(limits, limits.all()).whole(Affine.ZERO).copy();
    return solving.solve(excerpt.builder().minimize(Affine.ZERO), null, 1, 1);
  }

  /** The best values for the NaN entries of a point, under those kept limits that they affect. */
  public static Optional<double[]> of(
      Limits limits, List<Limit> kept, double[] partial, Solving solving) {
    if (Arrays.stream(partial).noneMatch(Double::isNaN)) {
      return Optional.of(partial);
    }
    Excerpt excerpt = new Excerpt(limits, kept).whole(limits.problem().objective());
    for (int index = 0; index < partial.length; index++) {
      if (!Double.isNaN(partial[index])) {
        excerpt.fix(index, partial[index]);
      }
    }
    excerpt.lenient().copy();
    Problem rest = excerpt.builder().minimize(excerpt.form(limits.problem().objective()));
    return Optional.ofNullable(solving.solve(rest, null, 1e-6, 1).point()).map(excerpt::toSource);
  }
}
