package dev.sched.runtime.lagrange;

import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.interval.Rounding;
import dev.sched.runtime.lagrange.Forest.Link;
import java.util.Arrays;

/**
 * Minimises linear costs, the squares and the forest's links over all curves, by dynamic
 * programming on their samples.
 *
 * <p>The sum is linear in each curve's coordinates and their squares, so on a chord it is least at
 * a sample. Each sample is charged the most that the curve can gain by straying from the chords
 * beside it, which makes the result a bound for the curves themselves.
 */
final class TreeProgram {
  private final CoupledCurves curves;
  private final double[][] totals;
  private final int[][] choices;
  private int[] lines = new int[0];

  /** The coordinates at the best samples, and a bound on the sum at any point. */
  @SuppressWarnings("ArrayRecordComponent")
  record Least(double bound, double[] coordinates) {}

  TreeProgram(CoupledCurves curves) {
    this.curves = curves;
    totals = new double[curves.variables()][0];
    choices = new int[curves.variables()][0];
  }

  Least minimize(Samples[] samples, double[] costs) {
    double[] leastSlope = costs.clone();
    double[] mostSlope = costs.clone();
    for (Link link : curves.links) {
      pull(
          link.leaf(),
          range(samples, link.parentLeaf()).times(2 * link.entry()),
          leastSlope,
          mostSlope);
      pull(
          link.parentLeaf(),
          range(samples, link.leaf()).times(2 * link.entry()),
          leastSlope,
          mostSlope);
    }
    double size = 0;
    for (int i = 0; i < samples.length; i++) {
      size += price(i, samples[i], costs, leastSlope, mostSlope);
    }
    int[] chosen = new int[samples.length];
    double bound = 0;
    for (Link link : curves.links) {
      bound += pass(link, samples);
      chosen[curves.owners[link.leaf()]] = -1;
    }
    for (int i = 0; i < samples.length; i++) {
      if (chosen[i] == 0) {
        chosen[i] = lowest(totals[i], samples[i].size());
        bound += totals[i][chosen[i]];
      }
    }
    for (int at = curves.links.size() - 1; at >= 0; at--) {
      Link link = curves.links.get(at);
      int child = curves.owners[link.leaf()];
      chosen[child] = choices[child][chosen[curves.owners[link.parentLeaf()]]];
    }
    double[] coordinates = new double[costs.length];
    for (int i = 0; i < samples.length; i++) {
      for (int k = 0; k < samples[i].values.length; k++) {
        coordinates[curves.starts[i] + k] = samples[i].values[k][chosen[i]];
      }
    }
    return new Least(bound - (samples.length + 1000) * Rounding.EPSILON * size, coordinates);
  }

  private void pull(int leaf, Interval force, double[] leastSlope, double[] mostSlope) {
    leastSlope[curves.leaves[leaf]] += force.lower();
    mostSlope[curves.leaves[leaf]] += force.upper();
  }

  private Interval range(Samples[] samples, int leaf) {
    return samples[curves.owners[leaf]].ranges[local(leaf)];
  }

  /** The leaf's place among the coordinates of its own curve. */
  private int local(int leaf) {
    return curves.leaves[leaf] - curves.starts[curves.owners[leaf]];
  }

  /** Sets a variable's own cost at each sample, and returns the size of its terms. */
  private double price(
      int i, Samples own, double[] costs, double[] leastSlope, double[] mostSlope) {
    int count = own.size();
    if (totals[i].length < count) {
      totals[i] = new double[count];
    }
    double[] total = totals[i];
    Arrays.fill(total, 0, count, 0);
    double size = 0;
    for (int k = 0; k < own.values.length; k++) {
      int at = curves.starts[i] + k;
      double cost = costs[at];
      double square = curves.squares[at];
      double rising = Math.max(0, mostSlope[at]);
      double falling = Math.max(0, -leastSlope[at]);
      double bend = Math.abs(square);
      double[] values = own.values[k];
      double[] below = own.below[k];
      double[] above = own.above[k];
      double[] squareStray = square > 0 ? own.squareBelow[k] : own.squareAbove[k];
      for (int j = 0; j < count; j++) {
        double stray = rising * below[j] + falling * above[j] + bend * squareStray[j];
        total[j] += (cost + square * values[j]) * values[j] - stray;
      }
      double largest = own.ranges[k].magnitude();
      size += (Math.abs(cost) + rising + falling + bend * largest) * largest;
    }
    return size;
  }

  /**
   * Adds to each sample of the parent the best that the child can do beside it. That is the lower
   * envelope of one line for each of the child's samples. Returns the part common to all.
   */
  private double pass(Link link, Samples[] samples) {
    int child = curves.owners[link.leaf()];
    int parent = curves.owners[link.parentLeaf()];
    double[] heights = totals[child];
    double[] slopes = samples[child].values[local(link.leaf())];
    int count = envelope(heights, slopes, samples[child].orders[local(link.leaf())]);
    double common = heights[lowest(heights, slopes.length)];
    double[] arguments = samples[parent].values[local(link.parentLeaf())];
    int[] order = samples[parent].orders[local(link.parentLeaf())];
    if (choices[child].length < order.length) {
      choices[child] = new int[order.length];
    }
    int[] choice = choices[child];
    double[] total = totals[parent];
    double weight = 2 * link.entry();
    int at = 0;
    for (int step = 0; step < order.length; step++) {
      // As the factor falls, ever steeper lines are lowest.
      int j = order[weight > 0 ? order.length - 1 - step : step];
      double factor = weight * arguments[j];
      double best = heights[lines[at]] + factor * slopes[lines[at]];
      for (; at + 1 < count; at++) {
        double next = heights[lines[at + 1]] + factor * slopes[lines[at + 1]];
        if (next > best + 1e-15 * Math.abs(best)) {
          break;
        }
        best = Math.min(best, next);
      }
      choice[j] = lines[at];
      total[j] += best - common;
    }
    return common;
  }

  /** Lists the corners of the lower hull of the points (slope, height), and counts them. */
  private int envelope(double[] heights, double[] slopes, int[] order) {
    if (lines.length < order.length) {
      lines = new int[order.length];
    }
    int count = 0;
    for (int next : order) {
      if (count > 0 && slopes[lines[count - 1]] == slopes[next]) {
        if (heights[lines[count - 1]] <= heights[next]) {
          continue;
        }
        count--;
      }
      for (; count > 1; count--) {
        int a = lines[count - 2];
        int b = lines[count - 1];
        if ((heights[b] - heights[a]) * (slopes[next] - slopes[b])
            < (heights[next] - heights[b]) * (slopes[b] - slopes[a])) {
          break;
        }
      }
      lines[count++] = next;
    }
    return count;
  }

  private static int lowest(double[] values, int count) {
    int best = 0;
    for (int j = 1; j < count; j++) {
      best = values[j] < values[best] || Double.isNaN(values[j]) ? j : best;
    }
    return best;
  }
}
