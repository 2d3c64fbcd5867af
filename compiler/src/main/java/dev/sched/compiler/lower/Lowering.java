package dev.sched.compiler.lower;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.ModelException;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.grammar.Diagnostic;
import dev.sched.runtime.signal.Arithmetic;
import dev.sched.runtime.signal.Grid;
import dev.sched.runtime.signal.Signal;
import dev.sched.runtime.signal.SignalException;
import dev.sched.runtime.signal.Signals;
import dev.sched.runtime.signal.Timeline;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lowers a model with its data to the factorable graph. */
public final class Lowering {
  private final Instance instance;
  private final Signals signals;
  private final List<Origin> origins = new ArrayList<>();
  private final Map<Cadence, Grid> grids = new HashMap<>();
  private final BlockLowering blocks;
  private final TermLowering terms;

  private Lowering(Instance instance, Schedule fixed) {
    this.instance = instance;
    Horizon horizon = instance.model().horizon();
    signals =
        new Signals(
            horizon == null
                ? Timeline.none()
                : new Timeline(horizon.seconds(), horizon.stepSeconds(), horizon.collocation()));
    blocks = new BlockLowering(this, fixed);
    terms = new TermLowering(this);
  }

  public static Lowered lower(Instance instance) {
    return lower(instance, Schedule.EMPTY);
  }

  /** Lowers with some variables and modes fixed; NaN leaves an entry free. */
  public static Lowered lower(Instance instance, Schedule fixed) {
    return new Lowering(instance, fixed).run();
  }

  private Lowered run() {
    Model model = instance.model();
    for (Definition definition : model.definitions().values()) {
      if (definition.isAlwaysEvaluated()) {
        blocks.signal(definition.name());
      }
    }
    blocks.collocateStates();
    for (Requirement requirement : model.requirements()) {
      from(new Origin.Required(requirement), () -> require(requirement));
    }
    Model.Objective objective = model.objective();
    Signal goal = objective == null ? signals.constant(0) : terms.lower(objective.value());
    if (objective != null && objective.maximize()) {
      goal = new Arithmetic(signals).negate(goal);
    }
    return new Lowered(
        signals.minimize(goal), origins, blocks.decisions(), blocks.binaries(), terms.warnings());
  }

  private Signal require(Requirement requirement) {
    Signal guard = optional(terms, requirement.guard());
    TermLowering scope = guard == null ? terms : terms.where(guard);
    Signal value = scope.lower(requirement.value());
    signals.require(
        guard, optional(scope, requirement.lower()), value, optional(scope, requirement.upper()));
    return value;
  }

  static @Nullable Signal optional(TermLowering scope, @Nullable Term term) {
    return term == null ? null : scope.lower(term);
  }

  /** Builds under the origin's tag, and gives any failure the origin's place. */
  Signal from(Origin origin, Supplier<Signal> build) {
    origins.add(origin);
    int outer = signals.builder().origin(origins.size() - 1);
    try {
      return build.get();
    } catch (SignalException fault) {
      throw new ModelException(
          Diagnostic.error("cannot-lower", origin.span(), String.valueOf(fault.getMessage())));
    } finally {
      signals.builder().origin(outer);
    }
  }

  Grid grid(Cadence cadence) {
    Timeline timeline = signals.timeline();
    if (cadence instanceof Cadence.Plain plain) {
      return switch (plain) {
        case ONCE -> timeline.once();
        case STEP -> timeline.steps();
        case POINTS -> timeline.points();
      };
    }
    return grids.computeIfAbsent(
        cadence, every -> timeline.grid(instance.model().time().boundaries(every)));
  }

  Instance instance() {
    return instance;
  }

  Signals signals() {
    return signals;
  }

  BlockLowering blocks() {
    return blocks;
  }

  TermLowering terms() {
    return terms;
  }
}
