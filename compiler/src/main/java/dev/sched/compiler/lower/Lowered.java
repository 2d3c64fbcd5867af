package dev.sched.compiler.lower;

import dev.sched.compiler.model.Schedule;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.eval.Interpreter;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.signal.Signal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A model as a problem on the factorable graph; a maximisation is negated.
 *
 * @param origins what each origin tag of the problem stands for
 * @param decisions the signals that make up a {@link Schedule}
 * @param modes for each modes block, the binaries of its modes
 */
public record Lowered(
    Problem problem,
    List<Origin> origins,
    Map<String, Signal> decisions,
    Map<String, List<Signal>> modes,
    List<Diagnostic> warnings) {
  public Origin origin(int tag) {
    return origins.get(tag);
  }

  /** The schedule at a point of the problem, with its integers rounded. */
  public Schedule schedule(double[] point) {
    double[] rounded = point.clone();
    for (int index = 0; index < rounded.length; index++) {
      if (problem.variables().get(index).isWhole()) {
        rounded[index] = Math.rint(rounded[index]);
      }
    }
    double[] nodeValues = new double[problem.graph().size()];
    new Interpreter(problem.graph()).forward(rounded, nodeValues);
    Map<String, double[]> values = new LinkedHashMap<>();
    decisions.forEach((name, signal) -> values.put(name, signal.values(nodeValues)));
    return new Schedule(values);
  }

  /** A start for a solver: the schedule's values, and NaN for what it leaves open. */
  public double[] point(Schedule schedule) {
    double[] point = new double[problem.variables().size()];
    Arrays.fill(point, Double.NaN);
    schedule
        .values()
        .forEach(
            (name, values) -> {
              List<Signal> binaries = modes.getOrDefault(name, List.of());
              for (int mode = 0; mode < binaries.size(); mode++) {
                int index = mode;
                double[] active =
                    Arrays.stream(values)
                        .map(x -> Double.isNaN(x) ? x : x == index ? 1 : 0)
                        .toArray();
                place(binaries.get(mode), active, point);
              }
              Signal signal = decisions.get(name);
              if (signal != null && binaries.isEmpty()) {
                place(signal, values, point);
              }
            });
    return point;
  }

  private void place(Signal signal, double[] values, double[] point) {
    Graph graph = problem.graph();
    for (int entry = 0; entry < Math.min(signal.size(), values.length); entry++) {
      Affine form = signal.at(entry);
      if (form.isNode() && graph.op(form.node(0)) == Op.VARIABLE) {
        point[graph.variable(form.node(0))] = values[entry];
      }
    }
  }
}
