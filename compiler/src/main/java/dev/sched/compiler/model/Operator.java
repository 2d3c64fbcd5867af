package dev.sched.compiler.model;

/** What {@link Term.Apply} computes; of one operand or two, unless it says otherwise. */
public enum Operator {
  /** Two or more operands, so that a long sum is no deep tree. */
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  /** An exponent that depends on decisions needs a positive base. */
  POWER,
  NEGATE,
  SQRT,
  EXP,
  LOG,
  TANH,
  SIGMOID,
  RELU,
  ABS,
  SIN,
  COS,
  /** Two or more operands. */
  MIN,
  /** Two or more operands. */
  MAX,
  AND,
  OR,
  NOT,
  /** Comparisons are of data alone; the mirrored ones swap their operands. */
  LESS,
  LESS_OR_EQUAL,
  EQUAL
}
