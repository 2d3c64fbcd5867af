package dev.sched.runtime.chain;

import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.lattice.Axis;
import dev.sched.runtime.lattice.Surface;
import dev.sched.runtime.lattice.Table;
import dev.sched.runtime.memory.Stage;
import dev.sched.runtime.solve.Control;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** The lattice of every family of sites at one level of refinement, with its tables. */
final class Mesh {
  /** The intervals per axis at the first level, by the number of axes. */
  static final int[] INTERVALS = {0, 32, 12, 6};

  private static final double STATE_LOSS = 2;

  /** Keeps the range of a state from having no width. */
  private static final Interval SLACK = new Interval(-1e-9, 1e-9);

  final int level;
  private final Decomposition parts;
  private final double gap;
  private final Control control;
  private final Map<Integer, Axis[]> lattices = new HashMap<>();
  private final Map<Key, Table> tables = new HashMap<>();

  private final double stateLoss;
  private final Map<Site, StageTable> stageTables = new HashMap<>();

  private record Key(Surface surface, int family, int sign) {}

  /** Each level halves the periods of the one before, and so holds its points. */
  Mesh(Decomposition parts, int level, double gap, Control control) {
    this.gap = gap;
    this.control = control;
    this.parts = parts;
    this.level = level;
    Map<Integer, List<Site>> families = new TreeMap<>();
    parts.sites.forEach(
        site -> families.computeIfAbsent(site.family, fresh -> new ArrayList<>()).add(site));
    families.forEach(
        (family, sites) -> {
          Axis[] axes = new Axis[sites.get(0).dimensions()];
          for (int dimension = 0; dimension < axes.length; dimension++) {
            int place = dimension;
            axes[dimension] =
                axis(sites.stream().map(site -> site.items.get(place)).toList(), axes.length);
          }
          lattices.put(family, axes);
        });
    stateLoss = stateLoss();
  }

  Axis[] axes(Site site) {
    return lattices.getOrDefault(site.family, new Axis[0]);
  }

  Table table(Site site, int surface, int sign) {
    return tables.computeIfAbsent(
        new Key(site.surfaces.get(surface), site.family, sign),
        key -> new Table(key.surface, sign, axes(site), 1e-9 + 0.1 * gap, control));
  }

  /** The table of a site's stage. It is kept while the site's ranges stay the same. */
  StageTable stageTable(Patch patch, Stage stage, Ranges ranges) {
    StateGrid grid = grid(patch.site, stage, ranges);
    StageTable table = stageTables.get(patch.site);
    if (table == null || !table.isFor(patch, grid)) {
      table = new StageTable(patch, stage, grid, this);
      stageTables.put(patch.site, table);
    }
    return table;
  }

  /**
   * Sets the states' ranges to what the lattice points that cover the variables' ranges lead to,
   * and all between those. The ranges then also hold for narrower ones, and for finer meshes.
   */
  void followStates(Ranges ranges) {
    double[][] rows = {};
    Interval[] arguments = {};
    for (Site site : parts.sites) {
      if (site.stage == null) {
        continue;
      }
      Interval[] own = new Interval[site.stage.inputs()];
      for (int state = 0; state < rows.length; state++) {
        own[state] = Stage.range(rows[state], arguments).plus(SLACK);
        ranges.lower()[site.firstState() + state] = own[state].lower();
        ranges.upper()[site.firstState() + state] = own[state].upper();
      }
      Patch patch = new Patch(site, axes(site), ranges);
      for (int input = 0; input < site.inputs.length; input++) {
        own[rows.length + input] =
            new Interval(
                least(patch, table(site, site.inputs[input], 1)),
                -least(patch, table(site, site.inputs[input], -1)));
      }
      rows = site.stage.next;
      arguments = own;
    }
  }

  private static double least(Patch patch, Table table) {
    int[] indices = new int[patch.axes.length];
    double least = Double.POSITIVE_INFINITY;
    for (int point = 0; point < patch.size; point++) {
      least = Math.min(least, table.at(patch.locate(point, indices)));
    }
    return least;
  }

  /** The number of entries that the tables of one sign would have. */
  double tableEntries() {
    Set<Key> counted = new HashSet<>();
    double entries = 0;
    for (Site site : parts.sites) {
      for (Surface surface : site.surfaces) {
        if (counted.add(new Key(surface, site.family, 1))) {
          entries +=
              Arrays.stream(axes(site))
                  .mapToDouble(axis -> axis.points.length)
                  .reduce(1, (a, b) -> a * b);
        }
      }
    }
    return entries;
  }

  /** The number of a site's lattice points that cover its ranges, times that of its states. */
  double points(Site site, Ranges ranges) {
    double points = site.stage == null ? 1 : grid(site, site.stage, ranges).size;
    Axis[] axes = axes(site);
    for (int dimension = 0; dimension < axes.length; dimension++) {
      int item = site.first + dimension;
      points *=
          1
              + axes[dimension].ceiling(ranges.upper()[item])
              - axes[dimension].floor(ranges.lower()[item]);
    }
    return points;
  }

  double points(List<Site> sites, Ranges ranges) {
    return sites.stream().mapToDouble(site -> points(site, ranges)).sum();
  }

  /** The rows that the lattice enforces exactly within these blocks, and that need no price. */
  boolean[] enforcedRows(List<Block> blocks) {
    boolean[] enforced = new boolean[parts.program.rows()];
    for (Block block : blocks) {
      for (int at = block.from(); at < block.to(); at++) {
        Site site = parts.sites.get(at);
        for (int row : site.stateRows) {
          enforced[row] = at > block.from();
        }
        Axis[] axes = axes(site);
        for (int dimension = 0; dimension < axes.length; dimension++) {
          Item item = site.items.get(dimension);
          Axis axis = axes[dimension];
          enforced[item.boundRow] = axis.holds(item.lower) && axis.holds(item.upper);
          if (item.rampRow >= 0 && at > block.from()) {
            enforced[item.rampRow] = axis.fits(item.mostChange) && axis.fits(-item.leastChange);
          }
        }
      }
    }
    return enforced;
  }

  private StateGrid grid(Site site, Stage stage, Ranges ranges) {
    int from = site.firstState();
    return new StateGrid(
        stage,
        Arrays.copyOfRange(ranges.lower(), from, from + stage.states),
        Arrays.copyOfRange(ranges.upper(), from, from + stage.states),
        stateLoss);
  }

  /** What a state's spacing may lose: about as much as the noise of the inputs does. */
  private double stateLoss() {
    double bends = 0;
    int stages = 0;
    for (Site site : parts.sites) {
      if (site.stage != null) {
        double intervals = Math.scalb((double) INTERVALS[site.dimensions()], level);
        bends += site.stage.inputBend() / (intervals * intervals);
        stages++;
      }
    }
    return STATE_LOSS * bends / Math.max(1, stages);
  }

  private Axis axis(List<Item> items, int dimensions) {
    double lower = items.stream().mapToDouble(item -> item.lower).min().orElseThrow();
    double upper = items.stream().mapToDouble(item -> item.upper).max().orElseThrow();
    double rise = median(items, item -> item.mostChange);
    double fall = median(items, item -> -item.leastChange);
    return new Axis(
        lower,
        upper,
        Math.scalb(Axis.period(upper - lower, rise, fall, INTERVALS[dimensions]), -level));
  }

  private static double median(List<Item> items, ToDoubleFunction<Item> measure) {
    return items.stream().mapToDouble(measure).sorted().toArray()[(items.size() - 1) / 2];
  }
}
