package dev.sched.compiler.generate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sched.compiler.lower.Lowering;
import dev.sched.compiler.lower.RandomPlants;
import dev.sched.runtime.eval.Evaluator;
import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.eval.McCormick;
import dev.sched.runtime.eval.TieredEvaluator;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Problem;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class EvaluatorGeneratorTest {
  private static final String RAMPED =
      """
      time %d h step 1 h
      series price = repeat [3, 1, 4, 1, 5]
      var x in [1, 2]
      require rate(x^3) * 1 h <= 1
      minimize sum(price * exp(x) * x)
      """;

  private static Problem problem(String text) {
    return Lowering.lower(RandomPlants.instance(text)).problem();
  }

  @Property(tries = 8, seed = "11", shrinking = ShrinkingMode.OFF)
  void generatedCodeGivesTheInterpretersNumbers(@ForAll long seed) {
    Problem problem = problem(new RandomPlants(seed).text());
    Graph graph = problem.graph();
    Evaluator generated = new EvaluatorGenerator().compile(graph).orElseThrow().apply(graph);
    Random random = new Random(seed);
    for (int trial = 0; trial < 5; trial++) {
      double[] point = random.doubles(problem.variables().size(), 0.1, 1).toArray();
      double[][] expected = numbers(new Interpreter(graph), problem, point);
      assertThat(Arrays.deepEquals(numbers(generated, problem, point), expected)).isTrue();
    }
  }

  @Test
  void theCodeLoopsOverTimeAndDoesNotGrowWithIt() {
    String day = EvaluatorSource.of(problem(RAMPED.formatted(24)).graph()).orElseThrow().toString();
    String year =
        EvaluatorSource.of(problem(RAMPED.formatted(8760)).graph()).orElseThrow().toString();
    assertThat(year.lines().count()).isEqualTo(day.lines().count());
    assertThat(year).contains("t < 8760");
  }

  @Test
  void aBusyEvaluatorChangesToGeneratedCode() {
    Problem problem = problem(RAMPED.formatted(24));
    double[] point = new Random(1).doubles(24, 1, 2).toArray();
    TieredEvaluator evaluator = new TieredEvaluator(problem.graph(), 5000);
    double[][] first = numbers(evaluator, problem, point);
    assertThat(evaluator.isCompiled()).isFalse();
    for (int round = 0; round < 20; round++) {
      assertThat(numbers(evaluator, problem, point)).isDeepEqualTo(first);
    }
    assertThat(evaluator.isCompiled()).isTrue();
  }

  private static double[][] numbers(Evaluator evaluator, Problem problem, double[] point) {
    int nodes = problem.graph().size();
    double[] values = new double[nodes];
    double[] gradient = new double[point.length];
    double[] subgradient = new double[point.length];
    boolean defined = evaluator.forward(point, values);
    evaluator.gradient(problem.objective(), values, new double[nodes], gradient);
    McCormick relaxation =
        new McCormick(
            problem.graph(),
            Arrays.stream(values).map(value -> value - 0.05).toArray(),
            Arrays.stream(values).map(value -> value + 0.08).toArray());
    evaluator.relax(point, relaxation);
    double below = relaxation.below(problem.objective(), subgradient);
    return new double[][] {values, gradient, subgradient, {below, defined ? 1 : 0}};
  }
}
