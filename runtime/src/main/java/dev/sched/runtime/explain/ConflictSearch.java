package dev.sched.runtime.explain;

import dev.sched.runtime.explain.Prover.Verdict;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * A deletion filter: leaves out whatever the rest is still proven infeasible without. It first
 * narrows the stretch of time, then the rules, then each rule's own times, so that the number of
 * solves grows with the logarithm of the horizon. It can be stopped at any moment.
 */
public final class ConflictSearch {
  private static final int FIRST_WINDOW = 96;
  private static final int WINDOW_GROWTH = 8;

  private final Limits limits;
  private final Solving solving;
  private final Set<Integer> needed = new HashSet<>();
  private List<Limit> kept;
  private Prover prover = Prover.COMPLETE;

  private ConflictSearch(Limits limits, List<Limit> kept, Solving solving) {
    this.limits = limits;
    this.solving = solving;
    this.kept = kept;
  }

  /**
   * A conflict among limits that are known to be infeasible. Of several, it prefers a linear one,
   * then an early one, then one whose rules have high numbers.
   */
  public static Conflict find(Limits limits, List<Limit> among, Solving solving) {
    return new ConflictSearch(limits, among, solving).run();
  }

  private Conflict run() {
    for (Prover cheap : List.of(Prover.LINEAR, Prover.PROPAGATION)) {
      if (cheap.judge(limits, kept, solving) == Verdict.INFEASIBLE) {
        prover = cheap;
        break;
      }
    }
    if (prover == Prover.COMPLETE) {
      slideWindows();
    } else if (prover == Prover.LINEAR) {
      kept = kept.stream().filter(limits::isLinear).toList();
    }
    // Bounds stay for now: they cost nothing, and solvers need them.
    trim(limit -> !limit.isOfVariable());
    narrow();
    if (prover != Prover.COMPLETE) {
      prover = Prover.COMPLETE;
      narrow();
    }
    return new Conflict(kept, needed.containsAll(rules()));
  }

  private void narrow() {
    forgetUnusedBounds();
    dropRules(rules(), prover == Prover.COMPLETE && rules().size() <= 4);
    for (int rule : rules()) {
      Predicate<Limit> own = limit -> limit.rule() == rule;
      trim(own);
      int[] times = times(own);
      if (times.length > 2) {
        dropped(own, times[1], times[times.length - 2]);
      }
      forgetUnusedBounds();
    }
  }

  /** Short stretches of a long horizon are far cheaper to solve than its first half. */
  private void slideWindows() {
    Predicate<Limit> rows = limit -> !limit.isOfVariable();
    int[] times = times(rows);
    for (int width = FIRST_WINDOW; 2 * width < times.length; width *= WINDOW_GROWTH) {
      for (int from = 0; from + width / 2 < times.length; from += width / 2) {
        int last = times[Math.min(times.length, from + width) - 1];
        if (drop(rows.and(within(times[from], last).negate())) == Verdict.INFEASIBLE) {
          return;
        }
      }
    }
  }

  private void forgetUnusedBounds() {
    Excerpt excerpt = new Excerpt(limits, kept);
    kept =
        kept.stream()
            .filter(limit -> !limit.isOfVariable() || excerpt.uses(limit.index()))
            .toList();
  }

  private void dropRules(List<Integer> rules, boolean likelyNeeded) {
    if (rules.size() == 1 || (!likelyNeeded && !rules.isEmpty())) {
      Set<Integer> chunk = Set.copyOf(rules);
      Verdict verdict = drop(limit -> chunk.contains(limit.rule()));
      if (verdict == Verdict.FEASIBLE && rules.size() == 1) {
        needed.addAll(rules);
      }
      if (verdict == Verdict.INFEASIBLE) {
        return;
      }
    }
    if (rules.size() > 1 && !solving.control().shouldStop()) {
      dropRules(rules.subList(0, rules.size() / 2), likelyNeeded);
      dropRules(rules.subList(rules.size() / 2, rules.size()), likelyNeeded);
    }
  }

  /** Drops as many of the latest limits as can go, and then as many of the earliest. */
  private void trim(Predicate<Limit> scope) {
    int[] all = times(scope);
    dropMost(all.length, count -> dropped(scope, all[all.length - count], Integer.MAX_VALUE));
    int[] left = times(scope);
    dropMost(left.length, count -> dropped(scope, Integer.MIN_VALUE, left[count - 1]));
  }

  /** Bisects for the largest count below the size that can go; the two ends are the usual cases. */
  private static void dropMost(int size, IntPredicate drops) {
    if (size < 2 || !drops.test(1) || size == 2 || drops.test(size - 1)) {
      return;
    }
    for (int can = 1, cannot = size - 1; cannot - can > 1; ) {
      int middle = (can + cannot) >>> 1;
      if (drops.test(middle)) {
        can = middle;
      } else {
        cannot = middle;
      }
    }
  }

  private boolean dropped(Predicate<Limit> scope, int first, int last) {
    return drop(scope.and(within(first, last))) == Verdict.INFEASIBLE;
  }

  /** Leaves the limits out for good if the rest is infeasible. */
  private Verdict drop(Predicate<Limit> doomed) {
    if (solving.control().shouldStop()) {
      return Verdict.OPEN;
    }
    List<Limit> rest = kept.stream().filter(doomed.negate()).toList();
    Verdict verdict =
        rest.size() == kept.size() ? Verdict.INFEASIBLE : prover.judge(limits, rest, solving);
    if (verdict == Verdict.INFEASIBLE) {
      kept = rest;
    }
    return verdict;
  }

  private Predicate<Limit> within(int first, int last) {
    return limit -> {
      int due = limits.due(limit);
      return due >= first && due <= last;
    };
  }

  private int[] times(Predicate<Limit> scope) {
    int[] times = kept.stream().filter(scope).mapToInt(limits::due).distinct().toArray();
    Arrays.sort(times);
    return times;
  }

  private List<Integer> rules() {
    return new Conflict(kept, false).rules();
  }
}
