package dev.sched.runtime.explain;

import dev.sched.runtime.explain.Prover.Verdict;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * A deletion filter: leaves out whatever the rest is still proven infeasible without. Rules come
 * before times, since a conflict cut to its shortest is only just infeasible, and so needs more
 * rules and harder proofs. The number of solves grows with the logarithm of the horizon, unless
 * only a solver can see the conflict. It can be stopped at any moment.
 */
public final class ConflictSearch {
  private static final int FIRST_WINDOW = 192;
  private static final int WINDOW_GROWTH = 8;
  private static final List<Prover> CHEAP =
      List.of(Prover.LINEAR, Prover.PROPAGATION, Prover.RELAXATION);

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
   * The rules of a conflict among limits that are known to be infeasible. Of several, it prefers a
   * linear one, and then one whose rules have high numbers.
   */
  public static Conflict find(Limits limits, List<Limit> among, Solving solving) {
    return new ConflictSearch(limits, among, solving).findRules();
  }

  /** The limits of a conflict at fewer times, the earliest that will do. */
  public static List<Limit> shorten(Limits limits, List<Limit> conflict, Solving solving) {
    return new ConflictSearch(limits, conflict, solving).findTimes();
  }

  private Conflict findRules() {
    if (chooseProver(List.of(Prover.LINEAR))) {
      kept = kept.stream().filter(limits::isLinear).toList();
    } else if (chooseProver(List.of(Prover.PROPAGATION))) {
      slideWindows();
    } else {
      prover = Prover.RELAXATION;
      boolean narrowed = slideWindows();
      // The complete prover starts with the relaxation, so that needs no pass over the rules.
      prover = Prover.COMPLETE;
      if (!narrowed) {
        slideWindows();
      }
    }
    forgetUnusedBounds();
    dropRules(rules(), false);
    if (prover != Prover.COMPLETE) {
      prover = Prover.COMPLETE;
      forgetUnusedBounds();
      dropRules(rules(), true);
    }
    return new Conflict(kept, needed.containsAll(rules()));
  }

  private List<Limit> findTimes() {
    chooseProver(CHEAP);
    // Bounds stay for now: they cost nothing, and solvers need them.
    trim(limit -> !limit.isOfVariable());
    for (int rule : rules()) {
      forgetUnusedBounds();
      Predicate<Limit> own = limit -> limit.rule() == rule;
      trim(own);
      int[] times = times(own);
      if (times.length > 2) {
        dropped(own, times[1], times[times.length - 2]);
      }
    }
    forgetUnusedBounds();
    return kept;
  }

  /** Takes the first that sees the conflict, if one does, and else the complete one. */
  private boolean chooseProver(List<Prover> candidates) {
    prover =
        candidates.stream()
            .filter(each -> each.judge(limits, kept, solving) == Verdict.INFEASIBLE)
            .findFirst()
            .orElse(Prover.COMPLETE);
    return prover != Prover.COMPLETE;
  }

  /** Short stretches of a long horizon are far cheaper to solve than the whole. */
  private boolean slideWindows() {
    Predicate<Limit> rows = limit -> !limit.isOfVariable();
    int[] times = times(rows);
    for (int width = FIRST_WINDOW; 2 * width < times.length; width *= WINDOW_GROWTH) {
      for (int from = 0; from + width / 4 < times.length; from += width * 3 / 4) {
        int last = times[Math.min(times.length, from + width) - 1];
        if (drop(rows.and(within(times[from], last).negate())) == Verdict.INFEASIBLE) {
          return true;
        }
      }
    }
    return false;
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
