package dev.sched.runtime.memory;

import dev.sched.runtime.graph.Mapping;
import dev.sched.runtime.interval.Interval;
import java.util.Arrays;

/**
 * One step of reduced dynamics, and its cost. Its arguments are a few states, each in [-1, 1], and
 * then the step's inputs. With those in their ranges, the next step's states are in theirs.
 */
public final class Stage implements Mapping, Mapping.Kernel {
  public final int states;

  /** The next step's states: each row holds a weight for each argument, and a constant. */
  public final double[][] next;

  /** For each argument, the range of the slope of this step's own cost. */
  public final Interval[] slopes;

  /**
   * For each argument: noise of mean zero in it raises the mean cost of this step and all later
   * ones by at most half of this times its variance. The noise of a state must be independent of
   * all else; that of the inputs may be correlated in any way.
   */
  public final double[] curvatures;

  /** The same with the size of every curvature, whatever its sign. */
  public final double[] bends;

  /** No cost is larger. */
  public final double magnitude;

  private final double[][] rows;
  private final double[] weights;
  private final Spline[] splines;
  private final double[] inputCosts;
  private final Interval[] ranges;

  /** Costs the sum of weight * spline(row), and the inputs at their costs. */
  Stage(
      double[][] next,
      double[][] rows,
      double[] weights,
      Spline[] splines,
      double[] inputCosts,
      Interval[] ranges) {
    this.next = next;
    this.rows = rows;
    this.ranges = ranges;
    this.weights = weights;
    this.splines = splines;
    this.inputCosts = inputCosts;
    states = ranges.length - inputCosts.length;
    curvatures = new double[ranges.length];
    bends = new double[ranges.length];
    slopes = new Interval[ranges.length];
    double size = 0;
    for (int argument = 0; argument < ranges.length; argument++) {
      double least = argument < states ? 0 : inputCosts[argument - states];
      double most = least;
      size += Math.abs(least) * ranges[argument].magnitude();
      for (int output = 0; output < rows.length; output++) {
        double factor = weights[output] * rows[output][argument];
        Interval slope = splines[output].slope;
        least += factor * (factor > 0 ? slope.lower() : slope.upper());
        most += factor * (factor > 0 ? slope.upper() : slope.lower());
      }
      slopes[argument] = new Interval(least, most);
    }
    for (int output = 0; output < rows.length; output++) {
      size += Math.abs(weights[output]) * splines[output].magnitude;
    }
    magnitude = size;
  }

  /** The number of arguments, the states among them. */
  @Override
  public int inputs() {
    return slopes.length;
  }

  @Override
  public int outputs() {
    return 1;
  }

  @Override
  public Kernel kernel() {
    return this;
  }

  @Override
  public double value(int only, double[] arguments) {
    double cost = 0;
    for (int input = 0; input < inputCosts.length; input++) {
      cost += inputCosts[input] * arguments[states + input];
    }
    for (int output = 0; output < rows.length; output++) {
      cost += weights[output] * splines[output].value(apply(rows[output], arguments));
    }
    return cost;
  }

  @Override
  public double gradient(int only, double[] arguments, double[] gradient) {
    Arrays.fill(gradient, 0, states, 0);
    System.arraycopy(inputCosts, 0, gradient, states, inputCosts.length);
    for (int output = 0; output < rows.length; output++) {
      double slope = weights[output] * splines[output].slope(apply(rows[output], arguments));
      for (int argument = 0; argument < slopes.length; argument++) {
        gradient[argument] += slope * rows[output][argument];
      }
    }
    return value(only, arguments);
  }

  /**
   * The cost at every pair of a state and a choice of the inputs, with the choice running fastest.
   *
   * @param inputs for each input, its value in each choice
   */
  public double[] costs(double[][] statePoints, double[][] inputs) {
    int choices = inputs[0].length;
    double[] costs = new double[statePoints.length * choices];
    double[] driven = new double[choices];
    combine(inputCosts, 0, inputs, driven);
    for (int point = 0; point < statePoints.length; point++) {
      System.arraycopy(driven, 0, costs, point * choices, choices);
    }
    for (int output = 0; output < rows.length; output++) {
      combine(rows[output], states, inputs, driven);
      for (int point = 0; point < statePoints.length; point++) {
        add(output, atRest(rows[output], statePoints[point]), driven, costs, point * choices);
      }
    }
    return costs;
  }

  /** The sum over the inputs of their bend times the square of half their range. */
  public double inputBend() {
    double sum = 0;
    for (int input = states; input < ranges.length; input++) {
      sum += bends[input] * ranges[input].width() * ranges[input].width() / 4;
    }
    return sum;
  }

  /** The next step's states. */
  public double[] advance(double[] arguments) {
    double[] after = new double[next.length];
    for (int state = 0; state < after.length; state++) {
      after[state] = apply(next[state], arguments);
    }
    return after;
  }

  private static double apply(double[] row, double[] arguments) {
    double sum = row[row.length - 1];
    for (int at = 0; at < row.length - 1; at++) {
      sum += row[at] * arguments[at];
    }
    return sum;
  }

  /** A row's range on those of its arguments. */
  public static Interval range(double[] row, Interval[] arguments) {
    double middle = Reduction.middle(row, arguments);
    double reach = Reduction.reach(row, arguments);
    return new Interval(middle - reach, middle + reach);
  }

  /** A row's value at these states, with all inputs zero. */
  public static double atRest(double[] row, double[] states) {
    double sum = row[row.length - 1];
    for (int at = 0; at < states.length; at++) {
      sum += row[at] * states[at];
    }
    return sum;
  }

  /** Writes what the inputs add to a row in each choice; their weights start at the offset. */
  public static void combine(double[] row, int offset, double[][] inputs, double[] sums) {
    Arrays.fill(sums, 0);
    for (int input = 0; input < inputs.length; input++) {
      for (int choice = 0; choice < sums.length; choice++) {
        sums[choice] += row[offset + input] * inputs[input][choice];
      }
    }
  }

  private void add(int output, double base, double[] driven, double[] costs, int at) {
    Spline spline = splines[output];
    double weight = weights[output];
    for (int choice = 0; choice < driven.length; choice++) {
      costs[at + choice] += weight * spline.value(base + driven[choice]);
    }
  }
}
