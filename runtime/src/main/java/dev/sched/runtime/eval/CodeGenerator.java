package dev.sched.runtime.eval;

import dev.sched.runtime.graph.Graph;
import java.util.Optional;
import java.util.function.Function;

/**
 * A service that compiles a graph to Java. Without one on the class path, graphs are interpreted.
 */
public interface CodeGenerator {
  /**
   * Makes evaluators for this graph that give the very numbers that an {@link Interpreter} gives.
   * Empty where no Java compiler is at hand, or the code would be too large.
   */
  Optional<Function<Graph, Evaluator>> compile(Graph graph);
}
