package dev.sched.runtime.lagrange;

import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Bounds coupled curves on a box by simplicial decomposition. The rows are priced and the convex
 * part is replaced by a tangent, which leaves a {@link TreeProgram}; its solutions are mixed, and
 * the best mix gives the next prices and tangent. Every round's bound is valid, and a round takes
 * time linear in the horizon. Serves one thread.
 */
public final class DualAscent {
  private static final int FIRST_RESOLUTION = 32;
  private static final int FINEST_RESOLUTION = 4096;
  private static final int MOST_POINTS = 30;

  /** Over all variables, no more samples than this. */
  private static final double MOST_SAMPLES = 3e7;

  private final CoupledCurves curves;
  private final TreeProgram program;
  private final Samples.Store store = new Samples.Store();
  private final double[] missPrices;
  private int resolution = FIRST_RESOLUTION;

  /** A point of the mix, with one value for each variable. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Part(double[] point, double share) {}

  /**
   * The end of an ascent.
   *
   * @param cheapest the best point seen that meets the rows; empty if there was none
   * @param missesRows whether even the mix misses a row, so that the box may hold no feasible point
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Result(double bound, List<Part> mix, double[] cheapest, boolean missesRows) {}

  /** The rows' multipliers at the best mix, and its value, which no bound can exceed. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Prices(double[] multipliers, double value) {}

  private final class Column {
    final double[] point = new double[curves.variables()];
    final double[] leaves = new double[curves.leaves.length];
    final double[] surplus = new double[curves.rows.size()];
    final double[] pulled;
    final double treeValue;
    double share;
    int idle;

    Column(double[] coordinates) {
      Arrays.setAll(point, i -> coordinates[curves.starts[i]]);
      Arrays.setAll(leaves, i -> coordinates[curves.leaves[i]]);
      Arrays.setAll(
          surplus, r -> curves.rows.get(r).activity(coordinates) - curves.rows.get(r).lower());
      pulled = curves.convex.times(leaves);
      treeValue = curves.treeValue(coordinates);
    }

    double objective() {
      return treeValue + Mixture.dot(leaves, pulled);
    }
  }

  public DualAscent(CoupledCurves curves) {
    this.curves = curves;
    program = new TreeProgram(curves);
    Samples[] samples = samples(curves.domains);
    double[] widths = new double[curves.costs.length];
    double reach = 1e-9;
    for (int i = 0; i < samples.length; i++) {
      for (int k = 0; k < samples[i].ranges.length; k++) {
        Interval range = samples[i].ranges[k];
        int at = curves.starts[i] + k;
        widths[at] = range.width();
        reach +=
            range.times(curves.costs[at]).width()
                + range.square().times(curves.squares[at]).width();
      }
    }
    missPrices = new double[curves.rows.size()];
    for (int r = 0; r < missPrices.length; r++) {
      Row row = curves.rows.get(r);
      double span = 1e-12;
      for (int term = 0; term < row.size(); term++) {
        span += Math.abs(row.values()[term]) * widths[row.columns()[term]];
      }
      missPrices[r] = 1e3 * reach / span;
    }
  }

  /**
   * Ascends until the bound reaches the cutoff, or is within the precision of the best there is.
   *
   * @param starts points to mix at first; they are moved into the box
   * @param precision for a bound, by how much it may fall short
   */
  public Result bound(
      Interval[] box,
      List<Part> starts,
      double cutoff,
      DoubleUnaryOperator precision,
      int rounds,
      Control control) {
    List<Column> columns = firstColumns(box, starts);
    Samples[] samples = samples(box);
    double bound = Double.NEGATIVE_INFINITY;
    Column cheapest = null;
    Prices mixture = mix(columns, precision.applyAsDouble(columns.get(0).objective()));
    for (int round = 0; round < rounds && bound < cutoff && !control.shouldStop(); round++) {
      double[] costs = curves.costs.clone();
      double offset = price(columns, mixture.multipliers(), costs);
      TreeProgram.Least least = program.minimize(samples, costs);
      bound = least.bound() + offset > bound ? least.bound() + offset : bound;
      Column column = new Column(least.coordinates());
      if (!Double.isFinite(column.objective())) {
        break;
      }
      if (Arrays.stream(column.surplus).allMatch(surplus -> surplus >= 0)
          && (cheapest == null || column.objective() < cheapest.objective())) {
        cheapest = column;
      }
      double attained = column.treeValue - curves.constant + offset;
      for (int k = 0; k < costs.length; k++) {
        attained += (costs[k] - curves.costs[k]) * least.coordinates()[k];
      }
      double allowed = precision.applyAsDouble(Math.max(bound, attained));
      boolean settled = mixture.value() - attained <= allowed / 2;
      double blur = attained - least.bound() - offset;
      boolean coarse = blur > allowed / 2 && blur > (mixture.value() - attained) / 4 && refine();
      if (settled && !coarse) {
        break;
      }
      samples = coarse ? samples(box) : samples;
      columns.add(column);
      mixture = mix(columns, allowed);
    }
    List<Part> parts =
        columns.stream().filter(x -> x.idle == 0).map(x -> new Part(x.point, x.share)).toList();
    return new Result(
        bound, parts, cheapest == null ? new double[0] : cheapest.point, missesRows(columns));
  }

  private boolean missesRows(List<Column> columns) {
    for (int r = 0; r < missPrices.length; r++) {
      double surplus = 0;
      for (Column column : columns) {
        surplus += column.share * column.surplus[r];
      }
      if (surplus < -1e-8 * (1 + Math.abs(curves.rows.get(r).lower()))) {
        return true;
      }
    }
    return false;
  }

  private boolean refine() {
    boolean room =
        resolution < FINEST_RESOLUTION && 2.0 * resolution * curves.variables() < MOST_SAMPLES;
    resolution *= room ? 2 : 1;
    return room;
  }

  private List<Column> firstColumns(Interval[] box, List<Part> starts) {
    List<Column> columns = new ArrayList<>();
    for (int k = 0; k < Math.max(1, starts.size()); k++) {
      double[] point = new double[box.length];
      for (int i = 0; i < point.length; i++) {
        point[i] = starts.isEmpty() ? box[i].lower() : box[i].clamp(starts.get(k).point[i]);
      }
      columns.add(new Column(curves.coordinates(point)));
    }
    return columns;
  }

  private Samples[] samples(Interval[] box) {
    Samples[] samples = new Samples[box.length];
    Arrays.setAll(
        samples,
        i -> store.of(curves.tapes[i], curves.domains[i], box[i], curves.whole[i], resolution));
    return samples;
  }

  /** Adds the rows' prices and the tangent at the mix to the costs, and returns their constant. */
  private double price(List<Column> columns, double[] multipliers, double[] costs) {
    double[] centre = new double[curves.leaves.length];
    for (Column column : columns) {
      for (int i = 0; i < centre.length; i++) {
        centre[i] += column.share * column.leaves[i];
      }
    }
    double[] pulled = curves.convex.times(centre);
    for (int i = 0; i < centre.length; i++) {
      costs[curves.leaves[i]] += 2 * pulled[i];
    }
    double offset = curves.constant - Mixture.dot(centre, pulled);
    double size = Math.abs(curves.constant) + Math.abs(offset);
    for (int r = 0; r < multipliers.length; r++) {
      Row row = curves.rows.get(r);
      offset += multipliers[r] * row.lower();
      size += Math.abs(multipliers[r] * row.lower());
      for (int term = 0; term < row.size(); term++) {
        costs[row.columns()[term]] -= multipliers[r] * row.values()[term];
      }
    }
    return offset - 1e-12 * size;
  }

  /** Sets the columns' shares, measuring from the last one to keep the numbers small. */
  private Prices mix(List<Column> columns, double precision) {
    columns.removeIf(column -> column.idle > (columns.size() > MOST_POINTS ? 0 : 6));
    int count = columns.size();
    Column last = columns.get(count - 1);
    double[][] moves = new double[count][last.leaves.length];
    double[] pull = new double[last.leaves.length];
    double[] costs = new double[count];
    double[][] gram = new double[count][count];
    double[][] surplus = new double[missPrices.length][count];
    for (int k = 0; k < count; k++) {
      Column column = columns.get(k);
      Arrays.setAll(moves[k], i -> column.leaves[i] - last.leaves[i]);
      Arrays.setAll(pull, i -> column.pulled[i] - last.pulled[i]);
      costs[k] = column.treeValue - last.treeValue + 2 * Mixture.dot(moves[k], last.pulled);
      for (int l = 0; l <= k; l++) {
        gram[k][l] = Mixture.dot(pull, moves[l]);
        gram[l][k] = gram[k][l];
      }
      for (int r = 0; r < surplus.length; r++) {
        surplus[r][k] = column.surplus[r];
      }
    }
    Mixture mixture = new Mixture(costs, gram, surplus, missPrices, 1e-3 * precision);
    for (int k = 0; k < count; k++) {
      Column column = columns.get(k);
      column.share = mixture.share(k);
      column.idle = column.share > 1e-4 ? 0 : column.idle + 1;
    }
    double[] multipliers = new double[missPrices.length];
    Arrays.setAll(multipliers, mixture::multiplier);
    return new Prices(multipliers, mixture.value() + last.objective());
  }
}
