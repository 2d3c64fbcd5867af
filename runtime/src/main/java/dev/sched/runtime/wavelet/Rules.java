package dev.sched.runtime.wavelet;

/**
 * How a refinement goes on, and when it stops. Counts include the means.
 *
 * @param add the growth per round; 0 for a quarter of the active count
 * @param drop the threshold of deletion: a share of the signal's mean coefficient in the space of
 *     coefficients, and of its coefficients' norm in the space of controls
 * @param tolerance the relative improvement per round below which it stops
 * @param reactivate whether a coefficient may return in the very round that deletes it
 */
public record Rules(
    Truncation.Space space,
    Insertion insertion,
    int start,
    int add,
    int limit,
    int iterations,
    double drop,
    double tolerance,
    boolean reactivate) {
  /** How the next coefficients are chosen. */
  public enum Insertion {
    /** Those with the largest Lagrange multipliers. */
    MULTIPLIERS,
    /** The children of the largest active coefficients that have an inactive child. */
    BOUNDARY,
    /** Several candidate sets are tried, and the best one is kept. */
    LOOKAHEAD
  }
}
