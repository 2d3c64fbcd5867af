package dev.sched.runtime.eval;

import dev.sched.runtime.graph.Graph;
import java.util.Collections;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.WeakHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Interprets a graph until that has cost as much as compiling it would, and runs generated code
 * from then on. Both give the same numbers, so the moment of the change does not show in a result.
 */
public final class TieredEvaluator implements Evaluator {
  /** The interpreter visits about this many nodes and edges in the time that javac takes. */
  private static final long BREAK_EVEN = 600_000_000;

  private static final Map<Graph, Tier> TIERS = Collections.synchronizedMap(new WeakHashMap<>());

  private final Graph graph;
  private final long breakEven;
  private final Tier tier;
  private Evaluator current;

  /** What all evaluators of one graph share. It must not refer to the graph, its weak key. */
  private static final class Tier {
    private final AtomicLong work = new AtomicLong();
    private volatile @Nullable Function<Graph, Evaluator> compiled;
  }

  public TieredEvaluator(Graph graph) {
    this(graph, BREAK_EVEN);
  }

  /** Compiles once the graph's evaluators have visited this many nodes and edges in all. */
  public TieredEvaluator(Graph graph, long breakEven) {
    this.graph = graph;
    this.breakEven = breakEven;
    tier = TIERS.computeIfAbsent(graph, key -> new Tier());
    current = new Interpreter(graph);
  }

  public boolean isCompiled() {
    return !(current instanceof Interpreter);
  }

  @Override
  public boolean forward(double[] point, double[] values) {
    return next().forward(point, values);
  }

  @Override
  public void reverse(double[] values, double[] adjoints, double[] gradient) {
    next().reverse(values, adjoints, gradient);
  }

  @Override
  public void relax(double[] point, McCormick relaxation) {
    next().relax(point, relaxation);
  }

  private Evaluator next() {
    if (!isCompiled()) {
      long sweep = (long) graph.size() + graph.edges();
      long before = tier.work.getAndAdd(sweep);
      if (before < breakEven && before + sweep >= breakEven) {
        tier.compiled =
            ServiceLoader.load(CodeGenerator.class, CodeGenerator.class.getClassLoader())
                .findFirst()
                .flatMap(generator -> generator.compile(graph))
                .orElse(null);
      }
      Function<Graph, Evaluator> compiled = tier.compiled;
      if (compiled != null) {
        current = compiled.apply(graph);
      }
    }
    return current;
  }
}
