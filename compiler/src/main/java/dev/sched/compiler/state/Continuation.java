package dev.sched.compiler.state;

import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Rewriter;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.replay.Evaluation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A model on a horizon that follows on a state, or that ends before the model's period does, or
 * both. It is an ordinary model, on the same names.
 */
public final class Continuation {
  private final Model base;
  private final Frame frame;
  private final @Nullable PlantState state;
  private final Inventory inventory;
  private final Additions added;
  private final Estimates estimates;
  private final @Nullable Entries entries;
  private final Reframer reframer;
  private final CyclicStores cyclicStores;
  private final Model model;

  private Continuation(Model base, Frame frame, @Nullable PlantState state, boolean open) {
    this.base = base;
    this.frame = frame;
    this.state = state;
    inventory = new Inventory(base);
    added = new Additions(base, frame.horizon());
    estimates = new Estimates(frame, added, open);
    entries = state == null ? null : new Entries(state);
    reframer = new Reframer(base, frame, inventory, added, estimates, state, entries);
    cyclicStores = new CyclicStores(frame, added, estimates, entries);
    model = build();
  }

  /** A model from its own start to its own end: nothing changes, but its state can be taken. */
  public static Continuation fresh(Model model) {
    return new Continuation(model, new Frame(model.time(), 0, 0, 0), null, false);
  }

  /**
   * A model that starts at a state's time, from that state. The totals over the horizon go on from
   * the state's if the horizon ends by the time that they run to; otherwise they begin anew.
   */
  public static Continuation from(Model model, PlantState state) {
    Horizon given = model.time();
    Horizon horizon =
        new Horizon(
            given.start(),
            given.seconds(),
            given.stepSeconds(),
            given.collocation(),
            given.span(),
            state.elapsed());
    long counted = given.seconds() <= state.remaining() ? state.counted() : 0;
    return new Continuation(model, new Frame(horizon, state.elapsed(), counted, 0), state, false);
  }

  /**
   * A window of a period. The model's series must hold the window's values.
   *
   * @param state null for the first window
   * @param open whether the totals of the period may depart from the window's pace
   */
  public static Continuation window(
      Model model, Frame frame, @Nullable PlantState state, boolean open) {
    return new Continuation(model, frame, state, open);
  }

  public Model model() {
    return model;
  }

  /** The variables of an open window, each 0 where the pace is kept. */
  public List<Definition.Variable> leeway() {
    return estimates.leeway();
  }

  /** The totals that the state had under way, and that begin anew. */
  public List<String> restarted() {
    if (state == null || state.remaining() == 0 || frame.counted() > 0) {
      return List.of();
    }
    return inventory.items().stream()
        .filter(item -> item.term() instanceof Term.Aggregate total && total.window() == null)
        .map(Inventory.Item::key)
        .toList();
  }

  /** The block, if any, that is within a sample at a moment, so that no state can be taken. */
  public static Optional<String> busyAt(Model model, long seconds) {
    return model.definitions().values().stream()
        .filter(
            x ->
                x instanceof Definition.Dynamics block
                    && model.time().underWay(block.cadence(), seconds) > 0)
        .map(Inventory::key)
        .findFirst();
  }

  /** The state at the end of one of the steps, under a schedule of {@link #model}. */
  public PlantState stateAt(Evaluation values, long seconds) {
    return stateAt(values, new Rewriter(), seconds);
  }

  /** The same, in one future of a model with scenarios, to which a rewriter takes its terms. */
  public PlantState stateAt(Evaluation values, Rewriter future, long seconds) {
    return new Snapshot(this, values, future, seconds).take();
  }

  Model base() {
    return base;
  }

  Frame frame() {
    return frame;
  }

  Inventory inventory() {
    return inventory;
  }

  /** The state's entry under a key, if there is one. */
  PlantState.@Nullable Entry entry(String key) {
    return state == null ? null : state.entries().get(key);
  }

  Reframer reframer() {
    return reframer;
  }

  CyclicStores cyclicStores() {
    return cyclicStores;
  }

  private Model build() {
    Model x = reframer.of(base);
    Map<String, Definition> definitions = new LinkedHashMap<>(x.definitions());
    if (entries != null) {
      Starts starts = new Starts(base, inventory, frame, entries, added);
      definitions.replaceAll((name, definition) -> starts.of(definition));
      inventory.items().forEach(item -> entries.allow(item.key()));
    }
    for (Definition definition : base.definitions().values()) {
      if (definition instanceof Definition.Storage store
          && store.initial() == null
          && (state != null || frame.beyond() > 0)) {
        definitions.put(
            store.name(),
            cyclicStores.unrolled(
                (Definition.Storage) Objects.requireNonNull(definitions.get(store.name()))));
      }
    }
    Model.Objective goal = base.objective();
    if (goal != null) {
      goal =
          Rewriter.valued(
              goal, new Summands(base, inventory.shapes(), reframer::summand).of(goal.value()));
    }
    if (entries != null) {
      entries.verify(frame.horizon().span());
    }
    return added.to(
        new Model(
            x.horizon(),
            definitions,
            x.requirements(),
            goal,
            x.baseline(),
            x.wavelets(),
            x.scenarios()));
  }
}
