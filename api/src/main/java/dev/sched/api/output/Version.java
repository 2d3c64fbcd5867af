package dev.sched.api.output;

/** The product's version, as results record it. */
public final class Version {
  public static final String NUMBER = "0.1.0";

  private Version() {}
}
