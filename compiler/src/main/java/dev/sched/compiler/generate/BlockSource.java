package dev.sched.compiler.generate;

import com.palantir.javapoet.CodeBlock;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.LinearSystem;
import dev.sched.compiler.model.Term;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.network.Activation;
import dev.sched.runtime.network.Layer;
import dev.sched.runtime.network.Network;
import dev.sched.runtime.signal.Responses;
import dev.sched.runtime.signal.StateNetwork;
import dev.sched.runtime.signal.StateSpace;
import dev.sched.runtime.signal.Store;
import java.util.List;
import java.util.stream.IntStream;

/** Writes declarations and blocks as the calls of the runtime that build them. */
record BlockSource(ModelSource owner, TermSource terms) {
  /** An expression of type Signal, for anything but a param, a series or modes. */
  CodeBlock signal(Definition definition) {
    if (definition instanceof Definition.Let let) {
      return terms.of(let.value());
    } else if (definition instanceof Definition.Variable variable) {
      Variable.Kind kind = variable.whole() ? Variable.Kind.INTEGER : Variable.Kind.CONTINUOUS;
      return decision(variable.cadence(), variable.lower(), variable.upper(), kind);
    } else if (definition instanceof Definition.State state) {
      return decision(Cadence.Plain.POINTS, state.lower(), state.upper(), Variable.Kind.CONTINUOUS);
    } else if (definition instanceof Definition.Storage store) {
      return storage(store);
    } else if (definition instanceof Definition.Dynamics dynamics) {
      return dynamics(dynamics);
    }
    Definition.StepResponse block = (Definition.StepResponse) definition;
    return CodeBlock.of(
        "new $T(signals).stepResponse($L,$W$L,$W$L)",
        Responses.class,
        terms.of(block.input()),
        Literals.of(block.response()),
        terms.list(block.past()));
  }

  CodeBlock modes(Definition.Modes block) {
    List<CodeBlock> stays =
        block.modes().stream()
            .map(
                mode ->
                    CodeBlock.of(
                        "new $T($LL, $L)",
                        StateNetwork.Stay.class,
                        mode.leastSeconds(),
                        mode.longestSeconds() == Definition.Modes.UNLIMITED
                            ? CodeBlock.of("$T.UNLIMITED", StateNetwork.class)
                            : mode.longestSeconds() + "L"))
            .toList();
    List<CodeBlock> arrows =
        block.arrows().stream()
            .map(
                arrow ->
                    CodeBlock.of(
                        "new $T($L, $L)", StateNetwork.Arrow.class, arrow.from(), arrow.to()))
            .toList();
    Definition.Modes.History history = block.history();
    CodeBlock start =
        history == null
            ? CodeBlock.of(
                "new $T()", block.cyclic() ? StateNetwork.Cyclic.class : StateNetwork.Fresh.class)
            : CodeBlock.of(
                "new $T($L, $LL)", StateNetwork.Carried.class, history.mode(), history.seconds());
    return CodeBlock.of(
        "new $T(signals, $L,\n$T.of($L),\n$T.of($L),\n$L)",
        StateNetwork.class,
        owner.grid(block.cadence()),
        List.class,
        Literals.list(stays),
        List.class,
        Literals.list(arrows),
        start);
  }

  static CodeBlock network(Network network) {
    List<CodeBlock> layers = network.layers().stream().map(BlockSource::layer).toList();
    return CodeBlock.of(
        "new $T($T.of(\n$L))", Network.class, List.class, CodeBlock.join(layers, ",\n"));
  }

  private static CodeBlock layer(Layer layer) {
    double[][] weights = new double[layer.neurons()][];
    for (int neuron = 0; neuron < weights.length; neuron++) {
      int row = neuron;
      weights[neuron] =
          IntStream.range(0, layer.inputs()).mapToDouble(at -> layer.weight(row, at)).toArray();
    }
    List<CodeBlock> activations =
        IntStream.range(0, weights.length)
            .mapToObj(layer::activation)
            .map(BlockSource::activation)
            .toList();
    return CodeBlock.of(
        "new $T($L,$W$L,$W$L)",
        Layer.class,
        Literals.of(weights),
        Literals.of(IntStream.range(0, weights.length).mapToDouble(layer::bias).toArray()),
        activations.stream().distinct().count() == 1
            ? activations.get(0)
            : CodeBlock.of("$T.of($L)", List.class, Literals.list(activations)));
  }

  private static CodeBlock activation(Activation activation) {
    return CodeBlock.of(
        "new $T($T.$L, $L)",
        Activation.class,
        Activation.Kind.class,
        activation.kind().name(),
        Literals.of(activation.leak()));
  }

  private CodeBlock decision(Cadence cadence, Term lower, Term upper, Variable.Kind kind) {
    return CodeBlock.of(
        "signals.variable($L,$W$L,$W$L,$W$T.$L)",
        owner.grid(cadence),
        terms.of(lower),
        terms.of(upper),
        Variable.Kind.class,
        kind.name());
  }

  private CodeBlock storage(Definition.Storage block) {
    CodeBlock.Builder code = CodeBlock.builder().add("new $T(signals)", Store.class);
    if (!(block.loss() instanceof Term.Constant loss && loss.value() == 0)) {
      code.add("\n.loss($L, $L)", terms.of(block.loss()), Literals.of(block.lossHours()));
    }
    for (Definition.Storage.Flow flow : block.inflows()) {
      code.add("\n.inflow($L, $L)", terms.of(flow.rate()), terms.of(flow.efficiency()));
    }
    for (Definition.Storage.Flow flow : block.outflows()) {
      code.add("\n.outflow($L, $L)", terms.of(flow.rate()), terms.of(flow.efficiency()));
    }
    if (block.exclusive()) {
      code.add("\n.exclusive()");
    }
    return code.add(
            "\n.level($L,$W$L,$W$L)",
            terms.of(block.lower()),
            terms.of(block.upper()),
            terms.optional(block.initial()))
        .build();
  }

  private CodeBlock dynamics(Definition.Dynamics block) {
    LinearSystem system = block.system();
    CodeBlock.Builder code =
        CodeBlock.builder()
            .add(
                "new $T(\n$L,\n$L,\n$L,\n$L)",
                StateSpace.class,
                Literals.of(system.a()),
                Literals.of(system.b()),
                Literals.of(system.c()),
                Literals.of(system.d()));
    if (!system.discrete()) {
      code.add("\n.continuous($L)", Literals.of(system.seconds()));
    }
    if (system.delaySeconds() > 0) {
      code.add("\n.delayed($L)", Literals.of(system.delaySeconds()));
    }
    if (block.memory() != null) {
      code.add(
          "\n.from($L, $L)",
          Literals.of(block.memory().states()),
          Literals.of(block.memory().pastDrives()));
    }
    return code.add(
            "\n.respond(signals, $L, $LL,$W$L)",
            owner.grid(block.cadence()),
            owner.model().time().nominalSeconds(block.cadence()),
            terms.list(block.drives()))
        .build();
  }
}
