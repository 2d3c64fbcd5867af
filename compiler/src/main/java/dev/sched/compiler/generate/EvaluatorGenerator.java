package dev.sched.compiler.generate;

import dev.sched.runtime.eval.CodeGenerator;
import dev.sched.runtime.eval.Evaluator;
import dev.sched.runtime.graph.Graph;
import java.util.Optional;
import java.util.function.Function;

/** Generates a graph's evaluator with JavaPoet, and compiles it in this process. */
public final class EvaluatorGenerator implements CodeGenerator {
  @Override
  public Optional<Function<Graph, Evaluator>> compile(Graph graph) {
    if (ModuleLayer.boot().findModule("jdk.compiler").isEmpty()) {
      return Optional.empty();
    }
    return EvaluatorSource.of(graph)
        .flatMap(InMemoryJavac::load)
        .map(type -> same -> instantiate(type, same));
  }

  private static Evaluator instantiate(Class<?> type, Graph graph) {
    try {
      return type.asSubclass(Evaluator.class).getConstructor(Graph.class).newInstance(graph);
    } catch (ReflectiveOperationException fault) {
      throw new LinkageError("generated code cannot be run", fault);
    }
  }
}
