package dev.sched.runtime.chain;

import dev.sched.runtime.chain.Master.Mix;
import dev.sched.runtime.chain.Master.Share;
import dev.sched.runtime.lattice.Axis;
import dev.sched.runtime.memory.Stage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads from a mix of paths where it differs from a real schedule. */
record Mixes(Decomposition parts, Pricer pricer, Mix mix) {
  /** A mix of longer paths takes too many of them to settle. */
  private static final int LONGEST_BLOCK = 56;

  /** A lattice point of one item that parts the mixed paths. */
  record Split(int item, double at) {}

  /** The items' values along each block's heaviest path. */
  private double[] heaviest() {
    double[] values = mix.values().clone();
    for (int block = 0; block < pricer.blocks.size(); block++) {
      double[] path =
          mix.shares().get(block).stream()
              .max(Comparator.comparingDouble(Share::weight))
              .orElseThrow()
              .path()
              .values();
      System.arraycopy(path, 0, values, firstItem(block), path.length);
    }
    return values;
  }

  /** The blocks, joined wherever the mix keeps a ramp limit between them only on average. */
  List<Block> joinedBlocks(Ranges ranges, double mostPoints) {
    List<Block> joined = new ArrayList<>();
    double points = 0;
    for (int at = 0; at < pricer.blocks.size(); at++) {
      Block block = pricer.blocks.get(at);
      double own = pricer.mesh.points(parts.sites.subList(block.from(), block.to()), ranges);
      boolean fits = at > 0 && block.to() - joined.get(joined.size() - 1).from() <= LONGEST_BLOCK;
      if (fits && points + own <= mostPoints && jumps(at)) {
        joined.add(new Block(joined.remove(joined.size() - 1).from(), block.to()));
        points += own;
      } else {
        joined.add(block);
        points = own;
      }
    }
    return joined;
  }

  /** Parts the paths at the site whose mean understates its functions most; null if none does. */
  @Nullable Split split(double[] prices) {
    Split best = null;
    double bestLoss = -1;
    for (int block = 0; block < pricer.blocks.size(); block++) {
      Block sites = pricer.blocks.get(block);
      for (int at = sites.from(); at < sites.to() && mix.shares().get(block).size() > 1; at++) {
        Site site = parts.sites.get(at);
        double loss = loss(site, prices);
        Split split = loss > bestLoss ? split(site, block) : null;
        if (split != null) {
          best = split;
          bestLoss = loss;
        }
      }
    }
    return best;
  }

  /** The total by which the mix understates the functions at its mean. */
  double loss(double[] prices) {
    return parts.sites.stream().mapToDouble(site -> loss(site, prices)).sum();
  }

  /**
   * Cuts off the lighter paths where each block's mix misleads most, keeping its heaviest path.
   * Returns whether anything was cut.
   */
  boolean commit(double[] prices, Ranges ranges) {
    double[] heaviest = heaviest();
    boolean cut = false;
    for (int block = 0; block < pricer.blocks.size(); block++) {
      List<Site> sites =
          parts.sites.subList(pricer.blocks.get(block).from(), pricer.blocks.get(block).to());
      double[] losses = sites.stream().mapToDouble(site -> loss(site, prices)).toArray();
      double worst = Arrays.stream(losses).max().orElse(0);
      for (int at = 0; at < losses.length; at++) {
        Split split = losses[at] > 0.7 * worst ? split(sites.get(at), block) : null;
        if (split != null) {
          cut |= ranges.cut(split.item(), split.at(), heaviest[split.item()] <= split.at());
        }
      }
    }
    return cut;
  }

  private double loss(Site site, double[] prices) {
    double[] mean = Arrays.copyOfRange(mix.values(), site.first, site.first + site.dimensions());
    double loss = 0;
    for (int surface = 0; surface < site.surfaces.size(); surface++) {
      int item = site.first + site.dimensions() + surface;
      double value = site.surfaces.get(surface).value(mean);
      Item own = parts.items.get(item);
      double miss = Math.max(0, Math.max(value - own.mostValue, own.leastValue - value));
      loss += prices[item] * (value - mix.values()[item]) + 2 * Math.abs(own.cost) * miss;
    }
    return Math.max(0, loss) + (site.stage == null ? 0 : stageLoss(site, site.stage, mean));
  }

  /** What the inputs may cost that the mean of the variables has beyond the mean of the inputs. */
  private double stageLoss(Site site, Stage stage, double[] mean) {
    double[] mixed = site.arguments(mix.values(), 0);
    double[] real = site.argumentsAt(Arrays.copyOf(mixed, stage.states), mean);
    double loss = Math.max(0, stage.value(0, mixed) - mix.values()[site.end() - 1]);
    for (int input = stage.states; input < real.length; input++) {
      loss += stage.slopes[input].magnitude() * Math.abs(real[input] - mixed[input]);
    }
    return loss;
  }

  private @Nullable Split split(Site site, int block) {
    Split best = null;
    double widest = 0;
    Axis[] axes = pricer.mesh.axes(site);
    for (int dimension = 0; dimension < axes.length; dimension++) {
      Axis axis = axes[dimension];
      int item = site.first + dimension;
      int least = axis.points.length;
      int most = -1;
      for (Share share : mix.shares().get(block)) {
        double value = share.path().values()[item - firstItem(block)];
        least = Math.min(least, axis.floor(value));
        most = Math.max(most, axis.floor(value));
      }
      double spread = scatter(block, item) / (axis.points[axis.points.length - 1] - axis.points[0]);
      if (most - least >= 2 && spread > widest) {
        int middle =
            axis.floor((2 * mix.values()[item] + axis.points[least] + axis.points[most]) / 4);
        best = new Split(item, axis.points[Math.max(least + 1, Math.min(most - 1, middle))]);
        widest = spread;
      }
    }
    return best;
  }

  /** Whether some used paths on the two sides of a block's start are far from fitting together. */
  private boolean jumps(int block) {
    Site site = parts.sites.get(pricer.blocks.get(block).from());
    Site before = parts.sites.get(pricer.blocks.get(block).from() - 1);
    for (int dimension = 0; site.linked && dimension < site.dimensions(); dimension++) {
      Item item = site.items.get(dimension);
      double missed = 0;
      for (Share left : mix.shares().get(block - 1)) {
        for (Share right : mix.shares().get(block)) {
          double change =
              right.path().values()[dimension]
                  - left.path().values()[before.first - firstItem(block - 1) + dimension];
          missed +=
              left.weight()
                  * right.weight()
                  * Math.max(0, Math.max(change - item.mostChange, item.leastChange - change));
        }
      }
      if (missed > 1e-2 * (item.upper - item.lower)) {
        return true;
      }
    }
    return site.stateRows.length > 0 && scatter(block, site.firstState()) > 2e-2;
  }

  /** The mean distance of the block's paths from their mix, in one item. */
  private double scatter(int block, int item) {
    double scatter = 0;
    for (Share share : mix.shares().get(block)) {
      double value = share.path().values()[item - firstItem(block)];
      scatter += share.weight() * Math.abs(value - mix.values()[item]);
    }
    return scatter;
  }

  private int firstItem(int block) {
    return parts.sites.get(pricer.blocks.get(block).from()).first;
  }
}
