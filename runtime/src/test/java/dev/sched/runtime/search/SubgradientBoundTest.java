package dev.sched.runtime.search;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Propagator;
import dev.sched.runtime.bounds.RandomModels;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class SubgradientBoundTest {
  @Property(tries = 500, seed = "13")
  void noFeasiblePointLiesBelowIt(@ForAll long seed) {
    Random random = new Random(seed);
    Problem problem = RandomModels.problem(random);
    Box box = Propagator.bounds(problem);
    double bound = box == null ? Double.POSITIVE_INFINITY : new SubgradientBound(problem).of(box);
    for (int trial = 0; trial < 50; trial++) {
      double[] values = RandomModels.values(problem, RandomModels.point(random, problem));
      if (RandomModels.isFeasible(problem, values, 0)) {
        assertThat(bound).isLessThanOrEqualTo(problem.objective().value(values));
      }
    }
  }

  @Test
  void itsErrorFallsWithTheSquareOfTheWidth() {
    ProblemBuilder builder = new ProblemBuilder();
    Affine x = builder.variable(0.999, 1.001);
    Affine y = builder.variable(0.999, 1.001);
    Problem problem =
        builder.minimize(builder.product(x, builder.apply(Function.LOG, y)).minus(y).plus(1));
    assertThat(new SubgradientBound(problem).of(Propagator.bounds(problem))).isBetween(-1e-5, 0.0);
  }
}
