package dev.sched.runtime.chain;

/** Ends the decomposition early. What it has proven so far stays true. */
final class NoChain extends RuntimeException {
  private static final long serialVersionUID = 1;

  NoChain(String reason) {
    super(reason, null, false, false);
  }
}
