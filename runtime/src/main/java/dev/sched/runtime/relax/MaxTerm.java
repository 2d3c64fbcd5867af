package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.interval.Interval;
import java.util.Arrays;

/** result <= the largest operand. That it is at least each of them is linear, and no term. */
final class MaxTerm implements Term {
  private final int result;
  private final int[] operands;

  MaxTerm(int result, int[] operands) {
    this.result = result;
    this.operands = operands;
  }

  @Override
  public void outline(Box box, Cuts cuts) {
    int leader = operands[0];
    for (int operand : operands) {
      leader = box.lower(operand) > box.lower(leader) ? operand : leader;
    }
    overLeader(box, leader, cuts);
    if (operands.length > 2 || box.width(leader) > 0) {
      overFloor(box, box.lower(leader), cuts);
    }
  }

  @Override
  public void separate(Box box, double[] point, Cuts cuts) {
    outline(box, cuts);
    if (operands.length > 2) {
      overLeader(box, largest(point), cuts);
    }
  }

  /** result <= leader + the sum of the secants of max(0, operand - leader). */
  private void overLeader(Box box, int leader, Cuts cuts) {
    double side = 0;
    double leaderWeight = 1;
    for (int operand : operands) {
      if (operand != leader) {
        Interval lead = box.get(operand).minus(box.get(leader));
        double slope = secantSlope(lead);
        side -= secantHeight(lead, slope) + 1e-15 * slope * finite(box.get(leader).magnitude());
        leaderWeight -= slope;
        cuts.plus(slope, operand);
      }
    }
    cuts.plus(leaderWeight, leader).plus(-1, result).atLeast(side, this);
  }

  /** result <= floor + the sum of the secants of max(0, operand - floor). */
  private void overFloor(Box box, double floor, Cuts cuts) {
    double side = -floor;
    for (int operand : operands) {
      Interval lead = box.get(operand).plus(-floor);
      double slope = secantSlope(lead);
      side += slope * floor - secantHeight(lead, slope) - 1e-15 * Math.abs(floor);
      cuts.plus(slope, operand);
    }
    cuts.plus(-1, result).atLeast(side, this);
  }

  private static double secantSlope(Interval x) {
    if (x.upper() <= 0 || x.lower() >= 0 || Double.isInfinite(x.upper())) {
      return x.upper() <= 0 ? 0 : 1;
    }
    return x.upper() / x.width();
  }

  /** The largest value of max(0, x) - slope * x. */
  private static double secantHeight(Interval x, double slope) {
    double left = Interval.of(Math.min(0, x.lower())).times(-slope).upper();
    double right = Interval.of(Math.max(0, x.upper())).times(1 - slope).upper();
    return Double.isInfinite(x.lower()) && slope > 0
        ? Double.POSITIVE_INFINITY
        : Math.max(left, right) * (1 + 1e-14);
  }

  private static double finite(double value) {
    return Double.isFinite(value) ? value : 0;
  }

  private int largest(double[] point) {
    int best = operands[0];
    for (int operand : operands) {
      best = point[operand] > point[best] ? operand : best;
    }
    return best;
  }

  @Override
  public void blame(Box box, double[] point, Blame blame) {
    double cost = blame.cost(result, point[result], point[largest(point)]);
    for (int fixed = 0; fixed < 2 && operands.length == 2; fixed++) {
      if (box.width(operands[fixed]) == 0) {
        blame.charge(operands[1 - fixed], cost, box.lower(operands[fixed]));
        return;
      }
    }
    blame.share(
        cost, Arrays.stream(operands).filter(x -> box.upper(x) > box.lower(result)).toArray());
  }

  @Override
  public boolean defines(int node) {
    return node == result;
  }

  @Override
  public int[] arguments() {
    return operands.clone();
  }
}
