package dev.sched.runtime.lp;

/** A simplex basis: for each column and each row, one of the four codes here. */
public record Basis(byte[] columns, byte[] rows) {
  public static final byte AT_LOWER = 0;
  public static final byte BASIC = 1;
  public static final byte AT_UPPER = 2;
  public static final byte FREE = 3;
}
