package dev.sched.runtime.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.bounds.RandomModels;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class McCormickTest {
  private static McCormick on(Problem problem, Box box) {
    return new McCormick(
        problem.graph(),
        IntStream.range(0, box.size()).mapToDouble(box::lower).toArray(),
        IntStream.range(0, box.size()).mapToDouble(box::upper).toArray());
  }

  /** A plane that touches at one point and stays below at all others shows convexity. */
  @Property(tries = 400, seed = "7")
  void eachSubgradientPlaneLiesBelowTheRelaxationAndTheFunction(@ForAll long seed) {
    Random random = new Random(seed);
    Problem problem = RandomModels.problem(random);
    Box box = Propagator.bounds(problem);
    if (box == null) {
      return;
    }
    McCormick relaxation = on(problem, box);
    Interpreter interpreter = new Interpreter(problem.graph());
    double[] slope = new double[4];
    for (int trial = 0; trial < 20; trial++) {
      Affine form = problem.objective().times(trial % 2 == 0 ? 1 : -1);
      double[] at = RandomModels.point(random, problem);
      double[] other = RandomModels.point(random, problem);
      interpreter.relax(at, relaxation);
      double plane = relaxation.below(form, slope);
      for (int i = 0; i < slope.length; i++) {
        plane += slope[i] * (other[i] - at[i]);
      }
      double[] values = RandomModels.values(problem, other);
      if (RandomModels.isFeasible(problem, values, 0)) {
        interpreter.relax(other, relaxation);
        double relaxed = relaxation.below(form, slope);
        assertThat(plane).isLessThanOrEqualTo(relaxed + 1e-7 * (1 + Math.abs(relaxed)));
        assertThat(relaxed).isLessThanOrEqualTo(form.value(values) + 1e-7);
      }
    }
  }

  @Test
  void aCubeAcrossZeroGetsItsExactEnvelope() {
    ProblemBuilder builder = new ProblemBuilder();
    Problem problem = builder.minimize(builder.power(builder.variable(-2, 2), 3));
    McCormick relaxation = on(problem, Propagator.bounds(problem));
    double[] slope = new double[1];
    new Interpreter(problem.graph()).relax(new double[] {0}, relaxation);
    // The tangent at 1 passes through (-2, -8).
    assertThat(relaxation.below(problem.objective(), slope)).isCloseTo(-2, within(1e-9));
    assertThat(slope[0]).isCloseTo(3, within(1e-9));
  }
}
