package dev.sched.runtime.eval;

import dev.sched.runtime.graph.Affine;
import java.util.Arrays;

/**
 * Values and gradients of one graph at a point. An instance serves one thread and allocates
 * nothing. {@link Interpreter} is the plain implementation.
 */
public interface Evaluator {
  /**
   * Computes every node.
   *
   * @param point one value per variable
   * @param values receives one value per node; not finite where the node is undefined
   * @return whether every node is defined
   */
  boolean forward(double[] point, double[] values);

  /**
   * Computes the gradient of a weighted sum of nodes. At a kink it is that of one side.
   *
   * @param values from {@link #forward}
   * @param adjoints holds each node's weight, and receives the sum's derivative by each node
   * @param gradient receives one derivative per variable
   */
  void reverse(double[] values, double[] adjoints, double[] gradient);

  /** Relaxes every node at the point, on the bounds that the relaxation holds. */
  void relax(double[] point, McCormick relaxation);

  /** Computes the gradient of a form, with {@code adjoints} as scratch space. */
  default void gradient(Affine form, double[] values, double[] adjoints, double[] gradient) {
    Arrays.fill(adjoints, 0);
    for (int term = 0; term < form.size(); term++) {
      adjoints[form.node(term)] = form.coefficient(term);
    }
    reverse(values, adjoints, gradient);
  }
}
