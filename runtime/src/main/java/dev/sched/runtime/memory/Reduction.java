package dev.sched.runtime.memory;

import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.memory.WienerCosts.Output;
import dev.sched.runtime.memory.WienerCosts.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Cuts the state of each step down to the few directions that the inputs reach and later outputs
 * show, and bounds how far that moves the outputs.
 *
 * <p>The full state is a centre, plus each direction times a number in [-1, 1], plus each ghost
 * times such a number. A ghost is what was cut off at some step. It is carried along until it has
 * faded, so that its effect on each output is known.
 */
final class Reduction {
  private static final int MOST_DIRECTIONS = 4;
  private static final int MOST_GHOSTS = 40;

  /** A ghost below this share of what may be cut off has faded. */
  private static final double FADED = 1e-3;

  final List<Reduced> steps = new ArrayList<>();

  /** The Euclidean norm, over all outputs, of what the faded ghosts still move them by. */
  double faded;

  private double[] centre = {};
  private List<double[]> directions = List.of();
  private final List<double[]> ghosts = new ArrayList<>();

  /**
   * A step's rows over its reduced states and its inputs.
   *
   * @param ranges of those arguments
   * @param errors how far the ghosts move each output
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Reduced(Interval[] ranges, double[][] outputs, double[] errors, double[][] next) {}

  /** Cuts off what moves the outputs by less than this share of their reach. */
  Reduction(List<Step> full, List<Interval[]> inputRanges, double share) {
    double[][][] sights = new double[full.size() + 1][0][];
    for (int at = full.size() - 1; at >= 0; at--) {
      Step step = full.get(at);
      sights[at] = Matrices.pullBack(sights[at + 1], step.next(), step.states());
      for (Output output : step.outputs()) {
        Matrices.addOuter(sights[at], 1, output.row(), output.row());
      }
    }
    for (int at = 0; at < full.size(); at++) {
      steps.add(reduce(full.get(at), inputRanges.get(at), sights[at + 1], share));
    }
  }

  /** The most by which a row differs from its value in the middle of the ranges. */
  static double reach(double[] row, Interval[] ranges) {
    double reach = 0;
    for (int at = 0; at < ranges.length; at++) {
      reach += Math.abs(row[at]) * ranges[at].width() / 2;
    }
    return reach;
  }

  static double middle(double[] row, Interval[] ranges) {
    double middle = row[ranges.length];
    for (int at = 0; at < ranges.length; at++) {
      middle += row[at] * ranges[at].middle();
    }
    return middle;
  }

  /** The sight is the form that gives the sum of the squares of all later outputs of a state. */
  private Reduced reduce(Step step, Interval[] inputs, double[][] sight, double share) {
    Interval[] ranges = new Interval[directions.size() + inputs.length];
    Arrays.fill(ranges, new Interval(-1, 1));
    System.arraycopy(inputs, 0, ranges, directions.size(), inputs.length);
    double[][] outputs = new double[step.outputs().size()][];
    double[] errors = new double[outputs.length];
    double reachSquared = 0;
    for (int at = 0; at < outputs.length; at++) {
      double[] row = step.outputs().get(at).row();
      outputs[at] = project(row);
      double reach = reach(outputs[at], ranges);
      reachSquared += reach * reach;
      for (double[] ghost : ghosts) {
        errors[at] += Math.abs(Matrices.dot(ghost, row));
      }
    }
    double[][] moves = new double[ranges.length][step.next().length];
    double[] nextCentre = new double[step.next().length];
    for (int state = 0; state < nextCentre.length; state++) {
      double[] row = project(step.next()[state]);
      nextCentre[state] = middle(row, ranges);
      for (int argument = 0; argument < ranges.length; argument++) {
        moves[argument][state] = row[argument] * ranges[argument].width() / 2;
      }
    }
    centre = nextCentre;
    double negligible = share * Math.sqrt(reachSquared);
    double[][] next = span(moves, ranges, sight, negligible);
    ghosts.replaceAll(ghost -> Matrices.times(step.next(), ghost));
    ghosts.addAll(Arrays.asList(moves));
    for (int at = ghosts.size() - 1, kept = 0; at >= 0; at--) {
      double norm = Matrices.norm(sight, ghosts.get(at));
      if (norm <= FADED * negligible || ++kept > MOST_GHOSTS) {
        faded += norm;
        ghosts.remove(at);
      }
    }
    return new Reduced(ranges, outputs, errors, next);
  }

  /** A row over the full states, as one over the directions. */
  private double[] project(double[] row) {
    int tail = row.length - centre.length;
    double[] projected = new double[directions.size() + tail];
    for (int at = 0; at < directions.size(); at++) {
      projected[at] = Matrices.dot(directions.get(at), row);
    }
    System.arraycopy(row, centre.length, projected, directions.size(), tail);
    projected[projected.length - 1] += Matrices.dot(centre, row);
    return projected;
  }

  /**
   * Picks the next directions by Gram and Schmidt, the most visible first, and leaves in the moves
   * what those do not span. Returns the rows of the next states.
   */
  private double[][] span(
      double[][] moves, Interval[] ranges, double[][] sight, double negligible) {
    List<double[]> rows = new ArrayList<>();
    directions = new ArrayList<>();
    while (directions.size() < Math.min(MOST_DIRECTIONS, centre.length)) {
      double[] direction = moves[0];
      double largest = 0;
      for (double[] move : moves) {
        double square = Matrices.dot(move, Matrices.times(sight, move));
        direction = square > largest ? move : direction;
        largest = Math.max(largest, square);
      }
      if (!(largest > negligible * negligible + 1e-200)) {
        break;
      }
      direction = direction.clone();
      double[] seen = Matrices.times(sight, direction);
      double[] row = new double[ranges.length + 1];
      double radius = 0;
      for (int argument = 0; argument < moves.length; argument++) {
        double part = Matrices.dot(moves[argument], seen) / largest;
        for (int state = 0; state < direction.length; state++) {
          moves[argument][state] -= part * direction[state];
        }
        row[argument] = part == 0 ? 0 : 2 * part / ranges[argument].width();
        radius += Math.abs(part);
      }
      row[ranges.length] = -middle(row, ranges);
      for (int at = 0; at < row.length; at++) {
        row[at] /= radius;
      }
      for (int state = 0; state < direction.length; state++) {
        direction[state] *= radius;
      }
      rows.add(row);
      directions.add(direction);
    }
    return rows.toArray(new double[0][]);
  }
}
