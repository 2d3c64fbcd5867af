package dev.sched.runtime.chain;

import dev.sched.runtime.lattice.Axis;
import dev.sched.runtime.lp.LinearProgram;
import dev.sched.runtime.lp.LpBackend;
import dev.sched.runtime.lp.LpSession;
import dev.sched.runtime.lp.LpSolution;
import dev.sched.runtime.lp.Row;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The Dantzig-Wolfe master: a mix of known paths for each block that meets the rows. Its duals are
 * held in a box around a centre (Marsten's box step) by columns that buy their way out of a row.
 */
final class Master implements AutoCloseable {
  private static final double USED = 1e-7;

  private final Decomposition parts;
  private final List<Block> blocks;
  private final LpSession session;
  private final List<Path> paths = new ArrayList<>();

  /** Paths enter as their difference from these values, which keeps the columns sparse. */
  private final double[] reference;

  private final int[] places;
  private final List<Integer> softRows = new ArrayList<>();

  /** For each row, the dual that would matter as much as a site's own cost does. */
  private final double[] dualScales;

  private final int firstChoiceRow;
  private final int firstPathColumn;
  private double[] choiceDuals = {};

  /** The values of one block's items. */
  @SuppressWarnings("ArrayRecordComponent")
  record Path(int block, double[] values) {}

  /** A path with its weight in a mix. */
  record Share(Path path, double weight) {}

  /**
   * The optimal mix.
   *
   * @param values the mean of each item
   * @param boxed whether the box on the duals binds, so that the mix misses a row
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Mix(
      double objective,
      double[] duals,
      double[] values,
      double[] columns,
      List<List<Share>> shares,
      boolean boxed) {}

  Master(
      Decomposition parts,
      Pricer pricer,
      double[] reference,
      double[] dualScales,
      LpBackend backend) {
    this.parts = parts;
    this.blocks = pricer.blocks;
    this.reference = reference;
    this.dualScales = dualScales;
    LinearProgram source = parts.program;
    LinearProgram program = new LinearProgram();
    for (int column = 0; column < source.columns(); column++) {
      program.addColumn(source.cost(column), source.lower(column), source.upper(column));
    }
    double[] shifts = new double[source.rows()];
    double offset = source.offset();
    for (int at = 0; at < reference.length; at++) {
      Item item = parts.items.get(at);
      offset += item.cost * reference[at];
      for (int entry = 0; entry < item.rows.length; entry++) {
        shifts[item.rows[entry]] += item.coefficients[entry] * reference[at];
      }
    }
    program.setOffset(offset);
    places = new int[source.rows()];
    for (int number = 0; number < places.length; number++) {
      Row row = source.row(number);
      row = row.withBounds(row.lower() - shifts[number], row.upper() - shifts[number]);
      if (!pricer.enforced[number] && dualScales[number] > 0) {
        softRows.add(number);
        row = row.withCoefficient(program.addColumn(0, 0, Double.POSITIVE_INFINITY), 1);
        row = row.withCoefficient(program.addColumn(0, 0, Double.POSITIVE_INFINITY), -1);
      }
      places[number] = pricer.enforced[number] ? -1 : program.addRow(row);
    }
    firstChoiceRow = program.rows();
    firstPathColumn = program.columns();
    blocks.forEach(block -> program.addRow(new Row(new int[0], new double[0], 1, 1)));
    session = backend.open(program);
    session.setTolerance(1e-9);
  }

  int size() {
    return paths.size();
  }

  /** Adds the priced paths that would lower the last mix, or all of them; returns how many. */
  int offer(Pricer.Priced priced, boolean all, double tolerance) {
    int added = 0;
    for (int block = 0; block < blocks.size(); block++) {
      int from = firstItem(block);
      int to = parts.sites.get(blocks.get(block).to() - 1).end();
      double reducedCost = all ? Double.NEGATIVE_INFINITY : -choiceDuals[block];
      for (int item = from; item < to; item++) {
        reducedCost += priced.prices()[item] * (priced.values()[item] - reference[item]);
      }
      if (reducedCost < -tolerance) {
        add(new Path(block, Arrays.copyOfRange(priced.values(), from, to)));
        added++;
      }
    }
    return added;
  }

  /** Allows only the paths that keep to the lattice points covering the ranges. */
  void restrict(Ranges ranges, Mesh mesh) {
    Ranges cover = ranges.copy();
    Arrays.fill(cover.lower(), Double.NEGATIVE_INFINITY);
    Arrays.fill(cover.upper(), Double.POSITIVE_INFINITY);
    for (Site site : parts.sites) {
      Axis[] axes = mesh.axes(site);
      for (int axis = 0; axis < axes.length; axis++) {
        int item = site.first + axis;
        cover.lower()[item] = axes[axis].points[axes[axis].floor(ranges.lower()[item])];
        cover.upper()[item] = axes[axis].points[axes[axis].ceiling(ranges.upper()[item])];
      }
      for (int item = site.firstState(); item < site.end() - 1; item++) {
        cover.lower()[item] = ranges.lower()[item] - 1e-9;
        cover.upper()[item] = ranges.upper()[item] + 1e-9;
      }
    }
    for (int at = 0; at < paths.size(); at++) {
      Path path = paths.get(at);
      int from = firstItem(path.block);
      boolean inside = true;
      for (int item = 0; inside && item < path.values.length; item++) {
        inside =
            path.values[item] >= cover.lower()[from + item]
                && path.values[item] <= cover.upper()[from + item];
      }
      double most = inside ? Double.POSITIVE_INFINITY : 0;
      if (session.program().upper(firstPathColumn + at) != most) {
        session.setBounds(firstPathColumn + at, 0, most);
      }
    }
  }

  /** Drops the older half of the paths that the mix does not use. */
  void forget(Mix mix) {
    List<Integer> dropped = new ArrayList<>();
    for (int at = paths.size() / 2; at >= 0; at--) {
      if (mix.columns[firstPathColumn + at] <= 0) {
        dropped.add(0, firstPathColumn + at);
        paths.remove(at);
      }
    }
    session.deleteColumns(dropped.stream().mapToInt(Integer::intValue).toArray());
  }

  /** The best mix with duals within the radius of the centre; null if the LP fails or stops. */
  @Nullable Mix solve(double[] centre, double radius, Control control) {
    double[] costs = Arrays.copyOf(session.program().costs(), firstPathColumn);
    int column = parts.program.columns();
    for (int row : softRows) {
      costs[column++] = radius * dualScales[row] + centre[row];
      costs[column++] = radius * dualScales[row] - centre[row];
    }
    session.setCosts(costs);
    session.preferPrimal(choiceDuals.length > 0);
    LpSolution solution = session.solve(control);
    if (!solution.isOptimal()) {
      return null;
    }
    choiceDuals =
        Arrays.copyOfRange(solution.duals(), firstChoiceRow, firstChoiceRow + blocks.size());
    double[] duals = new double[places.length];
    Arrays.setAll(duals, row -> places[row] < 0 ? 0 : solution.duals()[places[row]]);
    boolean boxed = false;
    for (column = parts.program.columns(); column < firstPathColumn; column++) {
      boxed |= solution.values()[column] > USED;
    }
    double[] values = reference.clone();
    List<List<Share>> shares = new ArrayList<>();
    blocks.forEach(block -> shares.add(new ArrayList<>()));
    for (int at = 0; at < paths.size(); at++) {
      double weight = solution.values()[firstPathColumn + at];
      Path path = paths.get(at);
      if (weight > USED) {
        shares.get(path.block).add(new Share(path, weight));
      }
      int from = firstItem(path.block);
      for (int item = 0; weight != 0 && item < path.values.length; item++) {
        values[from + item] += weight * (path.values[item] - reference[from + item]);
      }
    }
    return new Mix(solution.objective(), duals, values, solution.values(), shares, boxed);
  }

  @Override
  public void close() {
    session.close();
  }

  private void add(Path path) {
    Map<Integer, Double> entries = new TreeMap<>();
    entries.put(firstChoiceRow + path.block, 1.0);
    int from = firstItem(path.block);
    double cost = 0;
    for (int at = 0; at < path.values.length; at++) {
      Item item = parts.items.get(from + at);
      double change = path.values[at] - reference[from + at];
      cost += item.cost * change;
      for (int entry = 0; change != 0 && entry < item.rows.length; entry++) {
        if (places[item.rows[entry]] >= 0) {
          entries.merge(places[item.rows[entry]], item.coefficients[entry] * change, Double::sum);
        }
      }
    }
    entries.values().removeIf(value -> Math.abs(value) < 1e-12);
    session.addColumn(
        cost,
        0,
        Double.POSITIVE_INFINITY,
        entries.keySet().stream().mapToInt(Integer::intValue).toArray(),
        entries.values().stream().mapToDouble(Double::doubleValue).toArray());
    paths.add(path);
  }

  private int firstItem(int block) {
    return parts.sites.get(blocks.get(block).from()).first;
  }
}
