package dev.sched.compiler.bind;

import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.NetworkSource;
import dev.sched.runtime.network.Network;
import java.util.Map;
import java.util.Objects;

/**
 * A checked model with its data.
 *
 * @param series one value per interval of each series' cadence, in the series' unit
 */
public record Instance(
    Model model, Map<String, double[]> series, Map<NetworkSource, Network> networks) {
  public double[] series(String name) {
    return Objects.requireNonNull(series.get(name), name);
  }

  public Network network(NetworkSource source) {
    return Objects.requireNonNull(networks.get(source));
  }

  /** The same data, for a model that names no other series or network. */
  public Instance with(Model changed) {
    return new Instance(changed, series, networks);
  }
}
