package dev.sched.runtime.chain;

import dev.sched.runtime.interval.Interval;
import dev.sched.runtime.lattice.NoChain;
import dev.sched.runtime.memory.Stage;
import dev.sched.runtime.solve.Control;
import java.util.Arrays;
import java.util.Objects;

/**
 * Sweeps backwards over sites that drive linear dynamics, with a cost to go for each pair of a
 * state and a lattice point. A block may start in any state.
 *
 * <p>Rounding a path to the lattice changes the inputs of the dynamics in two ways, and each point
 * is charged for both. Their mean strays from the true input, which costs the slope of all later
 * costs. And they scatter around that mean, which costs the curvature.
 */
final class MemorySweep implements Sweep {
  private final Decomposition parts;
  private final Mesh mesh;
  private final Control control;
  private final SiteCosts siteCosts;
  private final WindowMinimum window = new WindowMinimum();
  private Patch[] patches = {};
  private StageTable[] tables = {};

  /** For each step, state and point: the least cost from there on, before the grids' losses. */
  private double[][] toGo = {};

  private double least;
  private int start;

  MemorySweep(Decomposition parts, Mesh mesh, Control control) {
    this.parts = parts;
    this.mesh = mesh;
    this.control = control;
    siteCosts = new SiteCosts(mesh);
  }

  @Override
  public double minimize(Block block, Ranges ranges, double[] prices) {
    int length = block.to() - block.from();
    patches = new Patch[length];
    tables = new StageTable[length];
    toGo = toGo.length < length ? Arrays.copyOf(toGo, length) : toGo;
    Interval[] slopes = {};
    double lost = 0;
    for (int step = length - 1; step >= 0; step--) {
      if (control.shouldStop()) {
        throw new NoChain("time is up");
      }
      Site site = parts.sites.get(block.from() + step);
      patches[step] = new Patch(site, mesh.axes(site), ranges);
      tables[step] = mesh.stageTable(patches[step], Objects.requireNonNull(site.stage), ranges);
      slopes = slopes(tables[step].stage, site, slopes, prices);
      fill(step, ownCosts(step, slopes, prices), prices);
      lost += tables[step].grid.loss;
    }
    start = lowest(toGo[0], 0, tables[0].costs.length);
    least = toGo[0][start] - lost;
    return least;
  }

  /** Follows the true states, and takes the point at which the interpolated cost to go is least. */
  @Override
  public double trace(double[] prices, double[] values) {
    double[] state = tables[0].states[start / patches[0].size];
    double understated = 0;
    double excess = -least;
    int point = 0;
    for (int step = 0; step < patches.length; step++) {
      Patch patch = patches[step];
      Site site = patch.site;
      StageTable table = tables[step];
      point = step == 0 ? start % patch.size : cheapestAfter(step, point, state);
      understated += siteCosts.describe(patch, point, prices, values);
      double[] arguments = Arrays.copyOf(state, table.stage.inputs());
      for (int input = 0; input < table.inputs.length; input++) {
        arguments[state.length + input] = table.inputs[input][point];
      }
      System.arraycopy(state, 0, values, site.firstState(), state.length);
      values[site.end() - 1] = table.stage.value(0, arguments);
      for (int item = site.first; item < site.end(); item++) {
        excess += prices[item] * values[item];
      }
      state = table.stage.advance(arguments);
    }
    values[patches[0].site.end() - 1] -= excess;
    return understated + excess;
  }

  /**
   * A path costs at least the bound plus the mean of its regrets: what each rounded choice costs
   * more than the best from its rounded state. So no good path passes a point that cannot be
   * reached with little regret, however the states are rounded.
   */
  @Override
  public void narrow(double[] prices, double limit, Ranges ranges) {
    double allowed = limit - least;
    double[] regrets = toGo[0].clone();
    for (int at = 0; at < regrets.length; at++) {
      regrets[at] -= toGo[0][start];
    }
    for (int step = 0; step < patches.length; step++) {
      double[] through = infinite(patches[step].size);
      for (int line = 0; line < regrets.length; line += through.length) {
        for (int point = 0; point < through.length; point++) {
          through[point] = Math.min(through[point], regrets[line + point]);
        }
      }
      patches[step].narrow(through, allowed, ranges);
      regrets = step + 1 < patches.length ? regretsAfter(step, regrets, allowed) : regrets;
    }
  }

  /** The least sum of regrets up to each state and point of the next step. */
  private double[] regretsAfter(int step, double[] regrets, double allowed) {
    StageTable table = tables[step];
    int size = patches[step].size;
    double[] best = ahead(step);
    int line = best.length / tables[step + 1].states.length;
    double[] arriving = infinite(best.length);
    double[] state = new double[table.shifts.length];
    for (int at = 0; at < regrets.length; at++) {
      if (regrets[at] <= allowed) {
        for (int axis = 0; axis < state.length; axis++) {
          state[axis] =
              Stage.atRest(table.stage.next[axis], table.states[at / size])
                  + table.shifts[axis][at % size];
        }
        tables[step + 1].grid.lowerCorners(state, regrets[at], arriving, at % line);
      }
    }
    for (int at = 0; at < best.length; at++) {
      arriving[at] = best[at] < Double.POSITIVE_INFINITY ? arriving[at] - best[at] : best[at];
    }
    Patch next = patches[step + 1];
    double[] after = new double[toGo[step + 1].length];
    for (int at = 0; at < tables[step + 1].states.length; at++) {
      if (line == size) {
        window.apply(arriving, at * line, patches[step], after, at * next.size, next, true);
      } else {
        Arrays.fill(after, at * next.size, (at + 1) * next.size, arriving[at]);
      }
    }
    for (int at = 0; at < after.length; at++) {
      after[at] += toGo[step + 1][at];
    }
    return after;
  }

  private static double[] infinite(int size) {
    double[] values = new double[size];
    Arrays.fill(values, Double.POSITIVE_INFINITY);
    return values;
  }

  /** The range of the slope of the block's remaining cost in each of a stage's arguments. */
  private static Interval[] slopes(Stage stage, Site site, Interval[] later, double[] prices) {
    Interval[] slopes = new Interval[stage.inputs()];
    for (int argument = 0; argument < slopes.length; argument++) {
      double price = argument < stage.states ? prices[site.firstState() + argument] : 0;
      double least = stage.slopes[argument].lower() + price;
      double most = stage.slopes[argument].upper() + price;
      for (int state = 0; later.length > 0 && state < stage.next.length; state++) {
        double weight = stage.next[state][argument];
        least += weight * (weight > 0 ? later[state].lower() : later[state].upper());
        most += weight * (weight > 0 ? later[state].upper() : later[state].lower());
      }
      slopes[argument] = new Interval(least, most);
    }
    return slopes;
  }

  /** What each point costs whatever the state, less what rounding may have cost. */
  private double[] ownCosts(int step, Interval[] slopes, double[] prices) {
    StageTable table = tables[step];
    double[] own = new double[patches[step].size];
    for (int point = 0; point < own.length; point++) {
      own[point] = -table.noise[point];
    }
    for (int input = 0; input < table.inputs.length; input++) {
      double rising = slopes[table.stage.states + input].upper();
      double falling = -slopes[table.stage.states + input].lower();
      for (int point = 0; point < own.length; point++) {
        own[point] -=
            Math.max(rising * table.below[input][point], falling * table.above[input][point]);
      }
    }
    siteCosts.charge(patches[step], prices, own, 0);
    return own;
  }

  private void fill(int step, double[] own, double[] prices) {
    StageTable table = tables[step];
    if (toGo[step] == null || toGo[step].length != table.costs.length) {
      toGo[step] = new double[table.costs.length];
    }
    double[] totals = toGo[step];
    boolean last = step == patches.length - 1;
    double[] ahead = last ? own : ahead(step);
    double[] bases = new double[table.shifts.length];
    StateGrid.Scratch scratch = new StateGrid.Scratch(own.length, bases.length);
    for (int at = 0; at < table.states.length; at++) {
      double[] state = table.states[at];
      double price = 0;
      for (int axis = 0; axis < state.length; axis++) {
        price += prices[patches[step].site.firstState() + axis] * state[axis];
      }
      add(table.costs, own, price, totals, at * own.length);
      if (!last) {
        for (int axis = 0; axis < bases.length; axis++) {
          bases[axis] = Stage.atRest(table.stage.next[axis], state);
        }
        tables[step + 1].grid.addInterpolants(
            ahead, bases, table.shifts, totals, at * own.length, scratch);
      }
    }
  }

  private static void add(double[] costs, double[] own, double price, double[] totals, int at) {
    for (int point = 0; point < own.length; point++) {
      totals[at + point] = costs[at + point] + own[point] + price;
    }
  }

  /**
   * For each state of the next step, the least cost to go after each of this step's points; after
   * all alike, where no ramp limit tells them apart.
   */
  private double[] ahead(int step) {
    Patch next = patches[step + 1];
    double[] later = toGo[step + 1];
    int states = tables[step + 1].states.length;
    boolean free = next.isReachedFromAll(patches[step]);
    double[] ahead = new double[free ? states : states * patches[step].size];
    for (int state = 0; state < states; state++) {
      if (free) {
        ahead[state] = later[lowest(later, state * next.size, next.size)];
      } else {
        window.apply(
            later,
            state * next.size,
            next,
            ahead,
            state * patches[step].size,
            patches[step],
            false);
      }
    }
    return ahead;
  }

  private int cheapestAfter(int step, int previous, double[] state) {
    Patch patch = patches[step];
    double[] costs = new double[patch.size];
    tables[step].grid.addInterpolants(
        toGo[step],
        state,
        new double[state.length][patch.size],
        costs,
        0,
        new StateGrid.Scratch(patch.size, state.length));
    return patch.cheapestNeighbour(patches[step - 1], previous, true, costs, 0);
  }

  private static int lowest(double[] values, int from, int count) {
    int best = from;
    for (int at = from + 1; at < from + count; at++) {
      best = values[at] < values[best] ? at : best;
    }
    return best;
  }
}
