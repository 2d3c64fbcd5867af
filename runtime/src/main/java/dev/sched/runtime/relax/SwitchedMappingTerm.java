package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.structure.Pressure;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Perspective cuts for a result that is a scaled mapping while a condition has one value, as the
 * power of a plant that may be off. A plane under the mapping on the inputs' running range holds in
 * that case, and a multiple of the condition makes it tight in the other.
 */
final class SwitchedMappingTerm implements ImpliedTerm {
  private final Use use;
  private final Pressure pressure;
  private final int[] inputs;
  private final MappingRelaxation relaxation;
  private final Interval[] running;
  private final Interval[] idle;
  private final Interval idleResult;

  /** result = branch, a form in one MAPPING node, where the condition has this value. */
  record Use(int result, int condition, int value, Affine branch) {
    int mapped() {
      return branch.node(0);
    }
  }

  /** Takes the bounds that hold while the mapping is in use, and while it is not. */
  SwitchedMappingTerm(
      Graph graph,
      Use use,
      MappingRelaxation relaxation,
      Pressure pressure,
      Box inUse,
      Box notInUse) {
    this.pressure = pressure;
    this.use = use;
    this.relaxation = relaxation;
    inputs =
        IntStream.range(0, graph.arity(use.mapped()))
            .map(at -> graph.operand(use.mapped(), at))
            .toArray();
    running = Arrays.stream(inputs).mapToObj(inUse::get).toArray(Interval[]::new);
    idle = Arrays.stream(inputs).mapToObj(notInUse::get).toArray(Interval[]::new);
    idleResult = notInUse.get(use.result);
  }

  @Override
  public void outline(Box box, Cuts cuts) {
    offer(box, Arrays.stream(running).mapToDouble(Interval::middle).toArray(), cuts);
  }

  @Override
  public void separate(Box box, double[] point, Cuts cuts) {
    double share = use.value == 1 ? point[use.condition] : 1 - point[use.condition];
    if (share > 1e-6) {
      double[] at = new double[inputs.length];
      for (int input = 0; input < at.length; input++) {
        double x = point[inputs[input]];
        at[input] = (x - (1 - share) * idle[input].clamp(x)) / share;
      }
      offer(box, at, cuts);
    }
  }

  @Override
  public boolean defines(int node) {
    return node == use.result;
  }

  @Override
  public boolean isCheap() {
    return false;
  }

  private void offer(Box box, double[] at, Cuts cuts) {
    double[] lower = new double[inputs.length];
    double[] upper = new double[inputs.length];
    for (int input = 0; input < inputs.length; input++) {
      Interval range = running[input].intersect(box.get(inputs[input]));
      if (range.isEmpty() || !range.isBounded() || box.width(use.condition) == 0) {
        return;
      }
      lower[input] = range.lower();
      upper[input] = range.upper();
      at[input] = range.clamp(at[input]);
    }
    double tolerance = cuts.negligible() * Math.min(1e6, box.width(use.mapped()));
    for (int sign = -1; sign <= 1; sign += 2) {
      int inner = use.branch.coefficient(0) > 0 ? sign : -sign;
      Plane plane =
          pressure.needsBound(use.result, sign)
              ? relaxation.below(inner, lower, upper, at, tolerance)
              : null;
      if (plane != null) {
        offer(sign, plane, box, cuts);
      }
    }
  }

  /** sign * result - slopes . inputs is at least one number while in use, and another while not. */
  private void offer(int sign, Plane plane, Box box, Cuts cuts) {
    double scale = Math.abs(use.branch.coefficient(0));
    Interval inUse = Interval.of(plane.constant()).times(scale).plus(sign * use.branch.constant());
    Interval notInUse = idleResult.times(sign);
    for (int input = 0; input < inputs.length; input++) {
      double slope = scale * plane.slopes()[input];
      Interval rounding = Interval.of(plane.slopes()[input]).times(scale).plus(-slope);
      inUse = inUse.plus(rounding.times(running[input].intersect(box.get(inputs[input]))));
      notInUse = notInUse.minus(idle[input].times(slope));
      cuts.plus(-slope, inputs[input]);
    }
    double atOne = (use.value == 1 ? inUse : notInUse).lower();
    double atZero = (use.value == 1 ? notInUse : inUse).lower();
    cuts.plus(sign, use.result)
        .plus(atZero - atOne, use.condition)
        .atLeast(atZero - 1e-15 * Math.abs(atZero - atOne), this);
  }
}
