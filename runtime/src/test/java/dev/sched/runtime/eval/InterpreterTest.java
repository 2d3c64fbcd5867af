package dev.sched.runtime.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.network.Activation;
import dev.sched.runtime.network.Network;
import dev.sched.runtime.network.RandomNetworks;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class InterpreterTest {
  private final ProblemBuilder builder = new ProblemBuilder();
  private final Affine x = builder.variable(0, 3);
  private final Affine y = builder.variable(0, 3);
  private final Random random = new Random(1);

  @Test
  void gradientsMatchDifferencesForEveryOperation() {
    Affine.Sum sum = new Affine.Sum();
    for (Function function : Function.values()) {
      sum.add(builder.apply(function, builder.product(x, y.plus(1))));
    }
    sum.add(builder.quotient(x, y.plus(x))).add(builder.power(x.plus(y), 1.5));
    sum.add(builder.max(List.of(x, y))).add(builder.select(Affine.ONE.minus(y), x, y));
    sum.add(builder.apply(new Curve(new double[] {0, 1, 3}, new double[] {0, 2, 1}), x));
    for (Activation activation : RandomNetworks.ACTIVATIONS) {
      Network network = RandomNetworks.of(random, activation, 1, 2, 4, 3, 2);
      sum.add(builder.apply(network, 1, List.of(x, y)));
    }
    Problem problem = builder.minimize(sum.build());
    Evaluator evaluator = new Interpreter(problem.graph());
    Feasibility judge = new Feasibility(problem);
    double[] values = new double[problem.graph().size()];
    double[] gradient = new double[2];
    for (int trial = 0; trial < 50; trial++) {
      double[] point = {0.1 + random.nextDouble() * 1.5, 0.1 + random.nextDouble()};
      assertThat(evaluator.forward(point, values)).isTrue();
      evaluator.gradient(problem.objective(), values, new double[values.length], gradient);
      for (int at = 0; at < 2; at++) {
        point[at] += 1e-6;
        double above = judge.objective(point, 0);
        point[at] -= 2e-6;
        double below = judge.objective(point, 0);
        point[at] += 1e-6;
        assertThat(gradient[at]).isCloseTo((above - below) / 2e-6, within(1e-6));
      }
    }
  }

  @Test
  void anExpandedNetworkEqualsTheWholeOne() {
    for (Activation activation : RandomNetworks.ACTIVATIONS) {
      Network network = RandomNetworks.of(random, activation, 2, 2, 5, 4, 2);
      Affine output = network.expand(builder, List.of(x, y)).get(1);
      double[] values = new double[builder.graph().size()];
      double[] point = {random.nextDouble(), random.nextDouble()};
      new Interpreter(builder.graph()).forward(point, values);
      assertThat(output.value(values)).isCloseTo(network.values(point)[1], within(1e-12));
    }
  }

  @Test
  void theWorstMissIsNamed() {
    Affine on = builder.variable(0, 1, Variable.Kind.INTEGER);
    builder.requireWhen(on, x.times(1000).minus(y), 0, 1000);
    Feasibility judge = new Feasibility(builder.minimize(builder.apply(Function.LOG, y)));
    assertThat(judge.violation(new double[] {2, 1, 0})).isZero();
    assertThat(judge.worst(new double[] {2, 1, 1}))
        .isEqualTo(new Feasibility.Violation(Feasibility.Cause.CONSTRAINT, 0, 999.0 / 2000));
    assertThat(judge.worst(new double[] {1, 0, 0}).cause()).isEqualTo(Feasibility.Cause.UNDEFINED);
    assertThat(judge.worst(new double[] {1, 4, 0}).cause()).isEqualTo(Feasibility.Cause.BOUND);
    assertThat(judge.worst(new double[] {1, 1, 0.25}).cause())
        .isEqualTo(Feasibility.Cause.INTEGRALITY);
  }
}
