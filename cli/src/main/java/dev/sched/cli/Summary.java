package dev.sched.cli;

import dev.sched.api.solve.Solution;
import dev.sched.api.text.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A solution in a few lines. */
final class Summary {
  private Summary() {}

  static List<String> of(Solution solution) {
    String unit = solution.goal().unit().text();
    List<String> lines = new ArrayList<>(List.of("status: " + status(solution)));
    if (solution.plan() != null) {
      lines.add(solution.goal().name() + ": " + Wording.quantity(solution.objective(), unit));
    }
    if (Double.isFinite(solution.bound())) {
      String gap =
          Double.isFinite(solution.gap()) ? " (gap " + Wording.percent(solution.gap()) + ")" : "";
      lines.add("bound: " + Wording.quantity(solution.bound(), unit) + gap);
    }
    solution.details().forEach(detail -> lines.addAll(detail.summary()));
    Solution.Effort effort = solution.effort();
    if (!effort.method().equals(Solution.Effort.NONE.method())) {
      lines.add(
          String.format(
              Locale.ROOT,
              "method: %s with %s, %.2f s",
              effort.method(),
              effort.solver(),
              effort.seconds()));
    }
    if (solution.plan() != null) {
      lines.addAll(Sparklines.of(solution.plan().replay().values()));
    }
    return lines;
  }

  private static String status(Solution solution) {
    return switch (solution.status()) {
      case OPTIMAL -> "optimal";
      case FEASIBLE -> "feasible, not proven optimal";
      case INFEASIBLE -> "infeasible";
      case UNBOUNDED -> "unbounded";
      case UNKNOWN -> "unknown: no schedule was found, and none is ruled out";
    };
  }
}
