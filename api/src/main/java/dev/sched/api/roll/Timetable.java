package dev.sched.api.roll;

import dev.sched.compiler.bind.Binder;
import dev.sched.compiler.bind.Instance;
import dev.sched.compiler.model.Cadence;
import dev.sched.compiler.model.Definition;
import dev.sched.compiler.model.Formulas;
import dev.sched.compiler.model.Horizon;
import dev.sched.compiler.model.Influence;
import dev.sched.compiler.model.Model;
import dev.sched.compiler.model.Schedule;
import dev.sched.compiler.replay.Clock;
import dev.sched.compiler.replay.Evaluation;
import dev.sched.compiler.scenario.Expansion;
import dev.sched.compiler.scenario.Futures;
import dev.sched.compiler.state.Continuation;
import dev.sched.compiler.state.Frame;
import dev.sched.compiler.state.KnownTotals;
import dev.sched.compiler.state.PlantState;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A period's data, read once: what the windows plan on, and what comes to pass. */
final class Timetable {
  private final Horizon period;
  private final Model planned;
  private final Model settled;
  private final Instance forecast;
  private final Instance actual;
  private final @Nullable Expansion expansion;
  private final Map<String, double[]> actualValues;
  private final Map<String, List<double[]>> plannedValues = new HashMap<>();
  private final Map<Cadence, long[]> boundaries = new HashMap<>();
  private final Set<String> surprises = new HashSet<>();

  Timetable(Model model, RollOptions options, Binder binder) {
    period = model.time();
    Model planning = options.forecast().into(model);
    Model settling = Futures.mean(options.actual().into(model));
    forecast = binder.bind(planning);
    actual = binder.bind(settling);
    expansion = model.scenarios() == null ? null : new Expansion(planning);
    planned = folded(planning, forecast, expansion);
    settled = folded(settling, actual, null);
    actualValues = binder.bind(settled).series();
    Instance expected = binder.bind(planned);
    Expansion names = expansion == null ? null : new Expansion(planned);
    for (Definition definition : planned.definitions().values()) {
      if (definition instanceof Definition.Series series) {
        String name = series.name();
        List<double[]> values =
            IntStream.range(0, series.sources().size())
                .mapToObj(index -> expected.series(names == null ? name : names.name(name, index)))
                .toList();
        plannedValues.put(name, values);
        if (!Arrays.equals(values.get(0), actualValues.get(name))) {
          surprises.add(name);
        }
      }
    }
  }

  /** The whole period on the data that the windows plan on. */
  Instance forecast() {
    return forecast;
  }

  /** The whole period as it comes to pass. */
  Instance actual() {
    return actual;
  }

  boolean hasScenarios() {
    return expansion != null;
  }

  /** Whether what comes to pass may differ from what the windows plan on. */
  boolean isUncertain() {
    return hasScenarios() || !surprises.isEmpty();
  }

  /** Whether a wrong forecast can break a plan, and not just change its cost. */
  boolean canUpsetPlans() {
    Model model = actual.model();
    Influence influence =
        new Influence(model, x -> surprises.contains(x.name()), term -> false, x -> false);
    return model.requirements().stream()
            .flatMap(each -> Formulas.terms(each).stream())
            .anyMatch(influence::reaches)
        || model.definitions().values().stream()
            .filter(
                x ->
                    !(x instanceof Definition.Series)
                        && !(x instanceof Definition.Let let
                            && let.role() != Definition.Let.Role.BLOCK))
            .anyMatch(x -> influence.reaches(x.name()));
  }

  /** A window as its planner sees it. */
  Continuation planning(Window window, @Nullable PlantState state, boolean open) {
    Model model =
        sliced(
            planned,
            series ->
                plannedValues.getOrDefault(series.name(), List.of()).stream()
                    .map(values -> mixed(series, window, window.known(), values))
                    .toList());
    return Continuation.window(
        model, Frame.window(period, window.from(), window.to()), state, open);
  }

  /** A window once the part of it that is carried out has come to pass. */
  Continuation settling(Window window, @Nullable PlantState state, boolean open) {
    Model model =
        sliced(
            settled,
            series ->
                List.of(
                    mixed(
                        series,
                        window,
                        Math.max(window.known(), window.kept()),
                        expected(series))));
    return Continuation.window(
        model, Frame.window(period, window.from(), window.to()), state, open);
  }

  private double[] expected(Definition.Series series) {
    double[] own = Objects.requireNonNull(actualValues.get(series.name()));
    List<double[]> futures = plannedValues.getOrDefault(series.name(), List.of(own));
    Model.Scenarios scenarios = planned.scenarios();
    if (scenarios == null || futures.size() == 1) {
      return futures.get(0);
    }
    double[] mean = new double[own.length];
    Arrays.setAll(
        mean,
        at ->
            IntStream.range(0, futures.size())
                .mapToDouble(index -> scenarios.probabilities().get(index) * futures.get(index)[at])
                .sum());
    return mean;
  }

  /** The window's values: the actual ones of the intervals that begin before a moment. */
  private double[] mixed(
      Definition.Series series, Window window, long actualUntil, double[] otherwise) {
    long[] starts = boundaries.computeIfAbsent(series.cadence(), period::boundaries);
    Clock clock = new Clock(starts, null, false);
    int first = clock.entryAt((double) window.from());
    double[] real = actualValues.getOrDefault(series.name(), otherwise);
    double[] values = new double[clock.entryAt(window.to() - 0.5) + 1 - first];
    Arrays.setAll(values, at -> (starts[first + at] < actualUntil ? real : otherwise)[first + at]);
    return values;
  }

  private static Model sliced(Model x, Function<Definition.Series, List<double[]>> values) {
    Map<String, Definition> definitions = new LinkedHashMap<>(x.definitions());
    definitions.replaceAll(
        (name, definition) ->
            definition instanceof Definition.Series series
                ? new Definition.Series(
                    series.head(),
                    series.cadence(),
                    values.apply(series).stream()
                        .map(each -> Formulas.given(series.head(), each))
                        .toList())
                : definition);
    return new Model(
        x.horizon(),
        definitions,
        x.requirements(),
        x.objective(),
        null,
        x.wavelets(),
        x.scenarios());
  }

  private static Model folded(Model model, Instance bound, @Nullable Expansion expansion) {
    Evaluation data = new Evaluation(bound, Schedule.EMPTY);
    return KnownTotals.fold(
        model,
        term ->
            (expansion == null ? List.of(term) : expansion.copies(term))
                .stream().map(each -> data.of(each).values()).toList());
  }
}
