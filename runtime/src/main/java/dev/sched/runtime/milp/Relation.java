package dev.sched.runtime.milp;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Curve;
import java.util.List;

/** What ties a column to earlier ones. All forms here are over columns. */
sealed interface Relation {
  int result();

  /** The result is the form. */
  record State(int result, Affine form) implements Relation {}

  /** The result is the largest operand. */
  record Largest(int result, List<Affine> operands) implements Relation {}

  /** The result is the curve at the argument. */
  record Curved(int result, Affine argument, Curve curve) implements Relation {}

  /** The result is the base where the condition holds, and 0 elsewhere. */
  record Switched(int result, Condition condition, Affine base) implements Relation {}
}
