package dev.sched.api.roll;

import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Requirement;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.model.Term;
import dev.sched.compiler.replay.Clock;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.replay.Trace;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The period's schedule so far: what has been carried out, and then the latest window's plan. */
final class Stitching {
  private final Instance period;
  private final Map<String, Clock> clocks = new LinkedHashMap<>();
  private final Map<String, double[]> values = new LinkedHashMap<>();

  Stitching(Instance period) {
    this.period = period;
    Evaluation grids = new Evaluation(period, Schedule.EMPTY);
    for (Definition definition : period.model().definitions().values()) {
      if (definition instanceof Definition.Decision decision) {
        clocks.put(decision.name(), grids.clock(decision.cadence()));
      } else if (definition instanceof Definition.State) {
        clocks.put(definition.name(), grids.clock(Cadence.Plain.POINTS));
      }
    }
    clocks.forEach(
        (name, clock) -> values.put(name, Trace.of(clock, entry -> Double.NaN).values()));
  }

  void add(Window window, Evaluation solved) {
    clocks.forEach(
        (name, clock) -> {
          double[] decided = solved.of(name).values();
          System.arraycopy(
              decided, 0, values(name), clock.entryAt((double) window.from()), decided.length);
        });
    for (Definition definition : period.model().definitions().values()) {
      if (window.from() == 0
          && definition instanceof Definition.Storage store
          && store.initial() == null) {
        values.put(
            store.name(),
            new double[] {
              solved.startLevel((Definition.Storage) solved.model().definition(store.name()))
            });
      }
    }
  }

  /** A window's start: the rest of the plan before it, for each of the scenarios alike. */
  Schedule hint(Window window, List<String> scenarios) {
    Map<String, double[]> hint = new LinkedHashMap<>();
    if (window.from() > 0) {
      clocks
          .keySet()
          .forEach(
              name -> {
                double[] part = between(name, window.from(), window.to());
                hint.put(name, part);
                scenarios.forEach(scenario -> hint.put(name + "@" + scenario, part));
              });
    }
    return new Schedule(hint);
  }

  /** The schedule up to a moment. */
  Schedule until(long seconds) {
    Map<String, double[]> part = new LinkedHashMap<>(values);
    clocks.keySet().forEach(name -> part.put(name, between(name, 0, seconds)));
    return new Schedule(part);
  }

  /** The period up to a moment, without the rules that speak of more than that. */
  Instance cut(long seconds) {
    Model x = period.model();
    Horizon horizon = x.time().part(0, seconds);
    Map<String, Definition> definitions = new LinkedHashMap<>(x.definitions());
    Map<String, double[]> series = new LinkedHashMap<>();
    for (Definition definition : x.definitions().values()) {
      if (definition instanceof Definition.Series data) {
        series.put(
            data.name(),
            Arrays.copyOf(
                period.series(data.name()), horizon.boundaries(data.cadence()).length - 1));
      } else if (definition instanceof Definition.Storage store && store.initial() == null) {
        definitions.put(
            store.name(),
            store.startingAt(new Term.Constant(values(store.name())[0], store.head().span())));
      }
    }
    Influence totals =
        new Influence(x, each -> false, Term.Aggregate.class::isInstance, each -> false);
    List<Requirement> rules =
        x.requirements().stream()
            .filter(each -> Formulas.terms(each).stream().noneMatch(totals::reaches))
            .toList();
    return new Instance(
        new Model(horizon, definitions, rules, x.objective(), null, null, null),
        series,
        period.networks());
  }

  private double[] between(String name, long from, long to) {
    Clock clock = Objects.requireNonNull(clocks.get(name));
    return Arrays.copyOfRange(
        values(name), clock.entryAt((double) from), clock.entryAt(to - 1e-4) + 1);
  }

  private double[] values(String name) {
    return Objects.requireNonNull(values.get(name));
  }
}
