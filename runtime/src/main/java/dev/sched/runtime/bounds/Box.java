package dev.sched.runtime.bounds;

import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Problem;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Rounding;
import java.util.Arrays;

/** A lower and an upper bound for every node of a graph. */
public final class Box {
  private final double[] lower;
  private final double[] upper;

  private Box(double[] lower, double[] upper) {
    this.lower = lower;
    this.upper = upper;
  }

  /** The variables' declared bounds, and none on any other node. */
  public static Box declared(Problem problem) {
    Box box = new Box(new double[problem.graph().size()], new double[problem.graph().size()]);
    Arrays.fill(box.lower, Double.NEGATIVE_INFINITY);
    Arrays.fill(box.upper, Double.POSITIVE_INFINITY);
    for (Variable variable : problem.variables()) {
      box.set(variable.node(), variable.lower(), variable.upper());
    }
    return box;
  }

  public int size() {
    return lower.length;
  }

  public double lower(int node) {
    return lower[node];
  }

  public double upper(int node) {
    return upper[node];
  }

  public double width(int node) {
    return upper[node] - lower[node];
  }

  public Interval get(int node) {
    return new Interval(lower[node], upper[node]);
  }

  public void set(int node, double least, double most) {
    lower[node] = least;
    upper[node] = most;
  }

  public Box copy() {
    return new Box(lower.clone(), upper.clone());
  }

  /** Encloses the form's values. */
  public Interval range(Affine form) {
    double least = form.constant();
    double most = least;
    for (int term = 0; term < form.size(); term++) {
      double weight = form.coefficient(term);
      int node = form.node(term);
      least =
          Rounding.addDown(least, Rounding.timesDown(weight, (weight > 0 ? lower : upper)[node]));
      most = Rounding.addUp(most, Rounding.timesUp(weight, (weight > 0 ? upper : lower)[node]));
    }
    return new Interval(least, most);
  }
}
