package dev.sched.compiler.lower;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.NetworkSource;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Diagnostic;
import dev.sched.grammar.Span;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Graph;
import dev.sched.runtime.graph.Op;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.network.Network;
import dev.sched.runtime.signal.Signal;
import dev.sched.runtime.signal.Signals;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Applies networks, and warns of inputs whose bounds leave the range of the training data. */
final class NetworkLowering {
  private static final double ROUNDING = 1e-6;

  private final Instance instance;
  private final Signals signals;
  private final Map<Span, Diagnostic> warnings = new LinkedHashMap<>();

  NetworkLowering(Instance instance, Signals signals) {
    this.instance = instance;
    this.signals = signals;
  }

  Signal lower(Term.Network use, List<Signal> inputs) {
    Network network = instance.network(use.source());
    for (int input = 0; input < inputs.size(); input++) {
      Signal values = inputs.get(input);
      Span span = use.inputs().get(input).span();
      trainingRange(use.source(), network, input).ifPresent(range -> check(values, range, span));
    }
    return signals.combine(inputs, row -> network.apply(signals.builder(), row).get(use.output()));
  }

  List<Diagnostic> warnings() {
    return List.copyOf(warnings.values());
  }

  private static Optional<Network.Range> trainingRange(
      NetworkSource source, Network network, int input) {
    if (source.trained().isEmpty()) {
      return network.trainingRange(input);
    }
    NetworkSource.Range stated = source.trained().get(input);
    return Optional.of(new Network.Range(stated.lower(), stated.upper()));
  }

  private void check(Signal input, Network.Range trained, Span span) {
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (int entry = 0; entry < input.size(); entry++) {
      lowest = Math.min(lowest, -highest(input.at(entry).times(-1)));
      highest = Math.max(highest, highest(input.at(entry)));
    }
    double slack = ROUNDING * (trained.upper() - trained.lower());
    if (lowest < trained.lower() - slack || highest > trained.upper() + slack) {
      String message =
          "this input ranges over "
              + range(lowest, highest)
              + ", but the network's training range is "
              + range(trained.lower(), trained.upper());
      warnings.putIfAbsent(
          span,
          Diagnostic.warning("outside-training-range", span, message)
              .withHelp(
                  "narrow its bounds: the solver will exploit whatever the network makes up"));
    }
  }

  /** The largest value that the variables' bounds allow; NaN where the form is not one of them. */
  private double highest(Affine form) {
    Graph graph = signals.builder().graph();
    double sum = form.constant();
    for (int term = 0; term < form.size(); term++) {
      if (graph.op(form.node(term)) != Op.VARIABLE) {
        return Double.NaN;
      }
      Variable variable = signals.builder().variable(graph.variable(form.node(term)));
      double weight = form.coefficient(term);
      sum += weight * (weight > 0 ? variable.upper() : variable.lower());
    }
    return sum;
  }

  private static String range(double lower, double upper) {
    return "[" + (float) (lower + 0.0) + ", " + (float) upper + "]";
  }
}
