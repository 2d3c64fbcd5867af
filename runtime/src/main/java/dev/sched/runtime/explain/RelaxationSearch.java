package dev.sched.runtime.explain;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Finds how far some rules must give way. It minimises each rule's worst miss, and then, within
 * that, the sum of the misses, so that they fall only where they must.
 */
public final class RelaxationSearch {
  /** The most that a rule may give, in multiples of its size; small first, for tight big-Ms. */
  private static final double[] CAPS = {2, 1000};

  private static final double GAP = 1e-3;
  private static final double SUM_GAP = 0.05;
  private static final double TOLERANCE = 1e-6;

  private final Limits limits;
  private final List<Limit> kept;
  private final List<Limit> soft;
  private final Solving solving;
  private final Map<Integer, Double> sizes = new HashMap<>();

  private RelaxationSearch(Limits limits, List<Limit> kept, Set<Integer> rules, Solving solving) {
    this.limits = limits;
    this.kept = kept;
    this.solving = solving;
    Excerpt excerpt = excerpt();
    soft =
        kept.stream()
            .filter(limit -> limit.isMeasurable() && rules.contains(limit.rule()))
            .filter(limit -> !limit.isOfVariable() || excerpt.uses(limit.index()))
            .toList();
    soft.forEach(limit -> sizes.merge(limit.rule(), Math.abs(limits.bound(limit)), Math::max));
    sizes.replaceAll((rule, size) -> Math.max(1, size));
  }

  /**
   * A point that meets the kept limits but for those of the given rules. Several rules are weighed
   * by the size of their bounds. An empty result proves nothing.
   */
  public static Optional<Relaxation> find(
      Limits limits, List<Limit> kept, Set<Integer> rules, Solving solving) {
    return new RelaxationSearch(limits, kept, rules, solving).run();
  }

  private Optional<Relaxation> run() {
    for (double cap : CAPS) {
      if (soft.isEmpty() || solving.control().shouldStop()) {
        break;
      }
      Map<Integer, Double> caps = new HashMap<>();
      sizes.forEach((rule, size) -> caps.put(rule, cap * size));
      Excerpt excerpt = loosened(caps);
      Problem problem = elastic(excerpt, caps, true);
      Outcome outcome = solving.solve(problem, null, sizes.size() == 1 ? GAP : SUM_GAP, 0.75);
      if (outcome.point() != null) {
        boolean least = outcome.status() == Status.OPTIMAL && sizes.size() == 1;
        return Optional.of(concentrate(read(excerpt, problem, outcome.point(), least)));
      }
      if (outcome.status() != Status.INFEASIBLE) {
        break;
      }
    }
    return Optional.empty();
  }

  private Relaxation concentrate(Relaxation found) {
    if (found.misses().size() < 2 || solving.control().shouldStop()) {
      return found;
    }
    Map<Integer, Double> peaks = new HashMap<>();
    Map<Limit, Double> amounts = new HashMap<>();
    for (Relaxation.Miss miss : found.misses()) {
      peaks.merge(miss.limit().rule(), miss.amount() * (1 + 1e-9), Math::max);
      amounts.put(miss.limit(), miss.amount());
    }
    Excerpt excerpt = loosened(peaks);
    Problem problem = elastic(excerpt, peaks, false);
    double[] decisions = excerpt.fromSource(found.point());
    double[] start = Arrays.copyOf(decisions, problem.variables().size());
    int next = decisions.length;
    for (Limit limit : soft) {
      if (peaks.containsKey(limit.rule())) {
        start[next++] = amounts.getOrDefault(limit, 0.0);
      }
    }
    double[] point = solving.solve(problem, start, SUM_GAP, 0.25).point();
    return point == null ? found : read(excerpt, problem, point, found.least());
  }

  private Excerpt excerpt() {
    Excerpt excerpt = new Excerpt(limits, kept);
    return kept.size() == limits.all().size() ? excerpt.whole(Affine.ZERO) : excerpt;
  }

  private Excerpt loosened(Map<Integer, Double> caps) {
    Excerpt excerpt = excerpt();
    soft.forEach(limit -> excerpt.loosen(limit, caps.getOrDefault(limit.rule(), 0.0)));
    return excerpt.copy();
  }

  /** Minimises the slacks: one for each rule, or one for each limit. */
  private Problem elastic(Excerpt excerpt, Map<Integer, Double> caps, boolean perRule) {
    ProblemBuilder builder = excerpt.builder();
    Map<Integer, Affine> shared = new HashMap<>();
    Affine.Sum objective = new Affine.Sum();
    for (Limit limit : soft) {
      Double cap = caps.get(limit.rule());
      if (cap == null) {
        continue;
      }
      Affine slack = perRule ? shared.get(limit.rule()) : null;
      if (slack == null) {
        builder.stage(perRule ? Problem.NO_STAGE : limits.stage(limit));
        slack = builder.variable(0, cap);
        shared.put(limit.rule(), slack);
        objective.add(sizes.size() == 1 ? 1 : 1 / sizes.getOrDefault(limit.rule(), 1.0), slack);
      }
      builder.stage(limits.stage(limit));
      builder.requireWhen(
          excerpt.form(limits.guard(limit)),
          excerpt.form(limits.excess(limit)).minus(slack),
          Double.NEGATIVE_INFINITY,
          0);
    }
    return builder.minimize(objective.build());
  }

  private Relaxation read(Excerpt excerpt, Problem problem, double[] point, boolean least) {
    double[] values = new double[problem.graph().size()];
    new Interpreter(problem.graph()).forward(point, values);
    List<Relaxation.Miss> misses = new ArrayList<>();
    for (Limit limit : soft) {
      Affine excess = excerpt.form(limits.excess(limit));
      double amount = excess.value(values);
      if (excerpt.form(limits.guard(limit)).value(values) > 0.5
          && amount > TOLERANCE * Feasibility.scale(excess, values)) {
        misses.add(new Relaxation.Miss(limit, amount));
      }
    }
    return new Relaxation(excerpt.toSource(point), misses, least);
  }
}
