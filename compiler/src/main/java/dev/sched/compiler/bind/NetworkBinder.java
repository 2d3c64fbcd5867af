package dev.sched.compiler.bind;

import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.model.NetworkSource;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.network.Activation;
import dev.sched.runtime.network.Layer;
import dev.sched.runtime.network.Network;
import dev.sched.runtime.network.NetworkException;
import dev.sched.runtime.network.NetworkReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Loads networks, one object for each file, so that all its uses share their relaxations. */
final class NetworkBinder {
  private final Map<Path, Network> files = new ConcurrentHashMap<>();
  private final Map<List<NetworkSource.Layer>, Network> inline = new ConcurrentHashMap<>();

  static boolean atHand(NetworkSource source) {
    return source.file() == null || Files.exists(source.file());
  }

  Network bind(Term.Network use, boolean standIns) {
    NetworkSource source = use.source();
    if (standIns && !atHand(source)) {
      double[][] weights = new double[source.outputs()][use.inputs().size()];
      Arrays.stream(weights).forEach(row -> Arrays.fill(row, 1));
      return new Network(List.of(new Layer(weights, new double[weights.length], Activation.TANH)));
    }
    Network network = load(source);
    expect(source, "input", network.inputs(), use.inputs().size());
    expect(source, "output", network.outputs(), source.outputs());
    return network;
  }

  private Network load(NetworkSource source) {
    try {
      return source.file() == null
          ? inline.computeIfAbsent(source.layers(), NetworkBinder::assemble)
          : files.computeIfAbsent(source.file(), NetworkReader::read);
    } catch (NetworkException fault) {
      throw new ModelException(
          Diagnostic.error("bad-network", source.span(), String.valueOf(fault.getMessage())));
    }
  }

  private static Network assemble(List<NetworkSource.Layer> layers) {
    return new Network(
        layers.stream()
            .map(
                layer ->
                    new Layer(
                        layer.weights(),
                        layer.bias(),
                        Activation.named(layer.activation()).orElseThrow()))
            .toList());
  }

  private static void expect(NetworkSource source, String what, int has, int named) {
    if (has != named) {
      String counted = has + " " + what + (has == 1 ? "" : "s");
      throw new ModelException(
          Diagnostic.error(
              "bad-network",
              source.span(),
              "the network has " + counted + ", but the block names " + named));
    }
  }
}
