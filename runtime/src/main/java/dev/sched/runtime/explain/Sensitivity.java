package dev.sched.runtime.explain;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.local.LocalOptimum;
import dev.sched.runtime.local.LocalSolver;
import dev.sched.runtime.milp.Linearity;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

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
  private final Map<Integer, Double> sizes = new TreeMap<>();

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
    sizes.replaceAll((rule, size) -> size > BINDS ? size : 1);
    return binding.isEmpty() ? List.of() : price(binding.descendingMap());
  }

  private List<Binding> price(Map<Integer, List<Limit>> binding) {
    List<Limit> all =
        limits.all().stream()
            .filter(limit -> limit.isMeasurable() && binding.containsKey(limit.rule()))
            .toList();
    Excerpt loose = withWholesFixed(all);
    Problem problem = close(loose);
    boolean linear = !problem.variables().isEmpty() && Linearity.firstNonlinearNode(problem) < 0;
    try (PricingProgram program =
        linear
            ? PricingProgram.of(loose, problem, loose.fromSource(point), solving).orElse(null)
            : null) {
      if (program != null) {
        all.forEach(limit -> program.tighten(limit, step(limit.rule())));
      }
      double base = optimum(program, List.of());
      List<Binding> found = new ArrayList<>();
      binding.forEach(
          (rule, tight) -> {
            List<Limit> own = all.stream().filter(limit -> limit.rule() == rule).toList();
            boolean moves =
                own.stream().anyMatch(limit -> !loose.form(limits.form(limit)).isConstant());
            double gain = moves && !Double.isNaN(base) ? base - optimum(program, own) : Double.NaN;
            double worth = gain <= NOISE * Math.abs(base) ? 0 : gain / step(rule);
            found.add(new Binding(rule, tight, step(rule) / STEP, worth));
          });
      return found;
    }
  }

  private double step(int rule) {
    return STEP * sizes.getOrDefault(rule, 1.0);
  }

  /** The optimum near the point with some limits loosened by their step; NaN if none is found. */
  private double optimum(@Nullable PricingProgram program, List<Limit> loosened) {
    if (solving.control().shouldStop()) {
      return Double.NaN;
    }
    if (program != null) {
      loosened.forEach(limit -> program.tighten(limit, 0));
      double optimum = program.optimum(solving.control());
      loosened.forEach(limit -> program.tighten(limit, step(limit.rule())));
      return optimum;
    }
    Excerpt excerpt = withWholesFixed(loosened);
    Problem problem = close(excerpt);
    if (problem.variables().isEmpty()) {
      return Double.NaN;
    }
    return new LocalSolver(problem)
        .polish(excerpt.fromSource(point), solving.control())
        .filter(LocalOptimum::converged)
        .map(LocalOptimum::objective)
        .orElse(Double.NaN);
  }

  private Excerpt withWholesFixed(List<Limit> loosened) {
    Problem source = limits.problem();
    Excerpt excerpt = new Excerpt(limits, limits.all()).whole(source.objective());
    loosened.forEach(limit -> excerpt.loosen(limit, step(limit.rule())));
    for (int index = 0; index < point.length; index++) {
      if (source.variables().get(index).isWhole()) {
        excerpt.fix(index, Math.rint(point[index]));
      }
    }
    return excerpt.copy();
  }

  private Problem close(Excerpt excerpt) {
    return excerpt.builder().minimize(excerpt.form(limits.problem().objective()));
  }
}
