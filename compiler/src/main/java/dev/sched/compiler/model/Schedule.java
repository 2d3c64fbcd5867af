package dev.sched.compiler.model;

import java.util.Map;

/**
 * What is decided, by name: a variable's or a differential state's value in each entry of its grid,
 * a modes block's mode index in each interval, and a cyclic store's one level before the horizon.
 */
public record Schedule(Map<String, double[]> values) {
  public static final Schedule EMPTY = new Schedule(Map.of());
}
