package dev.sched.grammar.tree;

/** An operator. */
public enum Op {
  PLUS("+"),
  MINUS("-"),
  TIMES("*"),
  DIVIDE("/"),
  AND("and"),
  OR("or"),
  NOT("not"),
  LESS("<"),
  AT_MOST("<="),
  EQUAL("=="),
  UNEQUAL("!="),
  AT_LEAST(">="),
  GREATER(">"),
  IN("in");

  private final String symbol;

  Op(String symbol) {
    this.symbol = symbol;
  }

  public String symbol() {
    return symbol;
  }
}
