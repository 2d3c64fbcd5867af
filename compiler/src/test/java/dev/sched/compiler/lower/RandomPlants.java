package dev.sched.compiler.lower;

import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.check.Checked;
import dev.sched.compiler.check.Checker;
import dev.sched.compiler.check.Overrides;
import dev.sched.compiler.check.SourceLoader;
import dev.sched.compiler.model.ModelException;
import dev.sched.grammar.Source;
import java.util.Random;

/** Random models that mix every grid, block and operator of the language. */
public final class RandomPlants {
  private static final String PLANT =
      """
      time 2 days from 2026-03-28T01:00 in "Europe/Berlin" step 1 h
      series s = repeat [1, -2, 0.5, 3, 0]
      series daily every 1 day = [2, -1]
      param k = 1.5
      var x in [-1, 2]
      var y in [0.5, 2] every 5 h initial 1
      var z in [-1, 1] once
      binary b every 3 h initial 1
      modes m { %s; mode idle, warm, run { } }
      fn curve = piecewise [(-1, 1), (0, 0), (1.5, 2)]
      storage tank { level in [-900, 900]; initial 1; inflow x / 1 h efficiency 0.9
        outflow y / 1 h; loss 5 %% per 2 h }
      hw fast { input y; hammerstein square; wiener square
        discrete 20 min { A = [[0.5, 0.1], [0, 0.3]]; B = [1, 0.5]; C = [0.2, 0.1]; D = 0.3 } }
      hw slow every 2 h { input x; delay 50 min
        continuous per 30 min { A = [[-1, 2], [-2, -1]]; B = [1, 0]; C = [1, 1]; D = 0.5 } }
      fsr lag { input y; response [0.2, 0.7, 1.1]; initial 1 }
      ann net { input x, z; layer tanh { weights = [[1, 2], [-1, 0.5]]; bias = [0, 1] }
        layer linear { weights = [[1, -1]]; bias = [0.5] } }
      fn square(u) = u^2
      let risky = sqrt(x)
      require when %s: %s <= 4
      require each 1 day: mean(%s) <= 5
      minimize goal = mean(%s) + %s(%s)
      """;

  private final Random random;

  public RandomPlants(long seed) {
    random = new Random(seed);
  }

  public static Instance instance(String text) {
    Checked checked =
        Checker.check(new Source("test.sched", null, text), Overrides.NONE, SourceLoader.FILES);
    if (checked.model() == null) {
      throw new ModelException(checked.diagnostics());
    }
    return new Binder().bind(checked.model());
  }

  public String text() {
    return PLANT.formatted(
        pick("cyclic", "initial warm", "initial run for 2 h"),
        condition(1),
        expression(2),
        expression(2),
        expression(3),
        pick("sum", "max", "min", "first", "last", "mean"),
        "x + " + expression(2));
  }

  private String expression(int depth) {
    if (depth == 0) {
      return pick(
          "x", "y", "z", "s", "k", "daily", "tank", "fast", "slow", "lag", "net", "hour / 9");
    }
    String a = expression(depth - 1);
    String b = expression(random.nextInt(depth));
    return "("
        + pick(
            a + " + " + b,
            a + " - " + b,
            a + " * " + b,
            a + " / (1 + (" + b + ")^2)",
            pick("abs", "relu", "tanh", "sin", "cos", "sigmoid") + "(" + a + ")",
            pick("min", "max") + "(" + a + ", " + b + ")",
            "prev(" + a + " + y)",
            "1 h * rate(" + a + " + y)",
            "y^tanh(" + a + ")",
            "if " + condition(1) + " then " + a + " else " + b,
            "if "
                + condition(1)
                + " then "
                + pick("risky", "log(s)", "curve(x)", "1 / s")
                + " else 1",
            "match m { idle: " + a + ", warm: " + pick("k", "risky") + ", else: " + b + " }")
        + ")";
  }

  private String condition(int depth) {
    if (depth == 0 || random.nextBoolean()) {
      return pick("b", "prev(b)", "(m is run)", "(m enters warm)", "(s > 0)", "(hour == 3)");
    }
    return pick("(not %s)", "(%s and %s)", "(%s or %s)").formatted(condition(0), condition(0));
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
