package dev.sched.bench;

import dev.sched.compiler.generate.EvaluatorGenerator;
import dev.sched.runtime.eval.Evaluator;
import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.eval.McCormick;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Problem;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** One sweep over a model's graph, by the interpreter and by generated code. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 3, time = 300, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH sets the parameters, and then calls prepare
public class Evaluation {
  @Param({"electrolyser", "asu_ann", "irregular"})
  public String plant;

  @Param({"interpreted", "generated"})
  public String code;

  private Evaluator evaluator;
  private Affine objective;
  private McCormick relaxation;
  private double[] point;
  private double[] values;
  private double[] adjoints;
  private double[] gradient;

  @Setup
  public void prepare() throws IOException {
    Problem problem = Plants.lower(plant);
    Graph graph = problem.graph();
    evaluator =
        code.equals("generated")
            ? new EvaluatorGenerator().compile(graph).orElseThrow().apply(graph)
            : new Interpreter(graph);
    objective = problem.objective();
    Random random = new Random(1);
    point =
        problem.variables().stream()
            .mapToDouble(x -> within(x.lower(), x.upper(), random))
            .toArray();
    values = new double[graph.size()];
    adjoints = new double[graph.size()];
    gradient = new double[point.length];
    if (!evaluator.forward(point, values)) {
      throw new IllegalStateException(plant + " is undefined at the point");
    }
    relaxation =
        new McCormick(
            graph,
            Arrays.stream(values).map(value -> value - 0.05).toArray(),
            Arrays.stream(values).map(value -> value + 0.08).toArray());
  }

  @Benchmark
  public double[] value() {
    evaluator.forward(point, values);
    return values;
  }

  @Benchmark
  public double[] gradient() {
    evaluator.gradient(objective, values, adjoints, gradient);
    return gradient;
  }

  @Benchmark
  public McCormick relaxation() {
    evaluator.relax(point, relaxation);
    return relaxation;
  }

  private static double within(double lower, double upper, Random random) {
    return Double.isFinite(upper - lower) ? lower + random.nextDouble() * (upper - lower) : 0;
  }
}
