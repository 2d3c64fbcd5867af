package dev.sched.runtime.solve;

/**
 * What is asked of a solver.
 *
 * @param gap the relative gap, |objective - bound| / |objective|, at which to stop
 */
public record Settings(double gap, int threads, Backend backend, Method method) {
  /** A difference between objective and bound below this counts as closed. */
  public static final double ABSOLUTE_GAP = 1e-6;

  /** The library that solves linear programs. */
  public enum Backend {
    HIGHS,
    OJALGO
  }

  /** How to solve. */
  public enum Method {
    AUTO,
    /** One MILP over the whole horizon. */
    MILP,
    /** A MILP decomposed over time slots. */
    LAGRANGIAN,
    /** Spatial branch and bound, even for a linear model. */
    GLOBAL
  }

  public static Settings ofGap(double gap) {
    return new Settings(gap, 1, Backend.HIGHS, Method.AUTO);
  }

  public Settings withGap(double changed) {
    return new Settings(changed, threads, backend, method);
  }

  public Settings withThreads(int changed) {
    return new Settings(gap, changed, backend, method);
  }

  public Settings withBackend(Backend changed) {
    return new Settings(gap, threads, changed, method);
  }

  public Settings withMethod(Method changed) {
    return new Settings(gap, threads, backend, changed);
  }

  public boolean closes(double objective, double bound) {
    return Double.isFinite(objective)
        && objective - bound <= Math.max(ABSOLUTE_GAP, gap * Math.abs(objective));
  }
}
