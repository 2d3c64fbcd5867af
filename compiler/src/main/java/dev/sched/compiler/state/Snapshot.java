package dev.sched.compiler.state;

import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Rewriter;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.model.Terms;
import dev.sched.compiler.replay.Clock;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.replay.LinearResponse;
import dev.sched.compiler.replay.Trace;
import dev.sched.compiler.replay.Visits;
import dev.sched.compiler.unit.Unit;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Reads a plant's state at one moment off the replay of a schedule. */
final class Snapshot {
  /** So little before a moment that it still lies in the last entry, even of Radau points. */
  private static final double INSTANT = 1e-4;

  private final Continuation run;
  private final Frame frame;
  private final Horizon horizon;
  private final Inventory inventory;
  private final Evaluation values;
  private final Rewriter future;
  private final long at;
  private final boolean unfinished;
  private final Map<String, PlantState.Entry> entries = new LinkedHashMap<>();

  Snapshot(Continuation run, Evaluation values, Rewriter future, long at) {
    this.future = future;
    this.run = run;
    this.values = values;
    this.at = at;
    frame = run.frame();
    horizon = frame.horizon();
    inventory = run.inventory();
    unfinished = at < horizon.seconds() + frame.beyond();
  }

  PlantState take() {
    run.base().definitions().values().forEach(this::keep);
    for (Inventory.Item item : inventory.items()) {
      if (item.term() instanceof Term.Aggregate total) {
        keep(item, total);
      } else {
        keepPast(item);
      }
    }
    ZonedDateTime start = horizon.start();
    return new PlantState(
        start == null ? null : start.plusSeconds(at).toOffsetDateTime(),
        horizon.elapsed() + at,
        frame.counted() + at,
        horizon.seconds() + frame.beyond() - at,
        entries);
  }

  private void keep(Definition original) {
    Definition definition = values.model().definition(original.name());
    if (definition instanceof Definition.Variable variable) {
      if (variable.cadence() == Cadence.Plain.ONCE
          ? unfinished
          : inventory.needs(variable, horizon, at)) {
        keepLast(variable, PlantState.Kind.VARIABLE);
      }
    } else if (definition instanceof Definition.State) {
      keepLast(definition, PlantState.Kind.STATE);
    } else if (definition instanceof Definition.Storage store) {
      keepLast(store, PlantState.Kind.STORAGE);
      if (unfinished && original instanceof Definition.Storage first && first.initial() == null) {
        Term end = run.cyclicStores().endLevel(store.name());
        put(
            Inventory.endKey(store),
            PlantState.Kind.STORAGE,
            end == null ? values.startLevel(store) : values.number(future.of(end)),
            store.head().unit());
      }
    } else if (definition instanceof Definition.Modes modes) {
      keepVisit(modes);
    } else if (definition instanceof Definition.Dynamics block) {
      entries.put(
          Inventory.key(block),
          new PlantState.Linear(
              new LinearResponse(values, block).memoryAt(at),
              horizon.nominalSeconds(block.cadence())));
    } else if (definition instanceof Definition.StepResponse block) {
      keepInputs(block);
    }
  }

  private void keepLast(Definition definition, PlantState.Kind kind) {
    put(
        definition.name(),
        kind,
        values.of(definition.name()).at(at - INSTANT),
        definition.head().unit());
  }

  private void keepVisit(Definition.Modes block) {
    List<Visits.Visit> visits = Visits.of(block, values.of(block.name()));
    Visits.Visit now = visits.stream().filter(visit -> visit.end() >= at).findFirst().orElseThrow();
    long seconds = at - now.start();
    PlantState.Entry closing = frame.counted() > 0 ? run.entry(Inventory.endKey(block)) : null;
    if (block.cyclic()) {
      Visits.Visit first = visits.get(0);
      Visits.Visit last = visits.get(visits.size() - 1);
      Definition.Modes.Mode mode = block.modes().get(last.mode());
      long wrapped = visits.size() == 1 ? mode.leastSeconds() : last.seconds();
      boolean unlimited = mode.longestSeconds() == Definition.Modes.UNLIMITED;
      if (first.mode() != last.mode()) {
        closing = new PlantState.Closing(mode.name(), mode.leastSeconds(), mode.longestSeconds());
      } else if (first.end() < at) {
        closing =
            new PlantState.Closing(
                mode.name(),
                Math.max(0, mode.leastSeconds() - first.seconds()),
                mode.longestSeconds() - (unlimited ? 0 : first.seconds()));
      } else {
        // The first visit may yet be cut or drawn out, on the strength of what precedes it.
        seconds += wrapped;
        closing =
            new PlantState.Closing(
                mode.name(),
                Math.min(wrapped, mode.leastSeconds()),
                unlimited ? mode.longestSeconds() : wrapped);
      }
    }
    entries.put(block.name(), new PlantState.Visit(block.modes().get(now.mode()).name(), seconds));
    if (unfinished && closing != null) {
      entries.put(Inventory.endKey(block), closing);
    }
  }

  private void keepInputs(Definition.StepResponse block) {
    double[] held = values.of(block.input()).means(values.clock(Cadence.Plain.STEP)).values();
    int steps = (int) (at / horizon.stepSeconds());
    List<Double> past = new ArrayList<>();
    for (int age = 0; age < block.response().length; age++) {
      past.add(
          age < steps
              ? held[steps - 1 - age]
              : values.number(block.past().get(Math.min(age - steps, block.past().size() - 1))));
    }
    entries.put(
        block.name(),
        new PlantState.Inputs(past, block.head().unit().text(), horizon.stepSeconds()));
  }

  private void keepPast(Inventory.Item item) {
    Term operand = Terms.operands(item.term()).get(0);
    if (inventory.needsPast(operand, horizon, at)) {
      Term seen = future.of(run.reframer().lookedBackAt(item.term()));
      Trace trace =
          values.of(
              inventory.shapes().straddles(operand, horizon, at)
                  ? new Term.Previous(seen, seen.span())
                  : seen);
      int entry = trace.clock().entryAt(at - INSTANT);
      put(
          item.key(),
          PlantState.Kind.PREVIOUS,
          trace.isKnown(entry) ? trace.values()[entry] : Double.NaN,
          item.unit());
    }
  }

  private void keep(Inventory.Item item, Term.Aggregate total) {
    Cadence cadence = Shapes.cadence(total);
    long underWay =
        total.window() == null
            ? frame.counted() + at
            : Math.min(frame.known() + at, horizon.underWay(cadence, at));
    if (total.window() == null ? !unfinished : underWay == 0) {
      return;
    }
    long from = Math.max(0, at - underWay);
    double earlier = underWay > at ? run.reframer().carried(item.term()) : Double.NaN;
    Trace trace = values.of(future.of(run.reframer().of(total.operand())));
    double done =
        switch (total.kind()) {
          case INTEGRAL -> integral(trace, from) + (Double.isNaN(earlier) ? 0 : earlier);
          case MEAN ->
              Double.isNaN(earlier)
                  ? 3600 * integral(trace, from) / (at - from)
                  : (3600 * integral(trace, from) + earlier * (underWay - at)) / underWay;
          case SUM -> settled(total, trace, from, earlier).sum();
          case MAX -> settled(total, trace, from, earlier).max().orElse(Double.NaN);
          case MIN -> settled(total, trace, from, earlier).min().orElse(Double.NaN);
          case FIRST, LAST -> settled(total, trace, from, earlier).findFirst().orElse(Double.NaN);
        };
    put(item.key(), PlantState.Kind.valueOf(total.kind().name()), done, item.unit());
  }

  private double integral(Trace trace, long from) {
    Clock parts =
        new Clock(LongStream.of(0, from, at, horizon.seconds()).distinct().toArray(), null, false);
    return trace.integrals(parts).at((double) from);
  }

  /** The carried value, and the entries since a moment. One that is under way counts later. */
  private DoubleStream settled(Term.Aggregate total, Trace trace, long from, double earlier) {
    Clock clock = trace.clock();
    boolean sum = total.kind() == Term.Aggregate.Kind.SUM;
    int end =
        clock.entryAt(at - INSTANT)
            + (inventory.shapes().straddles(total.operand(), horizon, at) ? 0 : 1);
    DoubleStream since =
        IntStream.range(clock.entryAt((double) from), end)
            .filter(entry -> sum ? clock.start(entry) >= from : trace.isKnown(entry))
            .mapToDouble(entry -> trace.values()[entry]);
    return Double.isNaN(earlier) ? since : DoubleStream.concat(DoubleStream.of(earlier), since);
  }

  private void put(String key, PlantState.Kind kind, double value, @Nullable Unit unit) {
    entries.put(key, new PlantState.Quantity(kind, value + 0.0, unit == null ? null : unit.text()));
  }
}
