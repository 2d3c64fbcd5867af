package dev.sched.bench;

import dev.sched.compiler.generate.EvaluatorGenerator;
import dev.sched.runtime.eval.Evaluator;
import dev.sched.runtime.graph.Graph;
import java.io.IOException;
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

/** What generated code costs once, with javac as cold as a solve finds it. */
@State(Scope.Thread)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 0)
@Measurement(iterations = 1)
@SuppressWarnings("NullAway.Init") // JMH sets the parameter, and then calls prepare
public class Compilation {
  @Param({"electrolyser", "asu_ann", "irregular"})
  public String plant;

  private Graph graph;

  @Setup
  public void prepare() throws IOException {
    graph = Plants.lower(plant).graph();
    System.out.println(plant + ": " + graph.size() + " nodes, " + graph.edges() + " edges");
  }

  @Benchmark
  public Evaluator compile() {
    return new EvaluatorGenerator().compile(graph).orElseThrow().apply(graph);
  }
}
