package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Curve;
import dev.sched.runtime.graph.Function;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.ProblemBuilder;
import dev.sched.runtime.graph.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Small random problems over every operation, and a plain evaluation to judge them by. */
public final class RandomModels {
  private static final double[] EXPONENTS = {2, 2, 3, 4, -1, -2, 0.5, 1.5};
  private static final Curve ZIGZAG =
      new Curve(new double[] {-9, -1, 0.5, 2, 9}, new double[] {3, -1, 2, 0, 1});

  private RandomModels() {}

  /** Two continuous variables, an integer and a binary. */
  public static Problem problem(Random random) {
    ProblemBuilder builder = new ProblemBuilder();
    List<Affine> pool = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      double from = random.nextInt(5) - 3;
      pool.add(
          builder.variable(from, from + (random.nextInt(12) == 0 ? 0 : 1 + random.nextInt(4))));
    }
    pool.add(builder.variable(-1, 2, Variable.Kind.INTEGER));
    Affine binary = builder.variable(0, 1, Variable.Kind.INTEGER);
    int operations = 3 + random.nextInt(5);
    for (int i = 0; i < operations; i++) {
      Affine a = mix(random, pool);
      Affine b = mix(random, pool);
      pool.add(
          switch (random.nextInt(11)) {
            case 0, 1, 2 -> builder.product(a, b);
            case 3 -> builder.quotient(a, builder.power(b, 2).plus(0.5));
            case 4, 5 -> builder.power(a, EXPONENTS[random.nextInt(EXPONENTS.length)]);
            case 6, 7 -> builder.apply(Function.values()[random.nextInt(7)], a);
            case 8 -> builder.apply(ZIGZAG, a);
            case 9 -> builder.max(List.of(a, b));
            default -> builder.select(binary, a, b);
          });
    }
    for (int i = random.nextInt(3); i > 0; i--) {
      Affine guard = random.nextInt(3) == 0 ? binary : Affine.ONE;
      builder.requireWhen(
          guard, mix(random, pool), -1 - 3 * random.nextDouble(), random.nextInt(3));
    }
    Affine objective = binary.times(random.nextGaussian());
    for (Affine term : pool) {
      builder.require(term, -8, 50); // keeps logarithms and poles within reach of doubles
      objective = objective.plus(term.times(random.nextGaussian()));
    }
    return builder.minimize(objective);
  }

  private static Affine mix(Random random, List<Affine> pool) {
    Affine form = pool.get(random.nextInt(pool.size()));
    if (random.nextInt(3) == 0) {
      form = form.plus(pool.get(random.nextInt(pool.size())).times(random.nextGaussian()));
    }
    return random.nextInt(3) == 0 ? form.plus(random.nextGaussian()) : form;
  }

  public static double[] point(Random random, Problem problem) {
    return problem.variables().stream()
        .mapToDouble(
            v -> {
              double share = Math.max(0, Math.min(1, 1.2 * random.nextDouble() - 0.1));
              double x = v.lower() + share * (v.upper() - v.lower());
              return v.isWhole() ? Math.rint(x) : x;
            })
        .toArray();
  }

  public static double[] values(Problem problem, double[] point) {
    Graph graph = problem.graph();
    double[] v = new double[graph.size()];
    for (int node = 0; node < v.length; node++) {
      double a = graph.arity(node) > 0 ? v[graph.operand(node, 0)] : 0;
      double b = graph.arity(node) > 1 ? v[graph.operand(node, 1)] : 0;
      v[node] =
          switch (graph.op(node)) {
            case VARIABLE -> point[graph.variable(node)];
            case AFFINE -> graph.form(node).value(v);
            case PRODUCT -> a * b;
            case QUOTIENT -> a / b;
            case FUNCTION -> graph.function(node).value(a);
            case POWER -> Math.pow(a, graph.exponent(node));
            case CURVE -> graph.curve(node).value(a);
            case MAX -> Math.max(a, b);
            case SELECT -> a > 0.5 ? b : v[graph.operand(node, 2)];
            case MAPPING -> throw new IllegalArgumentException();
          };
    }
    return v;
  }

  public static boolean isFeasible(Problem problem, double[] values, double tolerance) {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    for (Constraint row : problem.constraints()) {
      double value = row.form().value(values);
      if (row.guard().value(values) > 0.5
          && (value < row.lower() - tolerance || value > row.upper() + tolerance)) {
        return false;
      }
    }
    return true;
  }
}
