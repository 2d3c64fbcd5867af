package dev.sched.api.export;

import java.util.List;

/** A nonlinear expression over columns, in the operations that every reader of nl files has. */
sealed interface Formula {
  /** The operations, with their numbers in the nl format. */
  enum Code {
    PLUS(0),
    MINUS(1),
    TIMES(2),
    OVER(3),
    POWER(5),
    ABS(15),
    SIN(41),
    LOG(43),
    EXP(44),
    COS(46);

    final int number;

    Code(int number) {
      this.number = number;
    }

    Formula of(Formula... operands) {
      return new Operation(this, List.of(operands));
    }
  }

  /** A number. */
  record Constant(double value) implements Formula {}

  /** A column's value. */
  record Column(int index) implements Formula {}

  /** An operation on one operand or two. */
  record Operation(Code code, List<Formula> operands) implements Formula {}

  default Formula times(double factor) {
    return Code.TIMES.of(new Constant(factor), this);
  }

  default Formula plus(double value) {
    return Code.PLUS.of(this, new Constant(value));
  }
}
