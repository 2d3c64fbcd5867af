package dev.sched.runtime.explain;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.local.LocalOptimum;
import dev.sched.runtime.local.LocalSolver;
import dev.sched.runtime.milp.Linearity;
import dev.sched.runtime.milp.Reformulation;
import dev.sched.runtime.solve.Outcome;
import dev.sched.runtime.solve.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Which rules bind at a point, and what loosening each is worth while the whole numbers stay.
 *
 * <p>The worth is the objective's one-sided derivative along the rule's bounds, found by a solve
 * with them moved a little. Where the multipliers are unique, that is their sum over the rule.
 * Schedules are mostly degenerate, and there a multiplier promises gains that a second limit at the
 * same place forbids.
 */
public final class Sensitivity {
  private static final double BINDS = 1e-6;
  private static final double STEP = 1e-4;
  private static final double NOISE = 1e-9;

  private final Limits limits;
  private final double[] point;
  private final double[] values;
  private final Solving solving;

  /**
   * A rule that binds.
   *
   * @param size the magnitude of what it bounds
   * @param worth the objective's fall per unit by which all its limits give; NaN if not found, or
   *     if it limits whole numbers alone
   */
  public record Binding(int rule, List<Limit> limits, double size, double worth) {}

  private Sensitivity(Limits limits, double[] point, Solving solving) {
    this.limits = limits;
    this.point = point;
    this.solving = solving;
    values = new double[limits.problem().graph().size()];
    new Interpreter(limits.problem().graph()).forward(point, values);
  }

  /** Those of the rules that bind at a feasible point, the highest numbers first. */
  public static List<Binding> at(
      Limits limits, double[] point, Set<Integer> rules, Solving solving) {
    return new Sensitivity(limits, point, solving).run(rules);
  }

  private List<Binding> run(Set<Integer> rules) {
    TreeMap<Integer, List<Limit>> binding = new TreeMap<>();
    Map<Integer, Double> sizes = new TreeMap<>();
    for (Limit limit : limits.all()) {
      if (rules.contains(limit.rule()) && limit.isMeasurable()) {
        Affine form = limits.form(limit);
        sizes.merge(limit.rule(), Math.abs(form.value(values)), Math::max);
        if (!form.isConstant()
            && limits.guard(limit).value(values) > 0.5
            && limits.excess(limit).value(values) > -BINDS * Feasibility.scale(form, values)) {
          binding.computeIfAbsent(limit.rule(), rule -> new ArrayList<>()).add(limit);
        }
      }
    }
    double base = binding.isEmpty() ? Double.NaN : optimum(-1, 0);
    List<Binding> found = new ArrayList<>();
    binding
        .descendingMap()
        .forEach(
            (rule, own) -> {
              double size = sizes.getOrDefault(rule, 0.0);
              size = size > BINDS ? size : 1;
              double gain = Double.isNaN(base) ? base : base - optimum(rule, STEP * size);
              double worth = gain <= NOISE * Math.abs(base) ? 0 : gain / (STEP * size);
              found.add(new Binding(rule, own, size, worth));
            });
    return found;
  }

  /** The optimum near the point with a rule loosened; NaN if none is found. */
  private double optimum(int rule, double amount) {
    if (solving.control().shouldStop()) {
      return Double.NaN;
    }
    Problem source = limits.problem();
    List<Limit> own = limits.all().stream().filter(limit -> limit.rule() == rule).toList();
    Excerpt excerpt = new Excerpt(limits, limits.all()).whole(limits, source.objective());
    own.forEach(limit -> excerpt.loosen(limit, amount));
    for (int index = 0; index < point.length; index++) {
      if (source.variables().get(index).isWhole()) {
        excerpt.fix(index, Math.rint(point[index]));
      }
    }
    excerpt.copy();
    if (!own.isEmpty()
        && own.stream().allMatch(limit -> excerpt.form(limits.form(limit)).isConstant())) {
      return Double.NaN;
    }
    Problem problem = excerpt.builder().minimize(excerpt.form(source.objective()));
    if (problem.variables().isEmpty() || isLinearProgram(problem)) {
      Outcome outcome = solving.solve(problem, null, NOISE, 1);
      return outcome.status() == Status.OPTIMAL ? outcome.objective() : Double.NaN;
    }
    return new LocalSolver(problem)
        .polish(excerpt.fromSource(point), solving.control())
        .filter(LocalOptimum::converged)
        .map(LocalOptimum::objective)
        .orElse(Double.NaN);
  }

  private static boolean isLinearProgram(Problem problem) {
    return Linearity.firstNonlinearNode(problem) < 0
        && Reformulation.of(problem).program().integerColumns().length == 0;
  }
}
