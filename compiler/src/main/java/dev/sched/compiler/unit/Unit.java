package dev.sched.compiler.unit;

import java.util.Map;

/**
 * A unit of measure.
 *
 * @param text as a user writes it; empty for a plain number
 * @param scale its size in the base units of its dimensions
 * @param dimensions the nonzero exponent of each base unit
 */
public record Unit(String text, double scale, Map<String, Integer> dimensions) {
  public static final Unit PLAIN = new Unit("", 1, Map.of());
}
