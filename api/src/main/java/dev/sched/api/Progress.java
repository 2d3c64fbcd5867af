package dev.sched.api;

/**
 * Where a running solve stands, in the objective's own sense and unit.
 *
 * @param seconds since it began
 * @param objective that of the best schedule so far; NaN without one
 * @param bound no schedule does better; infinite while nothing is proven
 */
public record Progress(double seconds, double objective, double bound) {}
