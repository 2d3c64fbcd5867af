package dev.sched.runtime.milp;

import dev.sched.runtime.eval.Feasibility;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Small problems whose optimum enumeration finds: a few whole variables, and one continuous
 * variable that is scanned on a grid.
 */
final class RandomProblems {
  private static final double INF = Double.POSITIVE_INFINITY;

  private final Random random;
  private final ProblemBuilder builder = new ProblemBuilder();
  private final List<Affine> conditions = new ArrayList<>();
  private final List<Affine> discretes = new ArrayList<>();
  private final List<Affine> forms = new ArrayList<>();

  private RandomProblems(long seed) {
    random = new Random(seed * 0x9E3779B97F4A7C15L);
  }

  static Problem of(long seed) {
    return new RandomProblems(seed).build();
  }

  /** The least objective on the grid: no less than the optimum. */
  static double enumerate(Problem problem) {
    return enumerate(problem, new Feasibility(problem), new double[problem.variables().size()], 0);
  }

  private static double enumerate(Problem problem, Feasibility judge, double[] point, int index) {
    if (index == point.length) {
      return judge.objective(point, 1e-12);
    }
    Variable variable = problem.variables().get(index);
    double best = INF;
    for (double x = Math.max(-4, variable.lower());
        x <= Math.min(4, variable.upper());
        x += variable.isWhole() ? 1 : 0.125) {
      point[index] = x;
      if (index != 2 || point[0] + point[1] + point[2] == 1) {
        best = Math.min(best, enumerate(problem, judge, point, index + 1));
      }
    }
    return best;
  }

  private Problem build() {
    Affine[] modes = {binary(), binary(), binary()};
    builder.require(modes[0].plus(modes[1]).plus(modes[2]), 1, 1);
    Affine on = binary();
    conditions.addAll(
        List.of(modes[0], modes[1], modes[2], modes[0].plus(modes[2]), on, Affine.ONE.minus(on)));
    conditions.add(builder.select(on, modes[1], Affine.ZERO));
    discretes.add(builder.variable(-1, 2, Variable.Kind.INTEGER));
    discretes.add(modes[0].times(small()).plus(modes[1].times(small())).plus(small()));
    discretes.add(on.times(small()).plus(modes[2]));
    int looseness = random.nextInt(5);
    double reach = looseness == 0 ? INF : looseness == 1 ? 1e9 : 4;
    Affine x = builder.variable(-reach, reach);
    // Hidden in a maximum or under guards, the bounds are harder to find.
    if (random.nextBoolean()) {
      builder.require(builder.abs(x.plus(on)), -INF, 3);
    } else {
      builder.requireWhen(on, x, random.nextInt(3), 2 + random.nextInt(3));
      builder.requireWhen(Affine.ONE.minus(on), x, -random.nextInt(2), 0);
    }
    forms.addAll(List.of(x, x, discretes.get(0)));
    for (int count = 2 + random.nextInt(6); count > 0; count--) {
      builder.stage(random.nextInt(3));
      forms.add(operation());
    }
    for (int count = random.nextInt(4); count > 0; count--) {
      double side = small();
      int kind = random.nextInt(7);
      Affine guard = random.nextBoolean() ? Affine.ONE : pick(conditions);
      builder.requireWhen(
          guard,
          mix(),
          kind < 3 ? -INF : kind == 6 ? side : side - 4,
          kind == 3 || kind == 4 ? INF : side + (kind < 6 ? 3 : 0));
    }
    return builder.minimize(mix().plus(mix()).plus(forms.get(forms.size() - 1).times(small())));
  }

  private Affine operation() {
    return switch (random.nextInt(12)) {
      case 0 -> builder.max(List.of(mix(), mix()));
      case 1 -> builder.min(List.of(mix(), mix(), Affine.constant(small())));
      case 2 -> builder.abs(mix());
      case 3 -> builder.select(pick(conditions), mix(), mix());
      case 4 -> builder.product(pick(discretes), mix());
      case 5 -> builder.apply(curve(12), mix());
      case 6 -> builder.apply(curve(4), forms.get(0));
      case 7 -> builder.state(mix().plus(mix()));
      case 8 -> builder.quotient(mix(), pick(discretes));
      case 9 -> {
        Affine condition = pick(conditions);
        Affine safe = builder.select(condition, pick(forms), Affine.constant(1));
        yield builder.select(condition, builder.apply(curve(3), safe), Affine.ZERO);
      }
      case 10 -> {
        discretes.add(builder.product(pick(discretes), pick(discretes.subList(0, 3))));
        yield discretes.get(discretes.size() - 1);
      }
      default -> builder.apply(random.nextBoolean() ? Function.LOG : Function.SIN, pick(discretes));
    };
  }

  private Curve curve(double reach) {
    double[] ys = {small(), small(), small(), small(), small()};
    if (random.nextBoolean()) {
      Arrays.sort(ys);
    }
    return new Curve(new double[] {-reach, -1, 0.5, 2, reach}, ys);
  }

  private Affine mix() {
    Affine form = pick(forms).times(small() / 2);
    return switch (random.nextInt(4)) {
      case 0 -> form.plus(pick(forms));
      case 1 -> form.plus(pick(conditions).times(small()));
      case 2 -> form.plus(small());
      default -> form;
    };
  }

  private Affine binary() {
    return builder.variable(0, 1, Variable.Kind.INTEGER);
  }

  private Affine pick(List<Affine> options) {
    return options.get(random.nextInt(options.size()));
  }

  private double small() {
    return random.nextInt(7) - 3;
  }
}
