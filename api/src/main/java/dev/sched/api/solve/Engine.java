package dev.sched.api.solve;

import dev.sched.api.load.RequestException;
import dev.sched.api.text.Wording;
import dev.sched.compiler.lower.Lowered;
import dev.sched.grammar.Span;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.milp.Linearity;
import dev.sched.runtime.route.Solvers;
import dev.sched.runtime.solve.Settings;
import dev.sched.runtime.solve.Solver;
import java.util.Locale;
import java.util.Optional;

/** The two compile paths. */
public enum Engine {
  MILP,
  GLOBAL;

  /** The path for a model: the MILP one wherever it is exact, unless the method says otherwise. */
  public static Engine choose(Lowered lowered, Settings.Method method) {
    Optional<Span> nonlinear = nonlinearExpression(lowered);
    if (nonlinear.isEmpty()) {
      return method == Settings.Method.GLOBAL ? GLOBAL : MILP;
    }
    if (method == Settings.Method.MILP || method == Settings.Method.LAGRANGIAN) {
      throw new RequestException(
          "the method `"
              + method.name().toLowerCase(Locale.ROOT)
              + "` needs a linear model, but `"
              + Wording.excerpt(nonlinear.get().text())
              + "` at "
              + nonlinear.get().place()
              + " is not");
    }
    return GLOBAL;
  }

  /** The first expression that has no exact MILP form. */
  public static Optional<Span> nonlinearExpression(Lowered lowered) {
    Problem problem = lowered.problem();
    int node = Linearity.firstNonlinearNode(problem);
    return node < 0
        ? Optional.empty()
        : Optional.of(lowered.origin(problem.graph().origin(node)).span());
  }

  public Solver solver() {
    return this == GLOBAL ? Solvers.global() : Solvers.milp();
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
