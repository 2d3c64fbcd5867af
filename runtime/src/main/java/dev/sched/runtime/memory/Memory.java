package dev.sched.runtime.memory;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.memory.Reduction.Reduced;
import dev.sched.runtime.memory.WienerCosts.Output;
import dev.sched.runtime.structure.Rewriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Wiener costs as a sequence of stages with few states, fit for dynamic programming. While the
 * inputs keep to their ranges, the stages' costs add up to the true ones within a proven error.
 */
public final class Memory {
  /** Covers the round-off of multiplying the dynamics out, as a share of the costs. */
  private static final double ROUNDING = 1e-10;

  public final List<Stage> stages = new ArrayList<>();

  private final WienerCosts costs;
  private final Reduction reduction;
  private final Map<Wiener, Spline> splines = new HashMap<>();

  /**
   * Reduces the dynamics.
   *
   * @param inputRanges those of each step's inputs
   * @param gap the relative error that the solver aims for, of which this takes a small part
   */
  public Memory(WienerCosts costs, List<Interval[]> inputRanges, double gap) {
    this.costs = costs;
    reduction = new Reduction(costs.steps, inputRanges, 1e-8 + 0.02 * Math.min(gap, 0.05));
    fitSplines((int) Math.min(8192, 64 + 16 / Math.sqrt(gap)));
    for (int at = 0; at < costs.steps.size(); at++) {
      stages.add(stage(at));
    }
    boundCurvatures(true);
    boundCurvatures(false);
  }

  /** Not finite where a Wiener function has a kink, or is undefined within an output's range. */
  public double error() {
    double error = 0;
    double slopesSquared = 0;
    for (int at = 0; at < stages.size(); at++) {
      List<Output> outputs = costs.steps.get(at).outputs();
      for (int i = 0; i < outputs.size(); i++) {
        Spline spline = spline(outputs.get(i));
        double weight = Math.abs(outputs.get(i).weight());
        double slope = weight * spline.slope.magnitude();
        error += slope * reduction.steps.get(at).errors()[i] + weight * spline.error;
        slopesSquared += slope * slope;
      }
      error += ROUNDING * stages.get(at).magnitude;
    }
    return error + reduction.faded * Math.sqrt(slopesSquared);
  }

  /** The whole problem with one node for each stage's cost: far smaller, for local searches. */
  public Problem condensed() {
    List<Affine> needed = new ArrayList<>(List.of(costs.rest.objective()));
    costs.inputs.forEach(needed::addAll);
    Rewriter copy = new Rewriter(costs.rest);
    copy.copy(needed);
    Affine.Sum objective = new Affine.Sum().add(copy.translate(costs.rest.objective()));
    List<Affine> arguments = new ArrayList<>();
    for (int at = 0; at < stages.size(); at++) {
      for (Affine input : costs.inputs.get(at)) {
        arguments.add(copy.builder.state(copy.translate(input)));
      }
      objective.add(copy.builder.apply(stages.get(at), 0, arguments));
      List<Affine> states = new ArrayList<>();
      for (double[] row : stages.get(at).next) {
        Affine.Sum state = new Affine.Sum().add(row[arguments.size()]);
        for (int argument = 0; argument < arguments.size(); argument++) {
          state.add(row[argument], arguments.get(argument));
        }
        states.add(copy.builder.state(state.build()));
      }
      arguments = states;
    }
    return copy.builder.minimize(objective.build());
  }

  private void fitSplines(int pieces) {
    Map<Wiener, Interval> ranges = new HashMap<>();
    for (int at = 0; at < costs.steps.size(); at++) {
      Reduced step = reduction.steps.get(at);
      for (int i = 0; i < step.outputs().length; i++) {
        double middle = Reduction.middle(step.outputs()[i], step.ranges());
        double reach =
            Reduction.reach(step.outputs()[i], step.ranges()) + step.errors()[i] + reduction.faded;
        Wiener function = costs.steps.get(at).outputs().get(i).function();
        Interval range = new Interval(middle - reach, middle + reach);
        ranges.put(function, range.hull(ranges.getOrDefault(function, range)));
      }
    }
    for (Map.Entry<Wiener, Interval> range : ranges.entrySet()) {
      splines.put(range.getKey(), new Spline(range.getKey(), range.getValue(), pieces));
    }
  }

  private Spline spline(Output output) {
    return Objects.requireNonNull(splines.get(output.function()));
  }

  private Stage stage(int at) {
    List<Output> outputs = costs.steps.get(at).outputs();
    double[] weights = new double[outputs.size()];
    Spline[] own = new Spline[weights.length];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = outputs.get(i).weight();
      own[i] = spline(outputs.get(i));
    }
    Reduced step = reduction.steps.get(at);
    return new Stage(
        step.next(), step.outputs(), weights, own, costs.steps.get(at).inputCosts(), step.ranges());
  }

  /**
   * Bounds the Hessian in the states by that of the costs at their most convex. For the inputs'
   * noise e, with responses h and half-widths r, Cauchy and Schwarz give for each output
   *
   * <pre>(sum h e)^2 <= (sum |h| r) (sum |h| e^2 / r),</pre>
   *
   * of which the first factor is at most the output's reach.
   */
  private void boundCurvatures(boolean signed) {
    double[][] hessian = {};
    double[] later = {};
    for (int at = stages.size() - 1; at >= 0; at--) {
      Stage stage = stages.get(at);
      Reduced step = reduction.steps.get(at);
      hessian = Matrices.pullBack(hessian, stage.next, stage.states);
      double[] sums = new double[stage.inputs()];
      for (int state = 0; state < stage.next.length; state++) {
        addMagnitudes(sums, later[state], stage.next[state]);
      }
      for (int i = 0; i < step.outputs().length; i++) {
        Output output = costs.steps.get(at).outputs().get(i);
        Interval bend = spline(output).curvature;
        double weight = output.weight();
        double most =
            signed
                ? Math.max(0, weight * (weight > 0 ? bend.upper() : bend.lower()))
                : Math.abs(weight) * bend.magnitude();
        double[] row = step.outputs()[i];
        Matrices.addOuter(hessian, most, row, row);
        addMagnitudes(sums, most * Reduction.reach(row, step.ranges()), row);
      }
      for (int argument = 0; argument < sums.length; argument++) {
        double radius = step.ranges()[argument].width() / 2;
        (signed ? stage.curvatures : stage.bends)[argument] =
            argument < stage.states
                ? Math.max(0, hessian[argument][argument])
                : radius > 0 ? sums[argument] / radius : 0;
      }
      later = sums;
    }
  }

  private static void addMagnitudes(double[] sums, double weight, double[] row) {
    for (int at = 0; at < sums.length; at++) {
      sums[at] += weight * Math.abs(row[at]);
    }
  }
}
