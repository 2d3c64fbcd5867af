package dev.sched.runtime.solve;

import dev.sched.runtime.graph.Problem;
import org.jspecify.annotations.Nullable;

/** Minimises a problem. A start is a hint: it may be infeasible, and NaN where nothing is known. */
@FunctionalInterface
public interface Solver {
  Outcome solve(Problem problem, double @Nullable [] start, Settings settings, Control control);
}
