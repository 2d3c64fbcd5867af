package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.graph.Mapping;
import java.util.Arrays;

/** result = one output of a mapping, by the planes that the mapping's own relaxation proves. */
final class MappingTerm implements Term {
  private final int result;
  private final Mapping mapping;
  private final int output;
  private final int[] inputs;
  private final MappingRelaxation relaxation;
  private final int sides;

  /**
   * A term for one step.
   *
   * @param sides +1 if only a result too low can mislead, -1 if only one too high, 0 if either
   */
  MappingTerm(
      int result,
      Mapping mapping,
      int output,
      int[] inputs,
      MappingRelaxation relaxation,
      int sides) {
    this.result = result;
    this.mapping = mapping;
    this.output = output;
    this.inputs = inputs;
    this.relaxation = relaxation;
    this.sides = sides;
  }

  @Override
  public void outline(Box box, Cuts cuts) {
    double[] centre = Arrays.stream(inputs).mapToDouble(x -> box.get(x).middle()).toArray();
    for (int sign = -1; sign <= 1; sign += 2) {
      if (sides != -sign) {
        offer(sign, box, centre, cuts);
      }
    }
  }

  @Override
  public void separate(Box box, double[] point, Cuts cuts) {
    double[] at = at(box, point);
    double error = mapping.values(at)[output] - point[result];
    int sign = error > 0 ? 1 : -1;
    if (Math.abs(error) > tolerance(box, cuts) && sides != -sign) {
      offer(sign, box, at, cuts);
    }
  }

  private double tolerance(Box box, Cuts cuts) {
    return cuts.negligible() * (Double.isFinite(box.width(result)) ? box.width(result) : 1);
  }

  private void offer(int sign, Box box, double[] at, Cuts cuts) {
    Plane plane = relaxation.below(sign, lower(box), upper(box), at, tolerance(box, cuts));
    if (plane != null) {
      for (int i = 0; i < inputs.length; i++) {
        cuts.plus(-plane.slopes()[i], inputs[i]);
      }
      cuts.plus(sign, result).atLeast(plane.constant(), this);
    }
  }

  @Override
  public void blame(Box box, double[] point, Blame blame) {
    double[] at = at(box, point);
    double truth = mapping.values(at)[output];
    int sign = truth > point[result] ? 1 : -1;
    double cost = blame.cost(result, point[result], truth);
    if (cost == 0 || sides == -sign) {
      return;
    }
    double[] shares = relaxation.blame(sign, lower(box), upper(box), at);
    double total = Arrays.stream(shares).sum();
    if (total > 0 && Double.isFinite(total)) {
      for (int i = 0; i < inputs.length; i++) {
        blame.charge(inputs[i], cost * shares[i] / total);
      }
    } else {
      blame.share(cost, inputs);
    }
  }

  private double[] at(Box box, double[] point) {
    return Arrays.stream(inputs).mapToDouble(x -> box.get(x).clamp(point[x])).toArray();
  }

  private double[] lower(Box box) {
    return Arrays.stream(inputs).mapToDouble(box::lower).toArray();
  }

  private double[] upper(Box box) {
    return Arrays.stream(inputs).mapToDouble(box::upper).toArray();
  }

  @Override
  public boolean defines(int node) {
    return node == result;
  }

  @Override
  public int[] arguments() {
    return inputs.clone();
  }

  @Override
  public boolean isCheap() {
    return false;
  }
}
