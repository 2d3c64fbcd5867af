package dev.sched.runtime.structure;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The same problem without the states in its objective. The largest diagonal that leaves the rest
 * convex is taken out of the quadratic form, so that each square joins the curve of its own leaf.
 * For a Hammerstein-Wiener block that gives each step the curve (u, w, w^2), whose hull is tight.
 */
public final class Condensed {
  private Condensed() {}

  /** A problem whose objective falls short of the original's by a rounding error at most. */
  public static @Nullable Problem of(Problem problem, QuadraticPart part, Box box) {
    Affine rest = part.rest();
    List<Affine> needed = new ArrayList<>(List.of(rest));
    part.leaves().forEach(leaf -> needed.add(Affine.of(leaf)));
    part.borrowed().keySet().forEach(state -> needed.add(Affine.of(state)));
    Rewriter copy = new Rewriter(problem);
    copy.copy(needed);
    SumOfSquares squares =
        SumOfSquares.of(
            part.matrix(),
            part.leaves().stream().map(copy::copyOf).toList(),
            part.leaves().stream().map(box::get).toList(),
            copy.builder);
    if (squares == null) {
      return null;
    }
    Affine.Sum objective = new Affine.Sum().add(copy.translate(rest)).add(squares.form());
    part.borrowed()
        .forEach(
            (state, weight) -> objective.add(-weight, copy.builder.power(copy.copyOf(state), 2)));
    return copy.builder.minimize(objective.add(-part.error() - squares.error()).build());
  }
}
