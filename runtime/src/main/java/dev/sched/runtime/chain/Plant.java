package dev.sched.runtime.chain;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Constraint;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.lattice.Axis;
import dev.sched.runtime.lattice.NoChain;
import dev.sched.runtime.lattice.Surface;
import dev.sched.runtime.lattice.Surfaces;
import dev.sched.runtime.lattice.Table;
import dev.sched.runtime.memory.Memory;
import dev.sched.runtime.memory.WienerCosts;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A problem that suits the decomposition, in the forms that its parts need. All forms have the same
 * variables and the same constraints.
 *
 * @param sites those of the problem without the costs that the memory stands for
 * @param inputs for each stage of the memory, its inputs over the sites' nodes
 */
record Plant(Problem original, Sites sites, @Nullable Memory memory, List<List<Affine>> inputs) {
  private static final int LEAST_STEPS = 4;

  /** Null if the problem does not suit. */
  static @Nullable Plant of(Problem problem, double gap, Control control) {
    for (Variable variable : problem.variables()) {
      if (variable.isWhole()) {
        return null;
      }
    }
    for (Constraint constraint : problem.constraints()) {
      if (constraint.isGuarded()) {
        return null;
      }
    }
    Plant plant;
    try {
      plant = new Plant(problem, new Sites(problem, List.of()), null, List.of());
    } catch (NoChain tiedAcrossSteps) {
      plant = withMemory(problem, gap, control);
    }
    return plant != null && plant.sites.steps() >= LEAST_STEPS ? plant : null;
  }

  /** The problem for local searches. */
  Problem smooth() {
    return memory == null ? original : memory.condensed();
  }

  private static @Nullable Plant withMemory(Problem problem, double gap, Control control) {
    WienerCosts costs = WienerCosts.of(problem);
    if (costs == null) {
      return null;
    }
    try {
      Sites sites = new Sites(costs.rest, costs.inputs);
      Memory memory = new Memory(costs, inputRanges(sites, costs.inputs, control), gap);
      return Double.isFinite(memory.error())
          ? new Plant(problem, sites, memory, costs.inputs)
          : null;
    } catch (NoChain unsuited) {
      return null;
    }
  }

  /** The inputs' ranges over the whole lattice, which all their sites must share. */
  private static List<Interval[]> inputRanges(
      Sites sites, List<List<Affine>> inputs, Control control) {
    int first = sites.ofInputs(inputs.get(0));
    Axis[] axes = axes(sites, sites.members.get(first));
    Surfaces surfaces = new Surfaces(sites.problem.graph());
    Map<Surface, Interval> known = new HashMap<>();
    List<Interval[]> ranges = new ArrayList<>();
    for (List<Affine> forms : inputs) {
      int site = sites.ofInputs(forms);
      if (!sites.origins(site).equals(sites.origins(first))) {
        throw new NoChain("the dynamics are driven by other decisions at other steps");
      }
      Interval[] own = new Interval[forms.size()];
      for (int input = 0; input < own.length; input++) {
        Surface surface = surfaces.of(forms.get(input), sites.members.get(site));
        if (!known.containsKey(surface)) {
          known.put(
              surface,
              new Interval(
                  new Table(surface, 1, axes, 1e-3, control).least(),
                  -new Table(surface, -1, axes, 1e-3, control).least()));
        }
        own[input] = known.get(surface);
      }
      ranges.add(own);
    }
    return ranges;
  }

  /** Axes that hold the bounds of these variables at every step. */
  private static Axis[] axes(Sites sites, int[] nodes) {
    Axis[] axes = new Axis[nodes.length];
    for (int axis = 0; axis < axes.length; axis++) {
      int origin = sites.variable(nodes[axis]).origin();
      double lower = Double.POSITIVE_INFINITY;
      double upper = Double.NEGATIVE_INFINITY;
      for (Variable variable : sites.problem.variables()) {
        lower = variable.origin() == origin ? Math.min(lower, variable.lower()) : lower;
        upper = variable.origin() == origin ? Math.max(upper, variable.upper()) : upper;
      }
      if (!(upper - lower < 1e15 && lower <= upper)) {
        throw new NoChain("a variable that drives the dynamics has no bounds, or crossed ones");
      }
      axes[axis] =
          new Axis(lower, upper, Axis.period(upper - lower, 0, 0, Mesh.INTERVALS[axes.length]));
    }
    return axes;
  }
}
