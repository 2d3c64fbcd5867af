package dev.sched.runtime.network;

import dev.sched.runtime.relax.MappingRelaxation;
import dev.sched.runtime.relax.Plane;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Planes around one output of a network: facets of its envelope where at most three inputs vary,
 * and McCormick's relaxation on layer-wise bounds otherwise.
 */
final class NetworkRelaxation implements MappingRelaxation {
  private static final int FEW_INPUTS = 3;
  private static final int KEPT_SPLITS = 400_000;
  private static final int KEPT_TREES = 20_000;

  private final Network network;
  private final int output;
  private final double[] wholeLower;
  private final double[] wholeUpper;
  private final double[] sensitivity;
  private final AtomicInteger room = new AtomicInteger(KEPT_SPLITS);
  private final Map<List<Double>, CellTree> trees = new ConcurrentHashMap<>();

  NetworkRelaxation(Network network, int output, double[] lower, double[] upper) {
    this.network = network;
    this.output = output;
    wholeLower = lower.clone();
    wholeUpper = upper.clone();
    sensitivity = sensitivity(network, output);
  }

  @Override
  public @Nullable Plane below(
      int sign, double[] lower, double[] upper, double[] point, double tolerance) {
    FacetSearch search = search(sign, lower, upper, point);
    Plane facet = search == null ? null : search.run(tolerance);
    return facet != null && Double.isFinite(facet.constant())
        ? facet
        : network.bounds(lower, upper).plane(output, sign, point);
  }

  @Override
  public double[] blame(int sign, double[] lower, double[] upper, double[] point) {
    double[] blame = new double[sensitivity.length];
    FacetSearch search = search(sign, lower, upper, point);
    if (search != null) {
      search.run(1e-3 * network.slab(output, lower, upper).radius());
      blame = search.spread();
    }
    for (int input = 0; input < blame.length; input++) {
      double width = Math.min(upper[input] - lower[input], 1e100);
      blame[input] = sensitivity[input] * (blame[input] + 0.1 * width);
    }
    return blame;
  }

  private @Nullable FacetSearch search(int sign, double[] lower, double[] upper, double[] point) {
    int varying = 0;
    for (int input = 0; input < sensitivity.length; input++) {
      if (!(upper[input] - lower[input] < 1e50)) {
        return null;
      }
      varying += isFixed(lower[input], upper[input]) ? 0 : 1;
    }
    return varying == 0 || varying > FEW_INPUTS
        ? null
        : new FacetSearch(tree(lower, upper), network, output, sign, lower, upper, point);
  }

  /** The shared tree; a wider network has one for each setting of its fixed inputs. */
  private CellTree tree(double[] lower, double[] upper) {
    double[] from = wholeLower.clone();
    double[] to = wholeUpper.clone();
    List<Double> key = new ArrayList<>();
    for (int input = 0; input < from.length; input++) {
      boolean inside = lower[input] >= from[input] && upper[input] <= to[input];
      boolean pinned = from.length > FEW_INPUTS && isFixed(lower[input], upper[input]);
      if (pinned || !inside || !(to[input] - from[input] < 1e50)) {
        from[input] = lower[input];
        to[input] = upper[input];
      }
      key.add(from[input]);
      key.add(to[input]);
    }
    if (trees.size() > KEPT_TREES) {
      trees.clear();
      room.set(KEPT_SPLITS);
    }
    return trees.computeIfAbsent(
        key, fresh -> new CellTree(network.layers(), output, from, to, sensitivity, room));
  }

  private static boolean isFixed(double lower, double upper) {
    return upper - lower <= 1e-12 * Math.abs(lower);
  }

  /** For each input, the size of the weights on its paths to the output. */
  private static double[] sensitivity(Network network, int output) {
    double[] squares = new double[network.outputs()];
    squares[output] = 1;
    for (int at = network.layers().size() - 1; at >= 0; at--) {
      Layer layer = network.layers().get(at);
      double[] below = new double[layer.inputs()];
      for (int neuron = 0; neuron < squares.length; neuron++) {
        for (int input = 0; input < below.length; input++) {
          below[input] +=
              squares[neuron] * layer.weight(neuron, input) * layer.weight(neuron, input);
        }
      }
      double largest = Arrays.stream(below).max().orElse(1) + Double.MIN_NORMAL;
      squares = Arrays.stream(below).map(square -> square / largest).toArray();
    }
    return Arrays.stream(squares).map(Math::sqrt).toArray();
  }
}
