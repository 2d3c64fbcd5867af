package dev.sched.runtime.lattice;

/** Ends the decomposition early. What it has proven so far stays true. */
public final class NoChain extends RuntimeException {
  private static final long serialVersionUID = 1;

  public NoChain(String reason) {
    super(reason, null, false, false);
  }
}
