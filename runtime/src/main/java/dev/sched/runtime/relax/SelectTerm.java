package dev.sched.runtime.relax;

import dev.sched.runtime.bounds.Box;
import dev.sched.runtime.bounds.Operations;
import dev.sched.runtime.interval.Interval;

/** result = then where the condition is 1, and otherwise where it is 0. */
final class SelectTerm implements Term {
  private final int result;
  private final int condition;
  private final int then;
  private final int otherwise;
  private final Branches ifOn;
  private final Branches ifOff;

  /** The ranges of both branches, given one value of the condition. */
  record Branches(Interval then, Interval otherwise) {}

  SelectTerm(int result, int[] operands, Branches ifOn, Branches ifOff) {
    this.result = result;
    this.condition = operands[0];
    this.then = operands[1];
    this.otherwise = operands[2];
    this.ifOn = ifOn;
    this.ifOff = ifOff;
  }

  @Override
  public void outline(Box box, Cuts cuts) {
    Interval taken = box.get(then).intersect(ifOn.then).intersect(box.get(result));
    Interval left = box.get(otherwise).intersect(ifOff.otherwise).intersect(box.get(result));
    Interval gain = taken.minus(box.get(otherwise).intersect(ifOn.otherwise));
    Interval loss = left.minus(box.get(then).intersect(ifOff.then));
    boolean on = Operations.mayHold(box.get(condition)) && !gain.isEmpty();
    boolean off = Operations.mayFail(box.get(condition)) && !loss.isEmpty();
    for (int sign = -1; sign <= 1; sign += 2) {
      if (on) {
        offer(sign, then, off ? loss.times(sign).lower() : 0, 0, cuts);
      }
      if (off) {
        offer(sign, otherwise, 0, on ? gain.times(sign).lower() : 0, cuts);
      }
      if (on && off) {
        offer(sign, -1, left.times(sign).lower(), taken.times(sign).lower(), cuts);
      } else if (on || off) {
        cuts.plus(on ? 1 : -1, condition).atLeast(on ? 1 : 0, this);
      }
    }
  }

  /** sign * (result - branch) is at least one number where the condition is 0, another where 1. */
  private void offer(int sign, int branch, double whenOff, double whenOn, Cuts cuts) {
    if (branch >= 0) {
      cuts.plus(-sign, branch);
    }
    double rounding = whenOff == 0 || whenOn == 0 ? 0 : 1e-15 * Math.abs(whenOff - whenOn);
    cuts.plus(sign, result).plus(whenOff - whenOn, condition).atLeast(whenOff - rounding, this);
  }

  @Override
  public void separate(Box box, double[] point, Cuts cuts) {
    outline(box, cuts);
  }

  @Override
  public void blame(Box box, double[] point, Blame blame) {
    double truth = point[point[condition] > 0.5 ? then : otherwise];
    blame.charge(condition, blame.cost(result, point[result], truth));
  }

  @Override
  public boolean defines(int node) {
    return node == result;
  }

  @Override
  public int[] arguments() {
    return new int[] {then, otherwise};
  }
}
