package dev.sched.runtime.network;

import dev.sched.runtime.graph.Affine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Assembles a network from neurons wired in any feed-forward pattern. Signals are affine forms in
 * the inputs and neurons, so scalings fold into the weights.
 */
final class Wiring {
  static final int MAX_WEIGHTS = 1_000_000;
  private static final int MAX_NEURONS = 100_000;

  private final List<Unit> units = new ArrayList<>();

  private record Unit(Affine sum, Activation activation, int depth) {}

  Affine input() {
    return add(new Unit(Affine.ZERO, Activation.LINEAR, 0));
  }

  Affine neuron(Affine sum, Activation activation) {
    if (activation.equals(Activation.LINEAR)) {
      return sum;
    }
    return sum.isConstant()
        ? Affine.constant(activation.value(sum.constant()))
        : add(new Unit(sum, activation, depth(sum) + 1));
  }

  /** One neuron for each row of weights. */
  List<Affine> layer(
      double[][] weights, double[] bias, List<Affine> inputs, Activation activation) {
    List<Affine> outputs = new ArrayList<>();
    for (int neuron = 0; neuron < bias.length; neuron++) {
      Affine.Sum sum = new Affine.Sum().add(bias[neuron]);
      for (int input = 0; input < inputs.size(); input++) {
        sum.add(weights[neuron][input], inputs.get(input));
      }
      outputs.add(neuron(sum.build(), activation));
    }
    return outputs;
  }

  Network network(List<Affine> outputs, List<Network.Range> ranges) {
    int last = 1 + outputs.stream().mapToInt(this::depth).max().orElse(0);
    int[] lastUse = lastUses(outputs, last);
    List<Layer> layers = new ArrayList<>();
    int[] place = new int[units.size()];
    List<Integer> live = new ArrayList<>();
    List<List<Integer>> byDepth = new ArrayList<>();
    for (int depth = 0; depth <= last; depth++) {
      byDepth.add(new ArrayList<>());
    }
    for (int unit = 0; unit < units.size(); unit++) {
      if (units.get(unit).depth() == 0 || lastUse[unit] > 0) {
        byDepth.get(units.get(unit).depth()).add(unit);
      }
    }
    live.addAll(byDepth.get(0));
    long weights = 0;
    for (int depth = 1; depth <= last; depth++) {
      List<Integer> next = new ArrayList<>(byDepth.get(depth));
      List<Unit> neurons = new ArrayList<>(next.stream().map(units::get).toList());
      for (int at = 0; at < live.size(); at++) {
        int unit = live.get(at);
        place[unit] = at;
        if (lastUse[unit] > depth) {
          next.add(unit);
          neurons.add(new Unit(Affine.of(unit), Activation.LINEAR, depth));
        }
      }
      if (depth == last) {
        outputs.forEach(output -> neurons.add(new Unit(output, Activation.LINEAR, last)));
      }
      weights += (long) neurons.size() * live.size();
      if (weights > MAX_WEIGHTS) {
        throw tooLarge();
      }
      layers.add(dense(neurons, place, live.size()));
      live = next;
    }
    return new Network(layers, ranges);
  }

  static NetworkException tooLarge() {
    return new NetworkException(
        "the network is too large: the limits are 1,000,000 weights and 100,000 neurons");
  }

  /** The depth of each unit's deepest reader; 0 if no output depends on it. */
  private int[] lastUses(List<Affine> outputs, int last) {
    int[] lastUse = new int[units.size()];
    outputs.forEach(output -> use(output, last, lastUse));
    for (int unit = units.size() - 1; unit >= 0; unit--) {
      if (lastUse[unit] > 0) {
        use(units.get(unit).sum(), units.get(unit).depth(), lastUse);
      }
    }
    return lastUse;
  }

  private static void use(Affine sum, int depth, int[] lastUse) {
    for (int term = 0; term < sum.size(); term++) {
      lastUse[sum.node(term)] = Math.max(lastUse[sum.node(term)], depth);
    }
  }

  private static Layer dense(List<Unit> neurons, int[] place, int width) {
    double[][] weights = new double[neurons.size()][width];
    double[] bias = new double[neurons.size()];
    Arrays.setAll(bias, neuron -> neurons.get(neuron).sum().constant());
    for (int neuron = 0; neuron < bias.length; neuron++) {
      Affine sum = neurons.get(neuron).sum();
      for (int term = 0; term < sum.size(); term++) {
        weights[neuron][place[sum.node(term)]] = sum.coefficient(term);
      }
    }
    return new Layer(weights, bias, neurons.stream().map(Unit::activation).toList());
  }

  private int depth(Affine sum) {
    int depth = 0;
    for (int term = 0; term < sum.size(); term++) {
      depth = Math.max(depth, units.get(sum.node(term)).depth());
    }
    return depth;
  }

  private Affine add(Unit unit) {
    if (units.size() == MAX_NEURONS) {
      throw tooLarge();
    }
    units.add(unit);
    return Affine.of(units.size() - 1);
  }
}
