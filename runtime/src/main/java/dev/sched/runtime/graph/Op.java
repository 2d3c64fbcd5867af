package dev.sched.runtime.graph;

/** What a node of the graph computes from its operands. */
public enum Op {
  /** A decision. Has no operands. */
  VARIABLE,
  /** constant + sum of coefficient * operand. Chains of these are the states of dynamics. */
  AFFINE,
  /** The product of two different operands. */
  PRODUCT,
  /** The first operand divided by the second. */
  QUOTIENT,
  /** A {@link Function} of one operand. */
  FUNCTION,
  /** One operand raised to a constant exponent. */
  POWER,
  /** A {@link Curve} at one operand, which must lie in the curve's range. */
  CURVE,
  /** The largest operand. A minimum is the negated maximum of negated operands. */
  MAX,
  /** The second operand where the first is 1, the third where it is 0. */
  SELECT,
  /** One output of a {@link Mapping} whose inputs are the operands. */
  MAPPING
}
