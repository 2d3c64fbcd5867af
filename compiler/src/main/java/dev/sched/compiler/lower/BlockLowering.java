package dev.sched.compiler.lower;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.LinearSystem;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.runtime.graph.Affine;
import dev.sched.runtime.graph.Variable;
import dev.sched.runtime.signal.Grid;
import dev.sched.runtime.signal.Responses;
import dev.sched.runtime.signal.Signal;
import dev.sched.runtime.signal.Signals;
import dev.sched.runtime.signal.StateNetwork;
import dev.sched.runtime.signal.StateSpace;
import dev.sched.runtime.signal.Store;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Lowers each definition of a model once, on first use. */
final class BlockLowering {
  private final Lowering lowering;
  private final Signals signals;
  private final Schedule fixed;
  private final Map<String, Signal> lowered = new HashMap<>();
  private final Map<String, StateNetwork> networks = new LinkedHashMap<>();
  private final Map<String, Signal> decisions = new LinkedHashMap<>();

  BlockLowering(Lowering lowering, Schedule fixed) {
    this.lowering = lowering;
    this.signals = lowering.signals();
    this.fixed = fixed;
  }

  Signal signal(String name) {
    Signal signal = lowered.get(name);
    if (signal == null) {
      Definition definition = lowering.instance().model().definition(name);
      signal = lowering.from(new Origin.Declared(definition), () -> lower(definition));
      lowered.put(name, signal);
    }
    return signal;
  }

  StateNetwork network(String name) {
    signal(name);
    return Objects.requireNonNull(networks.get(name));
  }

  /** Comes after all definitions, since a derivative may depend on any of them. */
  void collocateStates() {
    for (Definition definition : lowering.instance().model().definitions().values()) {
      if (definition instanceof Definition.State state) {
        Signal values = signal(state.name());
        lowering.from(
            new Origin.Declared(state),
            () -> {
              new Responses(signals)
                  .collocate(values, term(state.initial()), term(state.derivative()));
              return values;
            });
      }
    }
  }

  Map<String, Signal> decisions() {
    return decisions;
  }

  Map<String, List<Signal>> binaries() {
    Map<String, List<Signal>> binaries = new LinkedHashMap<>();
    networks.forEach((name, network) -> binaries.put(name, network.active()));
    return binaries;
  }

  private Signal lower(Definition definition) {
    if (definition instanceof Definition.Param param) {
      return term(param.value());
    } else if (definition instanceof Definition.Let let) {
      return term(let.value());
    } else if (definition instanceof Definition.Series series) {
      return signals.data(
          lowering.grid(series.cadence()), lowering.instance().series(series.name()));
    } else if (definition instanceof Definition.Variable variable) {
      Variable.Kind kind = variable.whole() ? Variable.Kind.INTEGER : Variable.Kind.CONTINUOUS;
      return decision(
          variable.name(), variable.cadence(), variable.lower(), variable.upper(), kind);
    } else if (definition instanceof Definition.State state) {
      return decision(
          state.name(),
          Cadence.Plain.POINTS,
          state.lower(),
          state.upper(),
          Variable.Kind.CONTINUOUS);
    } else if (definition instanceof Definition.Storage store) {
      return storage(store);
    } else if (definition instanceof Definition.Modes modes) {
      return modes(modes);
    } else if (definition instanceof Definition.Dynamics dynamics) {
      return dynamics(dynamics);
    }
    Definition.StepResponse block = (Definition.StepResponse) definition;
    return new Responses(signals)
        .stepResponse(term(block.input()), block.response(), terms(block.past()));
  }

  private Signal decision(
      String name, Cadence cadence, Term lower, Term upper, Variable.Kind kind) {
    Grid grid = lowering.grid(cadence);
    double[] given = fixed.values().get(name);
    Signal signal =
        given == null
            ? signals.variable(grid, term(lower), term(upper), kind)
            : signals.variable(grid, term(lower), term(upper), kind, given);
    decisions.put(name, signal);
    return signal;
  }

  private Signal storage(Definition.Storage block) {
    Store store = new Store(signals).loss(term(block.loss()), block.lossHours());
    block.inflows().forEach(flow -> store.inflow(term(flow.rate()), term(flow.efficiency())));
    block.outflows().forEach(flow -> store.outflow(term(flow.rate()), term(flow.efficiency())));
    if (block.exclusive()) {
      store.exclusive();
    }
    Signal initial = Lowering.optional(lowering.terms(), block.initial());
    Signal level = store.level(term(block.lower()), term(block.upper()), initial);
    if (initial == null) {
      decisions.put(block.name(), signals.single(level.last()));
    }
    return level;
  }

  private Signal modes(Definition.Modes block) {
    Definition.Modes.History history = block.history();
    StateNetwork.Start start =
        history != null
            ? new StateNetwork.Carried(history.mode(), history.seconds())
            : block.cyclic() ? new StateNetwork.Cyclic() : new StateNetwork.Fresh();
    StateNetwork network =
        new StateNetwork(
            signals,
            lowering.grid(block.cadence()),
            block.modes().stream()
                .map(mode -> new StateNetwork.Stay(mode.leastSeconds(), mode.longestSeconds()))
                .toList(),
            block.arrows().stream()
                .map(arrow -> new StateNetwork.Arrow(arrow.from(), arrow.to()))
                .toList(),
            start);
    double[] given = fixed.values().getOrDefault(block.name(), new double[0]);
    for (int interval = 0; interval < given.length; interval++) {
      if (!Double.isNaN(given[interval])) {
        Signal active = network.active().get((int) given[interval]);
        Affine here = active.at(interval);
        signals.builder().stage(signals.timeline().stage(active.grid(), interval));
        signals.builder().require(here, 1, 1);
      }
    }
    networks.put(block.name(), network);
    Signal index = network.index();
    decisions.put(block.name(), index);
    return index;
  }

  private Signal dynamics(Definition.Dynamics block) {
    LinearSystem system = block.system();
    StateSpace space =
        new StateSpace(system.a(), system.b(), system.c(), system.d())
            .delayed(system.delaySeconds());
    if (!system.discrete()) {
      space.continuous(system.seconds());
    }
    if (block.memory() != null) {
      space.from(block.memory().states(), block.memory().pastDrives());
    }
    long sampleSeconds = lowering.instance().model().time().nominalSeconds(block.cadence());
    return space.respond(
        signals, lowering.grid(block.cadence()), sampleSeconds, terms(block.drives()));
  }

  private Signal term(Term term) {
    return lowering.terms().lower(term);
  }

  private List<Signal> terms(List<Term> terms) {
    return terms.stream().map(this::term).toList();
  }
}
