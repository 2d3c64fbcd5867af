package dev.sched.runtime.explain;

import java.util.List;

/**
 * Limits that are proven unable to hold together.
 *
 * @param minimal whether, for each of their rules, a point was found that meets all the others
 */
public record Conflict(List<Limit> limits, boolean minimal) {
  /** The rules that take part, in rising order. */
  public List<Integer> rules() {
    return limits.stream().map(Limit::rule).distinct().sorted().toList();
  }

  public List<Limit> of(int rule) {
    return limits.stream().filter(limit -> limit.rule() == rule).toList();
  }
}
